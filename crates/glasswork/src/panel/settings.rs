//! How a panel's chip must be set up.

use crate::ht1621::{Bias, Commons};
use crate::tm1628::Brightness;
use crate::tm1722::{Contrast, WorkMode};
use crate::{Unsupported, ht1621, tm1628, tm1637, tm1640, tm1650, tm1722};

macro_rules! settings {
    (chips { $($family:literal $chip:ident, $with_chip:ident;)* } $($others:tt)*) => {
        settings! {
            $(concat!("chip, for the ", $family, " family") => $chip, $with_chip: $chip::Spec;)*
            $($others)*
        }

        impl Settings {
            /// Refuses settings that name a chip, unless it is `of_own_family`.
            #[inline(always)]
            pub(crate) const fn check_family(&self, of_own_family: bool) -> Result<(), Unsupported> {
                let names_chip = $(self.$chip.is_some())||*;
                if names_chip && !of_own_family { Err(Unsupported::Panel) } else { Ok(()) }
            }
        }
    };
    ($($what:expr => $field:ident, $with:ident: $type:ty;)*) => {
        /// The chip behind a panel and its settings, which a driver's `configure` takes.
        ///
        /// A panel generated from a file states the chip and each of `grids`, `bias`, `commons` and
        /// `work_mode` that its family has, so these can be unwrapped in a `const`.
        ///
        /// ```
        /// use glasswork::{panels::TANIX_TX3_MINI, tm1628::Spec};
        ///
        /// const CHIP: Spec = TANIX_TX3_MINI.settings().tm1628().unwrap();
        /// const GRIDS: u8 = TANIX_TX3_MINI.settings().grids().unwrap();
        /// assert_eq!((CHIP, GRIDS), (Spec::FD628, 5));
        /// ```
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct Settings {
            $($field: Option<$type>),*
        }

        impl Settings {
            /// Nothing stated.
            pub const fn new() -> Self {
                Self { $($field: None),* }
            }

            $(
                #[doc = concat!("The ", $what, ", if stated.")]
                pub const fn $field(&self) -> Option<$type> {
                    self.$field
                }

                #[doc = concat!("States the ", $what, ".")]
                #[must_use]
                pub const fn $with(mut self, value: $type) -> Self {
                    self.$field = Some(value);
                    self
                }
            )*
        }
    };
}

settings! {
    chips {
        "TM1628" tm1628, with_tm1628;
        "TM1637" tm1637, with_tm1637;
        "TM1640" tm1640, with_tm1640;
        "TM1650" tm1650, with_tm1650;
        "TM1722" tm1722, with_tm1722;
        "HT1621" ht1621, with_ht1621;
    }
    "number of grids to scan" => grids, with_grids: u8;
    "LEDs' brightness" => brightness, with_brightness: Brightness;
    "LCD's bias" => bias, with_bias: Bias;
    "LCD's number of commons" => commons, with_commons: Commons;
    "LCD's contrast" => contrast, with_contrast: Contrast;
    "TM1722's choice of PWM outputs" => work_mode, with_work_mode: WorkMode;
}
