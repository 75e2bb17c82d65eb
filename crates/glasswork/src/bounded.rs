//! Integers that fit the bit field of a command.

/// Defines a newtype over `u8` that holds `0..=$max`.
macro_rules! bounded {
    ($(#[$doc:meta])* $name:ident, $max:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $name(u8);

        impl $name {
            /// The lowest value, 0.
            pub const MIN: Self = Self(0);
            #[doc = concat!("The highest value, ", stringify!($max), ".")]
            pub const MAX: Self = Self($max);

            #[doc = concat!("`None` above ", stringify!($max), ".")]
            pub const fn new(value: u8) -> Option<Self> {
                if value <= $max { Some(Self(value)) } else { None }
            }

            #[doc = concat!("Takes anything above ", stringify!($max), " as ", stringify!($max), ".")]
            pub const fn saturating(value: u8) -> Self {
                if value <= $max { Self(value) } else { Self::MAX }
            }

            /// The value as a number.
            pub const fn get(self) -> u8 {
                self.0
            }
        }
    };
}

pub(crate) use bounded;
