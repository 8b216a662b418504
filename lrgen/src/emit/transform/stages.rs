//! Prints the generator's stages as grammars, in Pepper's notation.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::base::OrderedSet;
use crate::construct::automaton::Decision;
use crate::construct::nf1::Nf1;
use crate::construct::nf2::{Lead, Nf2, Part};
use crate::construct::nf3::{Nf3, Slot};
use crate::explain::speller::Speller;
use crate::lower::bnf::analysis::{Firsts, follows};
use crate::lower::bnf::{Bnf, Symbol};

/// NF2 written out in full can be the square of the grammar.
const MOST_PRODUCTIONS: usize = 50_000;

fn rule(text: &mut String, name: &str, alternatives: impl IntoIterator<Item = String>) {
    let indent = " ".repeat(name.chars().count());
    for (index, alternative) in alternatives.into_iter().enumerate() {
        let _ = writeln!(
            text,
            "{} {} {alternative}",
            if index == 0 { name } else { &indent },
            if index == 0 { '→' } else { '|' }
        );
    }
}

pub(super) fn bnf(bnf: &Bnf) -> String {
    let (speller, mut text) =
        (Speller::new(bnf), String::from("// ⟨n⟩ is a rule number, and ^a stands for whatever may follow an a.\n"));
    for id in bnf.nonterminals.ids() {
        let alternatives = bnf.productions_of(id).map(|(id, production)| {
            let blocks = if production.blocks.is_empty() {
                String::new()
            } else {
                format!("  // no shift of {} here", speller.tokens(&production.blocks))
            };
            production.rhs.iter().map(|&symbol| speller.symbol(symbol) + " ").collect::<String>()
                + &speller.finish(id)
                + &blocks
        });
        rule(&mut text, &speller.nonterminals[id], alternatives);
    }
    text
}

pub(super) fn nf1(nf1: &Nf1<'_>) -> String {
    let (speller, mut text) = (Speller::new(nf1.bnf), String::new());
    for (id, heads) in nf1.heads.iter() {
        rule(&mut text, &speller.nonterminals[id], heads.iter().map(|&(_, head)| speller.short(head)));
    }
    for (id, auxiliary) in nf1.auxiliaries.iter() {
        rule(
            &mut text,
            &speller.part(Part::Aux(id)),
            [speller.short(auxiliary.body) + if nf1.starts.contains(&id) { "  // start" } else { "" }],
        );
    }
    text += "\n// What each continuation can start with.\n";
    for (id, tokens) in follows(nf1.bnf, &Firsts::new(nf1.bnf)).iter().filter(|(id, _)| !nf1.heads[*id].is_empty()) {
        let _ = writeln!(text, "^{} = {}", speller.nonterminals[id], speller.tokens(tokens));
    }
    text
}

pub(super) fn nf2(nf2: &Nf2<'_>) -> String {
    let speller = Speller::new(nf2.nf1.bnf);
    let mut text = String::from(
        "// [a/b] is the rest of an a after its first b. Productions that start with a rule's name give the gotos.\n",
    );
    let mut parts: OrderedSet<Part> = nf2.nf1.starts.iter().map(|&start| Part::Aux(start)).collect();
    let (mut listed, mut count) = (BTreeMap::new(), 0);
    while let Some(&part) = parts.get_index(listed.len()).filter(|_| count < MOST_PRODUCTIONS) {
        let productions = nf2.productions(part);
        parts.extend(productions.iter().flat_map(|(_, rest)| rest.iter().copied()));
        let show = |(lead, rest): &(Lead, Vec<Part>)| {
            let lead = match *lead {
                Lead::Symbol(symbol) => speller.symbol(symbol),
                Lead::Finish(production) if rest.is_empty() => speller.finish(production),
                Lead::Finish(production) => speller.number(production),
            };
            rest.iter().fold(lead, |text, &part| text + " " + &speller.part(part))
        };
        // The starts come first, and the others in the order of NF1.
        let place = (listed.len().min(nf2.nf1.starts.len()), part);
        rule(listed.entry(place).or_default(), &speller.part(part), productions.iter().map(show));
        count += productions.len();
    }
    text.extend(listed.values().map(String::as_str));
    if listed.len() < parts.len() {
        let _ = writeln!(
            text,
            "// The listing stops after {count} productions. The generator shares unfoldings, and never writes them out."
        );
    }
    text
}

pub(super) fn nf3(nf3: &Nf3<'_>) -> String {
    let (speller, nf1) = (Speller::new(nf3.nf2.nf1.bnf), &nf3.nf2.nf1);
    let mut text = String::from(
        "// Each class, its core with the frontier of each member, and its productions, cut to their first step.\n",
    );
    let mut by_core = nf3.cores.map(|_| Vec::new());
    nf3.classes.iter().for_each(|(id, class)| by_core[class.core].push(id));
    for (id, class) in nf3.classes.iter() {
        text += "\n";
        for (index, &member) in nf3.core(id).members.iter().enumerate() {
            let (auxiliary, frontier) =
                (&nf1.auxiliaries[member], speller.tokens(nf3.frontier(id, Slot::Member(index))));
            let _ = writeln!(
                text,
                "// core Z{} {frontier}:  {}",
                member.0,
                speller.item(auxiliary.production, Some(auxiliary.position))
            );
        }
        for &other in by_core[class.core].iter().filter(|&&other| other != id) {
            let _ = writeln!(text, "// apart from Y{}: {}", other.0, speller.apart(nf3, id, other));
        }
        let steps = nf3.core(id).leads.iter().zip(&class.targets).map(|(&lead, target)| match target {
            Some(target) => format!("{} Y{}", speller.symbol(lead), target.0),
            None => format!("{} …", speller.symbol(lead)),
        });
        let finishes: Vec<_> = nf3.finishes(id).collect();
        let numbers = finishes
            .iter()
            .map(|(production, frontier)| format!("{} {}", speller.number(*production), speller.tokens(frontier)));
        rule(&mut text, &format!("Y{}", id.0), steps.chain(numbers));
        for token in
            crate::construct::automaton::contested(nf3.core(id).leads.iter().filter_map(|lead| lead.token()), &finishes)
                .iter()
        {
            let cause =
                if class.conflicts.iter().any(|conflict| conflict.token == token) { "conflict" } else { "settled" };
            let decision = speller.decision(class.decisions.get(&token).unwrap_or(&Decision::REFUSE));
            let _ = writeln!(text, "// {cause} on {}: {decision}", speller.symbol(Symbol::Token(token)));
        }
    }
    text
}
