//! Writes symbols as SDF does, and productions as AsFix terms.

use std::fmt::{self, Write};

use super::ast::{Associativity, Attribute, Form, Production, Symbol};
use crate::read::scannerless::{ranges, show_bytes};

fn joined(parts: impl IntoIterator<Item = String>, joint: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(joint)
}

/// With ATerm's escapes.
pub(super) fn quoted(text: &[u8], quote: char) -> String {
    let mut out = String::from(quote);
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' | '\r' | '\t' | '\\' => out.extend(character.escape_default()),
                _ if character == quote => out.extend(['\\', quote]),
                ..' ' | '\x7F' => _ = write!(out, "\\{:03o}", u32::from(character)),
                _ => out.push(character),
            }
        }
        chunk.invalid().iter().for_each(|byte| _ = write!(out, "\\{byte:03o}"));
    }
    out + quote.encode_utf8(&mut [0; 4])
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = |parts: &[Symbol], joint: &str| joined(parts.iter().map(Symbol::to_string), joint);
        let repeat = if self.form == Form::Plus { '+' } else { '*' };
        match (&self.form, &self.parts[..]) {
            (Form::Sort(name), []) => f.write_str(name),
            (Form::Sort(name), parameters) => write!(f, "{name}[[{}]]", all(parameters, ",")),
            (Form::Literal(text), _) => f.write_str(&quoted(text, '"')),
            (Form::CaselessLiteral(text), _) => f.write_str(&quoted(text, '\'')),
            (Form::Class(bytes), _) => f.write_str(&show_bytes(bytes)),
            (Form::Layout, _) => f.write_str("LAYOUT"),
            (Form::Optional, parts) => write!(f, "{}?", all(parts, "")),
            (Form::Plus | Form::Star, [element]) => write!(f, "{element}{repeat}"),
            (Form::Plus | Form::Star, parts) => write!(f, "{{{}}}{repeat}", all(parts, " ")),
            (Form::Sequence, parts) => write!(f, "({})", all(parts, " ")),
            (Form::Choice, parts) => write!(f, "({})", all(parts, "|")),
            (Form::Tuple, parts) => write!(f, "<{}>", all(parts, ",")),
            (Form::Function, parts) => {
                write!(f, "({} => {})", all(&parts[..parts.len() - 1], " "), parts[parts.len() - 1])
            }
            (Form::Strategy, parts) => write!(f, "({})", all(parts, " -> ")),
            (Form::ContextFree, parts) => write!(f, "<{}-CF>", all(parts, "")),
            (Form::Lexical, parts) => write!(f, "<{}-LEX>", all(parts, "")),
            (Form::Variable, parts) => write!(f, "<{}-VAR>", all(parts, "")),
        }
    }
}

impl Symbol {
    fn asfix(&self) -> String {
        let all = |parts: &[Symbol]| joined(parts.iter().map(Symbol::asfix), ",");
        let apply = |name: &str| format!("{name}({})", all(&self.parts));
        match (&self.form, &self.parts[..]) {
            (Form::Sort(name), []) => format!("sort(\"{name}\")"),
            (Form::Sort(name), parameters) => format!("parameterized-sort(\"{name}\",[{}])", all(parameters)),
            (Form::Literal(text), _) => format!("lit({})", quoted(text, '"')),
            (Form::CaselessLiteral(text), _) => format!("cilit({})", quoted(text, '"')),
            (Form::Class(bytes), _) => {
                let range =
                    |(first, last)| if first == last { format!("{first}") } else { format!("range({first},{last})") };
                format!("char-class([{}])", joined(ranges(bytes).into_iter().map(range), ","))
            }
            (Form::Layout, _) => "layout".to_owned(),
            (Form::Optional, _) => apply("opt"),
            (Form::Plus, [_]) => apply("iter"),
            (Form::Star, [_]) => apply("iter-star"),
            (Form::Plus, _) => apply("iter-sep"),
            (Form::Star, _) => apply("iter-star-sep"),
            (Form::Sequence, []) => "empty".to_owned(),
            (Form::Sequence, parts) => format!("seq([{}])", all(parts)),
            (Form::Choice, _) => apply("alt"),
            (Form::Tuple, parts) => format!("tuple({},[{}])", all(&parts[..1]), all(&parts[1..])),
            (Form::Function, parts) => {
                format!("func([{}],{})", all(&parts[..parts.len() - 1]), all(&parts[parts.len() - 1..]))
            }
            (Form::Strategy, _) => apply("strategy"),
            (Form::ContextFree, _) => apply("cf"),
            (Form::Lexical, _) => apply("lex"),
            (Form::Variable, _) => apply("varsym"),
        }
    }
}

impl Attribute {
    fn asfix(&self) -> String {
        match self {
            Attribute::Associativity(own) => {
                let words = Associativity::WORDS.into_iter().filter(|(_, associativity)| associativity == own);
                format!("assoc({})", words.map(|(word, _)| word).collect::<String>())
            }
            Attribute::Bracket => "bracket".to_owned(),
            Attribute::Reject => "reject".to_owned(),
            Attribute::Prefer => "prefer".to_owned(),
            Attribute::Avoid => "avoid".to_owned(),
            Attribute::Constructor(name) => format!("term(cons({}))", quoted(name.as_bytes(), '"')),
            Attribute::Term(term) => format!("term({term})"),
        }
    }
}

impl Production {
    pub(super) fn asfix(&self) -> String {
        let attributes = match &self.attributes[..] {
            [] => "no-attrs".to_owned(),
            all => format!("attrs([{}])", joined(all.iter().map(Attribute::asfix), ",")),
        };
        format!("prod([{}],{},{attributes})", joined(self.symbols.iter().map(Symbol::asfix), ","), self.result.asfix())
    }
}
