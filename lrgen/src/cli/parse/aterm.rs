//! Prints a forest as an ATerm. Nothing here recurses.

use std::io::Write;
use std::ops::Range;

use lrrt::{ErrorKind, Forest, ParseError, Phrase, Reading, Symbol};

use super::sorted::Sorted;
use crate::table::write::terms::{Piece, Terms, Yield};

enum Task<'a> {
    Visit(Symbol<'a>),
    /// Starts a term with a name and this bracket, if any.
    Open(&'a str, &'static str),
    Close(&'static str),
    Text(Range<usize>),
    Verbatim(&'a str),
    Number(u8),
    Reading(Phrase<'a>, Reading<'a>),
    /// The reading began at this offset of the output.
    EndReading(usize),
    EndAmbiguity,
    Leave(Phrase<'a>),
}

struct Printer<'a> {
    terms: &'a Terms,
    input: &'a [u8],
    out: Sorted,
    needs_comma: bool,
    tasks: Vec<Task<'a>>,
    is_around: Vec<bool>,
    nodes_left: usize,
}

/// `limit` bounds the phrases that it prints beyond those that the forest has.
pub(super) fn aterm(forest: &Forest<'_>, terms: &Terms, input: &[u8], limit: usize) -> Result<Vec<u8>, ParseError> {
    let mut printer = Printer {
        terms,
        input,
        out: Sorted::default(),
        needs_comma: false,
        tasks: vec![Task::Visit(Symbol::Phrase(forest.root()))],
        is_around: vec![false; forest.node_count()],
        nodes_left: limit.saturating_add(forest.node_count() + 1),
    };
    while let Some(task) = printer.tasks.pop() {
        printer.perform(task);
        if printer.nodes_left == 0 {
            let outermost = forest.ambiguities().into_iter().find(|phrase| printer.is_around[phrase.index()]);
            return Err(ParseError::new(ErrorKind::TooAmbiguous, outermost.unwrap_or(forest.root()).span()));
        }
    }
    printer.out.text.push(b'\n');
    Ok(printer.out.text)
}

/// Bytes that are no text are in octal, so that none is lost.
fn quote(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'"');
    for &byte in text {
        match byte {
            b'"' | b'\\' => out.extend([b'\\', byte]),
            b'\n' | b'\r' | b'\t' => out.extend(byte.escape_ascii()),
            ..b' ' | 0x7F => _ = write!(out, "\\{byte:03o}"),
            _ => out.push(byte),
        }
    }
    out.push(b'"');
}

impl<'a> Printer<'a> {
    fn start_term(&mut self) {
        if std::mem::replace(&mut self.needs_comma, true) {
            self.out.text.push(b',');
        }
    }

    fn perform(&mut self, task: Task<'a>) {
        match task {
            Task::Visit(Symbol::Phrase(phrase)) => self.visit(phrase),
            Task::Visit(Symbol::Token(token)) => self.perform(Task::Text(token.span())),
            Task::Text(span) => {
                self.start_term();
                quote(&mut self.out.text, self.input.get(span).unwrap_or_default());
            }
            Task::Verbatim(term) => {
                self.start_term();
                self.out.text.extend(term.bytes());
            }
            Task::Number(byte) => {
                self.start_term();
                _ = write!(self.out.text, "{byte}");
            }
            Task::Open(name, bracket) => {
                self.start_term();
                if name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-+*'".contains(&byte) || byte >= 0x80) {
                    self.out.text.extend(name.bytes());
                } else {
                    quote(&mut self.out.text, name.as_bytes());
                }
                self.out.text.extend(bracket.bytes());
                self.needs_comma = bracket.is_empty();
            }
            Task::Close(bracket) => {
                self.out.text.extend(bracket.bytes());
                self.needs_comma = true;
            }
            Task::Reading(phrase, reading) => {
                self.start_term();
                self.needs_comma = false;
                self.tasks.push(Task::EndReading(self.out.text.len()));
                self.expand(phrase, &reading, true);
            }
            Task::EndReading(start) => self.out.add_reading(start),
            Task::EndAmbiguity => {
                self.out.close(b',');
                self.perform(Task::Close("])"));
            }
            Task::Leave(phrase) => self.is_around[phrase.index()] = false,
        }
    }

    fn visit(&mut self, phrase: Phrase<'a>) {
        if std::mem::replace(&mut self.is_around[phrase.index()], true) {
            self.perform(Task::Open("cycle", "("));
            quote(&mut self.out.text, phrase.rule().as_bytes());
            return self.perform(Task::Close(")"));
        }
        self.tasks.push(Task::Leave(phrase));
        let mut readings = self.readings(phrase);
        self.nodes_left = self.nodes_left.saturating_sub(readings.len());
        if let [only] = &readings[..] {
            return self.expand(phrase, only, false);
        }
        self.perform(Task::Open("amb", "(["));
        self.out.open();
        self.tasks.push(Task::EndAmbiguity);
        self.tasks.extend(readings.drain(..).map(|reading| Task::Reading(phrase, reading)));
    }

    /// Those that print differently: a lexical phrase has one, and a mere step has those of its child.
    fn readings(&self, phrase: Phrase<'a>) -> Vec<Reading<'a>> {
        let (mut readings, mut pending) = (Vec::new(), vec![phrase]);
        for _ in 0..self.nodes_left {
            let Some(phrase) = pending.pop() else { break };
            for reading in phrase.readings().take(self.nodes_left.saturating_sub(readings.len())) {
                let first = reading.children().next();
                match (self.terms.templates.get(reading.production().0 as usize), first) {
                    (Some((Yield::Through, _)), Some(Symbol::Phrase(child))) => pending.push(child),
                    (Some((_, pieces)), _) if pieces[..] == [Piece::Text] => return vec![reading],
                    _ => readings.push(reading),
                }
            }
        }
        readings
    }

    /// A reading that stands beside others must be one term.
    fn expand(&mut self, phrase: Phrase<'a>, reading: &Reading<'a>, is_one_term: bool) {
        let (first, terms) = (self.tasks.len(), self.terms);
        let Some((yields, pieces)) = terms.templates.get(reading.production().0 as usize) else {
            return self.tasks.extend(reading.children().rev().map(Task::Visit));
        };
        let (children, mut closers) = (Vec::from_iter(reading.children()), Vec::new());
        let name = |number: u32| terms.names.get_index(number as usize).map_or("", String::as_str);
        let wrapper = match yields {
            Yield::Items if is_one_term => Some(("[", "]")),
            Yield::Arguments if is_one_term => Some(("(", ")")),
            _ => None,
        };
        self.tasks.extend(wrapper.map(|(opener, _)| Task::Open("", opener)));
        for &piece in pieces {
            match piece {
                Piece::Child(index) => self.tasks.extend(children.get(index as usize).copied().map(Task::Visit)),
                Piece::ListOf(index) => match children.get(index as usize) {
                    Some(&child @ Symbol::Phrase(list)) if list.is_ambiguous() && self.readings(list).len() > 1 => {
                        self.tasks.push(Task::Visit(child))
                    }
                    Some(&child) => self.tasks.extend([Task::Open("", "["), Task::Visit(child), Task::Close("]")]),
                    None => {}
                },
                Piece::Apply(number) => {
                    self.tasks.push(Task::Open(name(number), "("));
                    closers.push(")");
                }
                Piece::List => {
                    self.tasks.push(Task::Open("", "["));
                    closers.push("]");
                }
                Piece::Close => self.tasks.extend(closers.pop().map(Task::Close)),
                Piece::Constant(number) => self.tasks.push(Task::Open(name(number), "")),
                Piece::Text => self.tasks.push(Task::Text(phrase.span())),
                Piece::Verbatim(number) => self.tasks.push(Task::Verbatim(name(number))),
                Piece::Byte(index) => {
                    let byte = children.get(index as usize).and_then(|child| self.input.get(child.span().start));
                    self.tasks.extend(byte.copied().map(Task::Number));
                }
            }
        }
        self.tasks.extend(wrapper.map(|(_, closer)| Task::Close(closer)));
        self.tasks[first..].reverse();
    }
}
