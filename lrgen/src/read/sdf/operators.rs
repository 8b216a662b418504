//! Gives each literal and each symbol made with an operator the productions that define it.

use super::ast::{Associativity, Attribute, Form, Production, Symbol};
use super::levels::{Kernel, lifted};
use crate::base::OrderedSet;
use crate::base::diagnostic::Span;
use crate::read::scannerless::{Byte, Bytes};

pub(super) fn define(kernel: &mut Kernel) {
    let mut defined = OrderedSet::default();
    // Only a start that was not declared may have it.
    let mut symbols =
        Vec::from_iter(kernel.productions.values().next().map(|first| (Symbol::optional_layout(), first.span)));
    for next in 0.. {
        for (symbol, span) in symbols.drain(..).filter(|(symbol, _)| defined.insert(symbol.clone())) {
            definition(&symbol, span).into_iter().for_each(|production| kernel.imply(production));
        }
        let Some((_, production)) = kernel.productions.get_index(next) else { break };
        symbols.extend(
            production.symbols.iter().chain([&production.result]).map(|symbol| (symbol.clone(), production.span)),
        );
    }
}

fn class(bytes: &[u8]) -> Symbol {
    Symbol::new(Form::Class(bytes.iter().map(|&byte| Byte(byte.into())).collect::<Bytes>()), [])
}

fn definition(symbol: &Symbol, span: Span) -> Vec<Production> {
    let (level, plain) = symbol.split_level();
    let of = |symbols: Vec<Symbol>| lifted(Production::new(symbols, plain.clone(), span), level);
    let parts = plain.parts.clone();
    match &plain.form {
        Form::Literal(text) => vec![of(text.iter().map(|&byte| class(&[byte])).collect())],
        Form::CaselessLiteral(text) => {
            vec![of(text.iter().map(|byte| class(&[byte.to_ascii_lowercase(), byte.to_ascii_uppercase()])).collect())]
        }
        Form::Optional => vec![of(Vec::new()), of(parts)],
        Form::Star => vec![of(Vec::new()), of(vec![Symbol::new(Form::Plus, parts)])],
        Form::Plus => {
            let joined = of([std::slice::from_ref(plain), &parts[1..], std::slice::from_ref(plain)].concat());
            vec![
                of(parts[..1].to_vec()),
                Production { attributes: vec![Attribute::Associativity(Associativity::Left)], ..joined },
            ]
        }
        Form::Sequence => vec![of(parts)],
        Form::Choice => parts.into_iter().map(|part| of(vec![part])).collect(),
        Form::Tuple => {
            let marks = std::iter::once("<").chain(std::iter::repeat(",")).map(Symbol::literal);
            vec![of(marks.zip(parts).flat_map(<[Symbol; 2]>::from).chain([Symbol::literal(">")]).collect())]
        }
        // It is not defined, but applied: `(A B => C) "(" A B ")" -> C`.
        Form::Function => {
            let (arguments, result) = parts.split_at(parts.len() - 1);
            let symbols = [&[plain.clone(), Symbol::literal("(")], arguments, &[Symbol::literal(")")]].concat();
            vec![lifted(Production::new(symbols, result[0].clone(), span), level)]
        }
        _ => Vec::new(),
    }
}
