//! The TOML grammar that ships with the project.

use lrrt::Parser;

use crate::grammars::table;
use crate::phrases::{ours, rewrite};

fn check(before: &str, good: &[&str], bad: &[&str]) {
    let file = table("toml");
    let accepts = |text: &str| Parser::new(file.table()).recognize(format!("{before}{text}")).is_ok();
    good.iter().for_each(|text| assert!(accepts(text), "{text:?} is refused"));
    bad.iter().for_each(|text| assert!(!accepts(text), "{text:?} is accepted"));
}

#[test]
fn a_key_may_look_like_a_value() {
    check("", &["true = true", "1.5 = 1.5", "2001-01-01 = 1", "[inf.-0]", "1e5x = 0"], &["+1 = 1", "'''k''' = 1"]);
}

#[test]
fn lines_break_only_between_entries_and_in_arrays() {
    check(
        "",
        &["", "\u{FEFF}[t]", "k = [\n1 # one\n,\r\n]", "k = {j = [\n]}", "[[t]]\nk = [[1]]\n\n[ u ]"],
        &["k =\n1", "k = 1 [t]", "[t] [u]", "[t] k = 1", "[\nt]", "[ [t]]", "k = [{\n}]", "k = {j = 1,}", "k = 1\r"],
    );
    check("", &["#\t\u{80}"], &["#\x7F", "\u{FEFF}\u{FEFF}", "\n\u{FEFF}", "\x0C"]);
}

#[test]
fn numbers_and_strings_are_checked() {
    check("k = ", &["-0", "0b1_0", "6e0_7", "-nan"], &["07", "1__0", "+0x1", "0X1", "1.", ".5", "1.e2", "Inf"]);
    check(
        "k = ",
        &[r#""\uD7FF\uE000\U0010FFFF""#, r#""""""q""""""#, "\"\"\"\\ \n\"\"\"", "''''q'''''"],
        &[r#""\uDABC""#, r#""\U0000D800""#, r#""\U00110000""#, r#""\e""#, r#""""\ q""""#, "'''q''''''", "'\x01'"],
    );
    assert!(Parser::new(table("toml").table()).recognize(b"k = '\xED\xA0\x80'").is_err());
}

#[test]
fn dates_are_those_of_the_calendar() {
    let file = table("toml");
    let accepts =
        |year, month, day| Parser::new(file.table()).recognize(format!("k = {year:04}-{month:02}-{day:02}")).is_ok();
    for year in 0..10_000 {
        assert_eq!(accepts(year, 2, 29), year % 4 == 0 && (year % 100 != 0 || year % 400 == 0), "{year}");
    }
    for (month, length) in [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 0].into_iter().enumerate() {
        assert!((0..40).filter(|&day| accepts(2023, month, day)).eq(1..=length), "{month}");
    }
    check("k = ", &["23:59:60.1", "2001-01-01t00:00:00z"], &["24:00:00", "12:30", "2001-01-01 00:00:00+00:60"]);
}

#[test]
fn pairs_can_be_rewritten() {
    let text = "[a]\nport = 80 # web\nb = [\n  { port = 8 },\n]\n";
    let expected = "[a]\nports = [80] # web\nb = [\n  { ports = [8] },\n]\n";
    assert_eq!(rewrite(&ours("toml"), "port = $v:value", "ports = [$v]", text), expected);
}
