//! no_std drivers for TM1628, TM1722, HT1621 and KS0108 display controllers and their clones.
