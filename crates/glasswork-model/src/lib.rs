//! no_std pin-level models of TM1628, TM1722, HT1621 and KS0108 display controllers.
