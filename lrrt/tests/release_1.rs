//! A module that release 1 generated must compile and run with every later runtime.

mod order {
    include!("release-1/order.rs");
}

use lrrt::Parser;
use lrrt::typed::{Error, Lexeme};
use order::{OneOf2, view};

struct Receipt;

impl<'s> order::Actions<'s> for Receipt {
    type Error = std::num::ParseIntError;
    type Order = String;
    type Line = String;
    type Amount = u8;

    fn order(
        &mut self,
        buyer: Lexeme<'s>,
        lines: Vec<String>,
        note: Option<OneOf2<Lexeme<'s>, (Lexeme<'s>, Lexeme<'s>)>>,
    ) -> Result<String, Self::Error> {
        let note = match note {
            Some(OneOf2::Choice1(word) | OneOf2::Choice2((_, word))) => word.text,
            None => "",
        };
        Ok(format!("{} {} {note}", buyer.text, lines.join("/")))
    }

    fn line(&mut self, amount: Option<u8>, goods: Lexeme<'s>) -> Result<String, Self::Error> {
        Ok(format!("{}{}", amount.unwrap_or(1), goods.text))
    }

    fn count(&mut self, num: Lexeme<'s>) -> Result<u8, Self::Error> {
        num.text.parse()
    }

    fn times(&mut self, left: u8, right: u8) -> Result<u8, Self::Error> {
        Ok(left * right)
    }

    fn plus(&mut self, left: u8, right: u8) -> Result<u8, Self::Error> {
        Ok(left + right)
    }
}

const TEXT: &str = "for ann: 2 * (1 + 3) figs, bread ? by noon";

#[test]
fn its_actions_run() {
    let table = order::table().unwrap();
    let mut parser = Parser::new(&table);
    assert_eq!(order::parse_order(&mut parser, TEXT, &mut Receipt).unwrap(), "ann 8figs/1bread noon");
    assert_eq!(order::parse_amount(&mut parser, "1 + 2 * 3", &mut Receipt), Ok(7));
    let token = lrrt::Token::new(order::Token::Num.kind(), 0..2);
    assert_eq!(order::tokens_to_amount(&mut parser, "42", [token], &mut Receipt), Ok(42));
}

#[test]
fn its_errors_have_their_places() {
    let table = order::table().unwrap();
    let mut parser = Parser::new(&table);
    let refused = order::parse_amount(&mut parser, "1 + +", &mut Receipt).unwrap_err();
    assert_eq!(refused.to_string(), r#"1:5: unexpected "+"; expected NUM or "(""#);
    let failed = order::parse_amount(&mut parser, "1 + 300", &mut Receipt).unwrap_err();
    assert!(matches!(failed, Error::Action { span, .. } if span == (4..7)));
}

#[test]
fn its_views_read_a_tree() {
    let table = order::table().unwrap();
    let tree = Parser::new(&table).parse_tree(TEXT).unwrap();
    let Some(view::Order::OrderNode(order)) = view::Order::cast(tree.root()) else { panic!("no order") };
    assert_eq!(order.buyer().unwrap().text(TEXT), "ann");
    assert_eq!(order.lines().map(|line| line.node().text(TEXT)).collect::<Vec<_>>(), ["2 * (1 + 3) figs", "bread"]);
}
