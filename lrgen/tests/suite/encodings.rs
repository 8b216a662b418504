//! The advice on bytes that text should not hold names their likely cause.

use crate::command::lrgen;
use crate::support::try_build;

const NUL: &str = "the character is NUL";

#[test]
fn a_nul_in_valid_utf8_is_called_a_nul() {
    for padding in [0, 300] {
        let blanks = " ".repeat(padding);
        for (name, source) in [("g.lrg", "s : \"é\" \0;"), ("g.y", "%%\ns : 'a' \0;")] {
            let errors = try_build(name, &format!("{blanks}{source}")).unwrap_err().to_string();
            assert!(errors.contains(NUL), "{errors}");
        }
        assert!(lrgen("parse tables/calc.lrt", format!("{blanks}1\0")).err.contains(NUL));
    }
}

#[test]
fn other_causes_are_still_named() {
    let cases: [(&[u8], &str); 3] =
        [(b"1\0+\x002\0", "UTF-16"), (b"\0\x01\x02abcdef", "binary"), (b"1 \x93", "Windows-1252")];
    for (input, cause) in cases {
        assert!(lrgen("parse tables/calc.lrt", input).err.contains(cause), "{cause}");
    }
}
