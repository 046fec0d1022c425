//! Choices that users make by name.

/// Declares a public enum whose variants each have a name and one line of description.
macro_rules! named_enum {
    (
        $(#[$meta:meta])*
        pub enum $enum:ident {
            $(#[doc = $description:literal] $variant:ident = $name:literal,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $enum {
            $(#[doc = $description] $variant,)*
        }

        impl $enum {
            /// Every choice. Later releases may add more.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The word that users know it by.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// What it is, in one line.
            pub fn description(self) -> &'static str {
                match self {
                    $(Self::$variant => $description.trim_ascii_start(),)*
                }
            }
        }
    };
}
pub(crate) use named_enum;
