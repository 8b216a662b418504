//! Whether a grammar is LL(1) as it is written: options and groups are choices, and repetitions are loops.

use crate::base::diagnostic::Span;
use crate::lower::bnf::analysis::{Firsts, NonterminalSet, follows};
use crate::lower::bnf::{Bnf, NonterminalId, Production, Symbol, TokenSet};
use crate::lower::nonterminal_of;
use crate::read::model::{Item, Model, Term};

/// The first thing that keeps recursive descent from parsing it. `lowered` says which rules and starts count.
pub(super) fn obstacle(model: &Model, lowered: &Bnf) -> Option<String> {
    let mut bnf = Bnf { terminals: lowered.terminals.clone(), ..Bnf::default() };
    model.rules.iter().for_each(|(id, rule)| _ = bnf.add_nonterminal(rule.name.clone(), Some(id)));
    for (id, rule) in model.rules.iter() {
        for alternative in &rule.alternatives {
            let rhs = sequence(model, &mut bnf, &alternative.items);
            bnf.add_production(Production::new(nonterminal_of(id), rhs, alternative.span));
        }
    }
    for start in lowered.starts.iter().map(|&start| &lowered.productions[start]) {
        let lhs = bnf.add_nonterminal("$start".to_owned(), None);
        let production = bnf.add_production(Production::new(lhs, start.rhs.clone(), start.span));
        bnf.starts.push(production);
    }
    bnf.remove_useless();
    let firsts = Firsts::new(&bnf);
    let (nonterminal, overlap) = overlap(&bnf, &firsts)?;
    Some(if is_left_recursive(&bnf, &firsts, nonterminal) {
        format!("`{}` is left-recursive", bnf.nonterminals[nonterminal].name)
    } else {
        overlap
    })
}

fn sequence(model: &Model, bnf: &mut Bnf, items: &[Item]) -> Vec<Symbol> {
    items.iter().map(|item| symbol(model, bnf, item)).collect()
}

fn symbol(model: &Model, bnf: &mut Bnf, item: &Item) -> Symbol {
    let fill = |bnf: &mut Bnf, lhs: NonterminalId, choices: Vec<Vec<Symbol>>, span: Span| {
        choices.into_iter().for_each(|rhs| _ = bnf.add_production(Production::new(lhs, rhs, span)));
        Symbol::Nonterminal(lhs)
    };
    let choices = match &item.term {
        Term::Token(token) => return Symbol::Token(*token),
        Term::Rule(rule) => return Symbol::Nonterminal(nonterminal_of(*rule)),
        Term::Optional(inner) => vec![vec![symbol(model, bnf, inner)], Vec::new()],
        Term::Choice(sequences) => sequences.iter().map(|branch| sequence(model, bnf, &branch.items)).collect(),
        Term::List(list) => {
            let (element, more) = (symbol(model, bnf, &list.element), bnf.add_nonterminal(model.show_item(item), None));
            let again =
                [sequence(model, bnf, list.separator.as_slice()), vec![element, Symbol::Nonterminal(more)]].concat();
            [vec![element, fill(bnf, more, vec![again, Vec::new()], item.span)]]
                .into_iter()
                .chain(list.may_be_empty.then(Vec::new))
                .collect()
        }
    };
    let lhs = bnf.add_nonterminal(model.show_item(item), None);
    fill(bnf, lhs, choices, item.span)
}

fn overlap(bnf: &Bnf, firsts: &Firsts) -> Option<(NonterminalId, String)> {
    let follows = follows(bnf, firsts);
    bnf.nonterminals.iter().find_map(|(id, nonterminal)| {
        let (mut seen, mut seen_first) = (TokenSet::default(), TokenSet::default());
        bnf.productions_of(id).find_map(|(_, production)| {
            let (first, is_nullable) = firsts.of(&production.rhs);
            let mut predicted = first.clone();
            predicted.extend(follows[id].iter().filter(|_| is_nullable));
            let shared = seen.intersection(&predicted).iter().next().map(|token| (token, first.contains(token) && seen_first.contains(token)));
            seen.add_all(&predicted);
            seen_first.add_all(&first);
            let (token, is_in_both) = shared.map(|(token, is_in_both)| (&bnf.terminals[token].name, is_in_both))?;
            Some((id, match is_in_both {
                true => format!("the FIRST sets of two choices in `{}` overlap: both can start with {token}", nonterminal.name),
                false => format!("`{}` can end or be empty before {token}, which also fits another of its choices (FIRST and FOLLOW overlap)", nonterminal.name),
            }))
        })
    })
}

fn is_left_recursive(bnf: &Bnf, firsts: &Firsts, nonterminal: NonterminalId) -> bool {
    let (mut reached, mut pending) = (NonterminalSet::default(), vec![nonterminal]);
    while let Some(outer) = pending.pop() {
        for (_, production) in bnf.productions_of(outer) {
            let leading = production.rhs.iter().take_while(|&&symbol| firsts.is_nullable(symbol)).count() + 1;
            pending.extend(
                production
                    .rhs
                    .iter()
                    .take(leading)
                    .filter_map(|symbol| symbol.nonterminal())
                    .filter(|&inner| reached.insert(inner)),
            );
        }
    }
    reached.contains(nonterminal)
}
