//! Actions and views with `%indent` and `%soft … %as`.

use lrrt::Parser;
use lrrt::typed::{Lexeme, Vec};

use crate::blocks::{self, Token, view};

const TEXT: &str = "type:\n  type type\n  a:\n    type b";

/// Counts names, all of which must have the kind of one.
struct Names;

impl<'s> blocks::Actions<'s> for Names {
    type Error = ();
    type Entry = usize;

    fn alias(&mut self, name: Lexeme<'s>, _: Lexeme<'s>) -> Result<usize, ()> {
        (name.kind == Token::Id.kind()).then_some(1).ok_or(())
    }

    fn group(
        &mut self,
        name: Lexeme<'s>,
        newline: Lexeme<'s>,
        indent: Lexeme<'s>,
        body: Vec<usize>,
        dedent: Lexeme<'s>,
    ) -> Result<usize, ()> {
        assert_eq!([newline.text, indent.text, dedent.text], ["\n", "", ""]);
        Ok(self.alias(name, newline)? + body.iter().sum::<usize>())
    }
}

#[test]
fn a_renamed_word_reaches_an_action_as_a_name() {
    assert_eq!(blocks::parse_entry(&mut Parser::new(&blocks::table().unwrap()), TEXT, &mut Names), Ok(4));
}

#[test]
fn a_view_has_a_renamed_word_and_a_block() {
    let table = blocks::table().unwrap();
    let tree = Parser::new(&table).parse_tree(TEXT).unwrap();
    let Some(view::Entry::Group(group)) = view::Entry::cast(tree.root()) else { panic!("the root is a group") };
    assert_eq!(group.name().map(|name| (name.kind(), name.text(TEXT))), Some((Token::Id.kind(), "type")));
    assert_eq!(group.body().count(), 2);
}
