//! What the lab knows about each family of chips: one file each, behind [`Member`].
//!
//! Nothing outside this folder asks which family a chip is of. It asks [`Chip::member`].

mod ht1621;
mod ks0108;
mod member;
mod serial;
mod tm1628;
mod tm1637;
mod tm1640;
mod tm1650;
mod tm1722;
mod two_wire;

pub(crate) use self::member::*;

/// Makes everything that has a case for each family. `$d` is a dollar sign, for the inner macro.
macro_rules! families {
    ($d:tt $($(#[$doc:meta])* $family:ident: $module:ident, $namesake:ident;)*) => {
        /// Chips that share a protocol.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Family {
            $($(#[$doc])* $family,)*
        }

        /// A chip of any family.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Chip {
            $(
                #[doc = concat!("Of the ", stringify!($namesake), " family.")]
                $family(&'static glasswork::$module::Spec),
            )*
        }

        impl Family {
            /// Every family.
            pub fn all() -> impl Iterator<Item = Self> {
                [$(Self::$family),*].into_iter()
            }

            /// The chip that it is named after.
            pub(crate) fn namesake(self) -> Chip {
                match self {
                    $(Self::$family => Chip::$family(&glasswork::$module::Spec::$namesake),)*
                }
            }
        }

        impl Chip {
            /// Every supported chip, family by family.
            pub fn all() -> impl Iterator<Item = Self> {
                std::iter::empty()$(.chain(glasswork::$module::Spec::ALL.iter().map(Self::$family)))*
            }

            /// Its family.
            pub fn family(self) -> Family {
                match self {
                    $(Self::$family(_) => Family::$family,)*
                }
            }

            /// The part number, in lower case.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$family(spec) => spec.name,)*
                }
            }

            pub(crate) fn member(self) -> &'static dyn Member {
                match self {
                    $(Self::$family(spec) => spec,)*
                }
            }
        }

        /// The models of one display. They are not behind a `dyn`, since they run for every edge.
        #[derive(Clone, Debug)]
        pub(crate) enum Models {
            $($family(Vec<glasswork_model::$module::Model>),)*
        }

        /// Runs `body` with `list` as the family's own models, so that it is compiled once for each.
        macro_rules! with_models {
            ($d models:expr, $d list:ident => $d body:expr) => {
                match $d models {
                    $($crate::family::Models::$family($d list) => $d body,)*
                }
            };
        }
        pub(crate) use with_models;
    };
}

// Each line: the variant, the module in `glasswork` and in `glasswork_model`, and the namesake's `Spec`.
families! { $
    /// LED drivers with keys.
    Tm1628: tm1628, TM1628;
    /// Segment LCD drivers with PWM.
    Tm1722: tm1722, TM1722;
    /// Segment LCD drivers with a buzzer.
    Ht1621: ht1621, HT1621;
    /// Graphic LCD drivers.
    Ks0108: ks0108, KS0108;
    /// Two-wire LED drivers with keys.
    Tm1637: tm1637, TM1637;
    /// Two-wire LED drivers for sixteen digits.
    Tm1640: tm1640, TM1640;
    /// LED drivers on a bus like I²C.
    Tm1650: tm1650, TM1650;
}
