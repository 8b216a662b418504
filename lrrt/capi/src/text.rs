//! Strings that end in NUL, for C to read.

use alloc::vec::Vec;
use core::ffi::c_char;
use core::fmt::{self, Display, Write};

/// UTF-8 whose only NUL is its last byte.
pub(crate) struct CText(Vec<u8>);

impl CText {
    #[inline(never)]
    pub(crate) fn new(text: &dyn Display) -> Self {
        let mut copy = CText(Vec::new());
        // Writing to memory cannot fail.
        let _ = write!(copy, "{text}");
        copy.0.push(0);
        copy
    }

    pub(crate) fn as_ptr(&self) -> *const c_char {
        self.0.as_ptr().cast()
    }
}

impl Write for CText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            // Only a forged table puts a NUL in a name.
            self.0.extend_from_slice(if byte == 0 { b"\\0" } else { core::slice::from_ref(&byte) });
        }
        Ok(())
    }
}

/// Shows a string without the padding that `str` supports, and whose code it would link.
pub(crate) struct Plain<'a>(pub(crate) &'a str);

impl Display for Plain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// Shows a number, likewise.
pub(crate) struct Decimal(pub(crate) u32);

impl Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 >= 10 {
            Decimal(self.0 / 10).fmt(f)?;
        }
        f.write_char(char::from(b'0' + (self.0 % 10) as u8))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nul_does_not_end_the_text_early() {
        assert_eq!(CText::new(&Plain("a\0é")).0, "a\\0é\0".as_bytes());
    }

    #[test]
    fn numbers_are_shown_as_usual() {
        for number in [0, 9, 10, 305, u32::MAX] {
            assert_eq!(CText::new(&Decimal(number)).0, CText::new(&number).0);
        }
    }
}
