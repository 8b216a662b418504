//! Names outside ASCII are kept, and their spellings in ASCII still compile.

use lrrt::typed::Lexeme;
use lrrt::{Kind, Parser};

use crate::{accents, ending, russian, scripts};

struct Sums;

impl<'s> russian::Actions<'s> for Sums {
    type Error = core::num::ParseIntError;
    type Выражение = u32;

    fn число(&mut self, значение: Lexeme<'s>) -> Result<u32, Self::Error> {
        значение.text.parse()
    }

    fn сумма(&mut self, слева: u32, справа: u32) -> Result<u32, Self::Error> {
        Ok(слева + справа)
    }
}

#[test]
fn rules_labels_fields_and_tokens_keep_their_names() {
    let table = russian::table().unwrap();
    let mut parser = Parser::new(&table);
    assert_eq!(russian::parse_выражение(&mut parser, "1 плюс 2", &mut Sums).unwrap(), 3);
    assert_eq!(table.token("ЧИСЛО"), Some(russian::Token::Число.kind()));
    assert_eq!(table.token("\"плюс\""), Some(russian::Token::Плюс.kind()));
    let tree = parser.parse_tree("1 плюс 2").unwrap();
    let Some(russian::view::Выражение::Сумма(sum)) = russian::view::Выражение::cast(tree.root())
    else {
        panic!()
    };
    assert_eq!(sum.справа().unwrap().node().text("1 плюс 2"), "2");
}

#[test]
#[allow(deprecated)]
fn spellings_in_ascii_are_aliases() {
    let table = russian::table().unwrap();
    let mut parser = Parser::new(&table);
    assert_eq!(russian::parse_rule(&mut parser, "1 плюс 2", &mut Sums).unwrap(), 3);
    assert!(matches!(russian::Token::Число, russian::Token::U427U418U421U41bU41e));
    assert_eq!(russian::Rule::Rule, russian::Rule::Выражение);
    let tree = parser.parse_tree("1 плюс 2").unwrap();
    let Some(russian::view::Rule::Сумма(sum)) = russian::view::Rule::cast(tree.root()) else { panic!() };
    let sum: russian::view::RuleNode2<'_> = sum;
    assert_eq!((sum.rule(), sum.rule2()), (sum.слева(), sum.справа()));
}

macro_rules! drinks {
    ($name:ident, $coffee:ident, $tea:ident) => {
        struct $name;

        impl<'s> accents::Actions<'s> for $name {
            type Error = ();
            type Word = &'static str;

            fn $coffee(&mut self, _: Lexeme<'s>) -> Result<&'static str, ()> {
                Ok("coffee")
            }

            fn $tea(&mut self) -> Result<&'static str, ()> {
                Ok("tea")
            }

            fn word_ue9(&mut self) -> Result<&'static str, ()> {
                Ok("letter")
            }
        }
    };
}

drinks!(InFull, café, thé);
drinks!(InAscii, caf, th);

#[test]
fn a_method_is_implemented_under_either_name() {
    let table = accents::table().unwrap();
    let mut parser = Parser::new(&table);
    assert_eq!(accents::parse_word(&mut parser, "ab", &mut InFull).unwrap(), "coffee");
    assert_eq!(accents::parse_word(&mut parser, "c", &mut InAscii).unwrap(), "tea");
}

#[test]
fn names_that_rust_would_warn_of_are_respelled() {
    use scripts::Rule;
    let table = scripts::table().unwrap();
    let rule = |name| Rule::of(table.node(name).unwrap()).unwrap();
    assert_eq!(["式", "x²", "µ", "ΛΟΓΟΣ"].map(rule), [Rule::式, Rule::XUb2, Rule::Ub5, Rule::Λογος]);
    assert_eq!(["ν0", "力", "カ"].map(rule), [Rule::Ν0_, Rule::力, Rule::カ_]);
}

#[test]
fn the_end_has_both_its_names() {
    assert_eq!((ending::Token::Stop, ending::Token::Stop.kind()), (ending::Token::EndOfInput, Kind::END));
}
