//! The ways in which files of one format differ.
//!
//! A reader settles each such question once, before it parses, with [`Input::dialect`]. The user
//! sees the answer in the summary, and can give it instead.
//!
//! [`Input::dialect`]: super::input::Input::dialect

/// One question on which files differ, as an enum of its answers. [`dialect!`] makes one.
pub trait Dialect: Copy + PartialEq + 'static {
    const ALL: &[Self];
    /// The name of each of [`Dialect::ALL`].
    const NAMES: &[&str];

    fn name(self) -> &'static str {
        let position = Self::ALL.iter().position(|&it| it == self);
        Self::NAMES[position.expect("`ALL` has every answer")]
    }
}

/// Declares a [`Dialect`]. Its `NAMES` belong in the `dialects` of the format's row in the table.
macro_rules! dialect {
    ($(#[$doc:meta])* $type:ident { $($(#[$about:meta])* $variant:ident = $name:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $type {
            $($(#[$about])* $variant,)+
        }

        impl $crate::formats::dialect::Dialect for $type {
            const ALL: &[Self] = &[$(Self::$variant),+];
            const NAMES: &[&str] = &[$($name),+];
        }
    };
}
pub(super) use dialect;

dialect! {
    /// Whether a backslash escapes in the strings and sets of BNF and EBNF.
    Escapes {
        Off = "no-escapes",
        On = "escapes",
    }
}
