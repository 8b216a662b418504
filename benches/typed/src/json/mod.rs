//! A summary of a JSON text.

pub mod folded;
pub mod lalrpop;
pub mod listed;
pub mod oracle;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Summary {
    pub values: u32,
    /// Of keys and strings as they are written, with their quotes.
    pub string_bytes: u32,
    pub depth: u32,
}

impl Summary {
    pub const NOTHING: Self = Summary { values: 0, string_bytes: 0, depth: 0 };
    pub const SCALAR: Self = Summary { values: 1, ..Self::NOTHING };

    #[inline]
    pub fn with_string(self, bytes: u32) -> Self {
        Summary { string_bytes: self.string_bytes + bytes, ..self }
    }

    #[inline]
    pub fn beside(self, other: Self) -> Self {
        Summary {
            values: self.values + other.values,
            string_bytes: self.string_bytes + other.string_bytes,
            depth: self.depth.max(other.depth),
        }
    }

    /// Of the object or array that holds these values.
    #[inline]
    pub fn enclosed(self) -> Self {
        Summary { values: self.values + 1, depth: self.depth + 1, ..self }
    }
}
