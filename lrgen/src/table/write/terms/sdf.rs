//! The terms of SDF2's productions: abstract syntax, or for the kernel Visser's parse trees.

use super::{Piece, Writer, Yield};
use crate::read::model::{RuleId, Term};
use crate::read::scannerless::{Role, Scannerless};

impl Writer<'_> {
    pub(super) fn scannerless(&mut self, scannerless: &Scannerless, place: (RuleId, usize)) -> Yield {
        match scannerless.production(place) {
            Some(production) if scannerless.kernel.is_none() => self.parse_tree(production, place),
            Some(_) => self.abstract_syntax(scannerless, place),
            None => {
                self.pieces.push(Piece::Child(0));
                Yield::Through
            }
        }
    }

    fn parse_tree(&mut self, production: &str, (rule, index): (RuleId, usize)) -> Yield {
        let head = [Piece::Apply(self.name("appl")), Piece::Verbatim(self.name(production)), Piece::List];
        let items = self.model.rules[rule].alternatives[index].items.iter().zip(0..);
        let children = items
            .map(|(item, index)| if let Term::Token(_) = item.term { Piece::Byte(index) } else { Piece::Child(index) });
        self.pieces.extend(head.into_iter().chain(children).chain([Piece::Close; 2]));
        Yield::One
    }

    fn abstract_syntax(&mut self, scannerless: &Scannerless, (id, index): (RuleId, usize)) -> Yield {
        let (rules, role) = (&self.model.rules, scannerless.rules[id].role);
        let alternative = &rules[id].alternatives[index];
        let is_only_a_literal = alternative.items.len() == 1 && role != Role::Sort && alternative.label.is_none();
        let operand = |(term, index): (&Term, u32)| match (scannerless.role_of(term), term) {
            (Role::Layout, _) => None,
            (Role::Literal, _) if !is_only_a_literal => None,
            (Role::Plus, &Term::Rule(inner)) if role == Role::Plus && rules[inner].node_name == rules[id].node_name => {
                Some(Piece::Child(index))
            }
            (Role::Plus, _) => Some(Piece::ListOf(index)),
            (Role::Character, _) => Some(Piece::Byte(index)),
            (Role::Variable, Term::Token(_)) => Some(Piece::Text),
            _ => Some(Piece::Child(index)),
        };
        let operands: Vec<Piece> =
            alternative.items.iter().map(|item| &item.term).zip(0..).filter_map(operand).collect();
        match (role, alternative.label.as_deref(), &operands[..]) {
            (Role::Layout, ..) => {}
            (Role::Variable, ..) | (_, None, [Piece::Text]) => self.applied("meta-var", &[Piece::Text]),
            (Role::Literal | Role::Lexical, ..) => self.pieces.push(Piece::Text),
            (_, Some(constructor), _) => self.applied(constructor, &operands),
            (Role::Optional, ..) => self.applied(if operands.is_empty() { "None" } else { "Some" }, &operands),
            (Role::Plus, ..) | (Role::Star, _, [Piece::ListOf(_)]) => self.pieces.extend(operands),
            (Role::Star, ..) => self.pieces.extend([Piece::List].into_iter().chain(operands).chain([Piece::Close])),
            (_, _, [_]) => self.pieces.extend(operands),
            _ => self.applied("", &operands),
        }
        if role == Role::Plus { Yield::Items } else { Yield::One }
    }

    fn applied(&mut self, name: &str, arguments: &[Piece]) {
        let number = self.name(name);
        if arguments.is_empty() && !name.is_empty() {
            return self.pieces.push(Piece::Constant(number));
        }
        self.pieces.extend([Piece::Apply(number)].iter().chain(arguments).chain(&[Piece::Close]));
    }
}
