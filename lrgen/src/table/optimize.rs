//! What a table is made good at.

/// The trade between a table's size and its speed. All the choices parse alike, and share a fingerprint.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Optimize {
    /// Small and fast.
    #[default]
    Balanced,
    /// As small as can be, and slower.
    Size,
    /// As fast as can be, and larger.
    Speed,
}
