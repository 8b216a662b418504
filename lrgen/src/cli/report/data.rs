//! The rules and the classes, as `page.js` reads them. Symbols are numbers, and lists that repeat are stored once.

use serde_json::{Value, json};

use super::diagram::diagram;
use crate::base::OrderedSet;
use crate::construct::automaton::{Decision, contested};
use crate::construct::nf3::Nf3;
use crate::explain::speller::Speller;
use crate::lower::bnf::analysis::{Firsts, follows};
use crate::lower::bnf::{Symbol, TokenSet};
use crate::lower::{Lowered, nonterminal_of};
use crate::read::model::Model;
use crate::table::write::cold::symbol_number;

/// Classes differ in few of their steps, so steps are shared in pieces of this many symbols.
const PIECE: u32 = 32;

pub(super) fn collect(model: &Model, lowered: &Lowered, nf3: &Nf3<'_>) -> Value {
    let (bnf, speller) = (nf3.nf2.nf1.bnf, Speller::new(nf3.nf2.nf1.bnf));
    let mut lists: OrderedSet<Vec<u32>> = OrderedSet::default();
    let numbers = |tokens: &TokenSet| tokens.iter().map(|token| token.0).collect::<Vec<_>>();
    let firsts = Firsts::new(&lowered.bnf);
    let follows = follows(&lowered.bnf, &firsts);
    let rules = model.rules.iter().map(|(id, rule)| {
        let own = nonterminal_of(id);
        let [first, follow] = [&firsts.tokens[own], &follows[own]].map(|tokens| lists.insert_full(numbers(tokens)).0);
        json!({"symbol": symbol_number(bnf, Symbol::Nonterminal(own)), "diagram": diagram(model, rule), "first": first, "follow": follow, "isNullable": firsts.nullable.contains(own)})
    });
    let rules: Vec<Value> = rules.collect();

    let mut by_core = nf3.cores.map(|_| Vec::new());
    nf3.classes.iter().for_each(|(id, class)| by_core[class.core].push(id));
    let classes = nf3.classes.iter().map(|(id, class)| {
        let steps: Vec<[u32; 2]> =
            nf3.steps(id).map(|(symbol, target)| [symbol_number(bnf, symbol), target.0]).collect();
        let steps: Vec<usize> = steps
            .chunk_by(|one, other| one[0] / PIECE == other[0] / PIECE)
            .map(|piece| lists.insert_full(piece.concat()).0)
            .collect();
        let mut finishes: Vec<_> = nf3.finishes(id).collect();
        let contested = contested(nf3.core(id).leads.iter().filter_map(|lead| lead.token()), &finishes);
        let mut notes = Vec::new();
        for token in contested.iter() {
            let decision = class.decisions.get(&token).unwrap_or(&Decision::REFUSE);
            finishes
                .iter_mut()
                .filter(|(own, _)| !decision.can_choose(crate::construct::automaton::Choice::Reduce(*own)))
                .for_each(|(_, tokens)| tokens.remove(token));
            let cause =
                if class.conflicts.iter().any(|conflict| conflict.token == token) { "conflict" } else { "settled" };
            notes.push(format!("{cause} on {}: {}", speller.symbol(Symbol::Token(token)), speller.decision(decision)));
        }
        let twins: Vec<Value> = by_core[class.core]
            .iter()
            .filter(|&&other| other != id)
            .map(|&other| json!([other.0, speller.apart(nf3, id, other)]))
            .collect();
        let reductions: Vec<[usize; 2]> = finishes
            .iter()
            .map(|(production, tokens)| [production.0 as usize, lists.insert_full(numbers(tokens)).0])
            .collect();
        let core: Vec<[usize; 2]> = nf3.items(id).map(|item| [item.production.0 as usize, item.position]).collect();
        json!({"core": core, "steps": steps, "reductions": reductions, "notes": notes, "twins": twins})
    });
    let classes: Vec<Value> = classes.collect();
    let symbols = || bnf.terminals.ids().map(Symbol::Token).chain(bnf.nonterminals.ids().map(Symbol::Nonterminal));
    let productions = bnf.productions.iter().map(|(id, production)| {
        let symbols = [Symbol::Nonterminal(production.lhs)].into_iter().chain(production.rhs.iter().copied());
        json!({"symbols": symbols.map(|symbol| symbol_number(bnf, symbol)).collect::<Vec<_>>(), "number": speller.number(id)})
    });
    json!({
        "names": symbols().map(|symbol| speller.symbol(symbol)).collect::<Vec<_>>(),
        "ruleOf": symbols().map(|symbol| Some(bnf.nonterminals[symbol.nonterminal()?].rule?.0)).collect::<Vec<_>>(),
        "terminals": bnf.terminals.len(),
        "productions": productions.collect::<Vec<_>>(),
        "rules": rules,
        "classes": classes,
        "lists": lists.into_iter().collect::<Vec<_>>(),
    })
}
