//! Uses the library on valid, invalid and very deep texts.

use lrrt::{ErrorKind, Position};
use no_std::{Counts, Validator};

#[test]
fn values_are_counted_and_keys_are_not() {
    let counts = Validator::new().unwrap().count(include_bytes!("../../../grammars/samples/station.json"));
    assert_eq!(counts, Ok(Counts { objects: 3, arrays: 2, strings: 1, numbers: 3, constants: 2 }));
}

#[test]
fn invalid_text_is_refused_with_its_place() {
    let validator = Validator::new().unwrap();
    let refusal = |text: &[u8]| validator.count(text).map_err(|error| (error.kind(), error.position()));
    assert_eq!(refusal(b"[1,\n ]"), Err((ErrorKind::UnexpectedToken, Some(Position { line: 2, column: 2 }))));
    assert_eq!(refusal(b"\"\xFF\""), Err((ErrorKind::InvalidToken, Some(Position { line: 1, column: 2 }))));
}

#[test]
fn depth_is_limited_and_length_is_not() {
    let validator = Validator::new().unwrap();
    assert_eq!(validator.count(&[b'['; 1000]).unwrap_err().kind(), ErrorKind::TooDeep);
    let long = format!("[{}false]", "0,".repeat(1000));
    let counts = Counts { arrays: 1, numbers: 1000, constants: 1, ..Counts::default() };
    assert_eq!(validator.count(long.as_bytes()), Ok(counts));
}
