extern crate std;

use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use lrrt::typed::Lexeme;
use lrrt::{ErrorKind, LoadError, Parser};

use crate::{legacy, lua, shapes};

pub(crate) struct Show;

type Maybe<'s> = Option<Lexeme<'s>>;

impl<'s> shapes::Actions<'s> for Show {
    type Error = &'static str;
    type All = String;
    type E = i32;
    type Operand = i32;
    type TrailingE = Vec<i32>;

    fn all(
        &mut self,
        a: Maybe<'s>,
        n: Maybe<'s>,
        ident: Maybe<'s>,
        c: Maybe<'s>,
        d: Maybe<'s>,
        pairs: Vec<(Lexeme<'s>, i32)>,
        last: Option<shapes::OneOf3<i32, Lexeme<'s>, (Lexeme<'s>, Lexeme<'s>)>>,
    ) -> Result<String, Self::Error> {
        let last = last.map(|last| match last {
            shapes::OneOf3::Choice1(value) => value.to_string(),
            shapes::OneOf3::Choice2(mark) => format!("{:?}", mark.span),
            shapes::OneOf3::Choice3((one, other)) => format!("{}{}", one.text, other.text),
        });
        let pairs: Vec<_> = pairs.iter().map(|(name, value)| format!("{}{value}", name.text)).collect();
        Ok(format!(
            "{} {} {}",
            [a, n, ident, c, d].map(|token| token.map_or("_", |token| token.text)).concat(),
            pairs.concat(),
            last.unwrap_or_default()
        ))
    }

    fn number(&mut self, integer: Lexeme<'s>) -> Result<i32, Self::Error> {
        integer.text.parse().map_err(|_| "too large")
    }

    fn list(&mut self, values: Vec<i32>) -> Result<i32, Self::Error> {
        Ok(values.iter().product())
    }

    fn negate(&mut self, operand: i32) -> Result<i32, Self::Error> {
        Ok(-operand)
    }

    fn add(&mut self, left: i32, right: i32) -> Result<i32, Self::Error> {
        Ok(left + right)
    }

    fn operand(&mut self, e: i32) -> Result<i32, Self::Error> {
        Ok(e)
    }

    fn trailing_e(&mut self, list: Option<(Vec<i32>, Maybe<'s>)>) -> Result<Vec<i32>, Self::Error> {
        Ok(list.map_or(vec![], |(values, _)| values))
    }
}

#[test]
fn every_shape_of_argument_arrives() {
    let table = shapes::table().unwrap();
    let all = |text| shapes::parse_all(&mut Parser::new(&table), text, &mut Show).map_err(|error| error.to_string());
    assert_eq!(all("a 1 b x c e p = -1 + 3, q = [2, (3),] ;! r = [] ? y z").unwrap(), "a1xce p2q6r1 yz");
    assert_eq!(
        [all("").unwrap(), all("7 d !").unwrap(), all("c . 4").unwrap()],
        ["_____  ", "_7__d  4..5", "___c_  4"]
    );
    assert_eq!(all("\n x = 1 + 99999999999").unwrap_err(), "2:10: too large");
    assert_eq!(shapes::parse_e(&mut Parser::new(&table), "1 + 2", &mut Show), Ok(3));
}

#[test]
fn a_table_of_another_grammar_is_refused() {
    let other = lua::table().unwrap();
    assert_eq!(shapes::load(other.as_bytes()).unwrap_err(), LoadError::WrongGrammar);
    assert_eq!(shapes::start_e(&mut Parser::new(&other)).unwrap_err().kind(), ErrorKind::WrongGrammar);
    assert_eq!(shapes::view::E::cast(Parser::new(&other).parse_tree("").unwrap().root()), None);
}

#[test]
fn views_lead_through_a_tree_by_its_fields() {
    use lua::view::{Exp, Stat};
    let (table, text) = (lua::table().unwrap(), "for i = (1 + f()), 9 do end  a, b.c = nil");
    let tree = Parser::new(&table).parse_tree(text).unwrap();
    let statements: Vec<Stat> =
        tree.root().children().flat_map(|block| block.children()).filter_map(Stat::cast).collect();
    let [Stat::For(numeric), Stat::Assign(assignment)] = statements[..] else { panic!("{statements:?}") };
    let Some(Exp::Sum(sum)) = numeric.first() else { panic!() };
    assert!(matches!(sum.right(), Some(Exp::CallNode(_))) && numeric.step().is_none());
    assert_eq!(lua::Token::of(sum.op().unwrap().kind()), Some(lua::Token::Plus));
    assert_eq!(lua::Rule::of(sum.node().kind()), Some(lua::Rule::Exp));
    assert_eq!(assignment.targets().map(|target| target.node().text(text)).collect::<Vec<_>>(), ["a", "b.c"]);
}

struct Sums;

impl<'s> legacy::Actions<'s> for Sums {
    type Error = ();
    type LineList = Vec<usize>;
    type Action1 = ();
    type Sum = usize;

    fn line_list_empty(&mut self) -> Result<Vec<usize>, ()> {
        Ok(Vec::new())
    }

    fn line_list_line_list_action1_sum(&mut self, lines: Vec<usize>, (): (), sum: usize) -> Result<Vec<usize>, ()> {
        Ok([lines, vec![sum]].concat())
    }

    fn line_list_line_list_error_newline(&mut self, lines: Vec<usize>, _: Lexeme<'s>) -> Result<Vec<usize>, ()> {
        Ok(lines)
    }

    fn action1(&mut self) -> Result<(), ()> {
        Ok(())
    }

    fn sum_num(&mut self, num: Lexeme<'s>) -> Result<usize, ()> {
        num.text.parse().map_err(drop)
    }

    fn sum_sum_plus_sum(&mut self, sum1: usize, sum2: usize) -> Result<usize, ()> {
        Ok(sum1 + sum2)
    }
}

#[test]
fn a_yacc_grammar_has_actions_too() {
    use legacy::Token::{Newline, Num, Plus};
    let tokens = [Num, Plus, Num, Newline, Num, Newline]
        .into_iter()
        .enumerate()
        .map(|(at, token)| lrrt::Token::new(token.kind(), at..at + 1));
    assert_eq!(
        legacy::tokens_to_line_list(&mut Parser::new(&legacy::table().unwrap()), "1+2\n4\n", tokens, &mut Sums),
        Ok(vec![3, 4])
    );
}
