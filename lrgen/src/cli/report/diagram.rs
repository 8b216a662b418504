//! A rule's railroad diagram.

use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal,
};

use crate::base::text::escape_controls;
use crate::read::model::{Alternative, Branch, Item, Model, Rule, Term};

type Part = Box<dyn Node>;

/// A longer alternative goes on in the next line.
const ITEMS_IN_A_LINE: usize = 7;

pub(super) fn diagram(model: &Model, rule: &Rule) -> String {
    let choices = rule.alternatives.iter().map(|own| alternative(model, own)).collect();
    Diagram::new(Sequence::<Part>::new(vec![
        Box::new(SimpleStart),
        Box::new(Choice::new(choices)),
        Box::new(SimpleEnd),
    ]))
    .to_string()
}

fn alternative(model: &Model, alternative: &Alternative) -> Part {
    let mut lines: Vec<Part> = alternative.items.chunks(ITEMS_IN_A_LINE).map(|items| sequence(model, items)).collect();
    let items: Part =
        if lines.len() > 1 { Box::new(Stack::new(lines)) } else { lines.pop().unwrap_or(Box::new(Empty)) };
    let restrictions = alternative.not_before.iter().map(|&token| format!("!{}", model.tokens[token].display_name()));
    let comments = restrictions
        .chain(alternative.label.iter().map(|label| format!("→ {label}")))
        .map(|text| Box::new(Comment::new(escape_controls(&text))) as Part);
    Box::new(Sequence::new([items].into_iter().chain(comments).collect()))
}

fn sequence(model: &Model, items: &[Item]) -> Part {
    Box::new(Sequence::new(items.iter().map(|own| item(model, own)).collect()))
}

fn item(model: &Model, own: &Item) -> Part {
    match &own.term {
        Term::Token(token) => Box::new(Terminal::new(escape_controls(model.tokens[*token].display_name()))),
        Term::Rule(rule) => {
            Box::new(Link::new(NonTerminal::new(escape_controls(&model.rules[*rule].name)), format!("#rule{}", rule.0)))
        }
        Term::Optional(inner) => Box::new(Optional::new(item(model, inner))),
        Term::Choice(sequences) => {
            let branch = |branch: &Branch| {
                let restriction = model.show_restriction(&branch.not_before);
                let comment = restriction.map(|text| Box::new(Comment::new(escape_controls(&text))) as Part);
                Box::new(Sequence::new(branch.items.iter().map(|own| item(model, own)).chain(comment).collect()))
                    as Part
            };
            Box::new(Choice::new(sequences.iter().map(branch).collect()))
        }
        Term::List(list) => {
            let repeat = Repeat::new(item(model, &list.element), sequence(model, list.separator.as_slice()));
            if list.may_be_empty { Box::new(Optional::new(repeat)) } else { Box::new(repeat) }
        }
    }
}
