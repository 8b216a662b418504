//! Prints the generator's stages as grammars, in Pepper's notation.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::listing::{Listing, rule};
use crate::base::OrderedSet;
use crate::construct::automaton::{Decision, contested};
use crate::construct::nf1::{Nf1, Short};
use crate::construct::nf2::{Lead, Nf2, Part};
use crate::construct::nf3::{ClassId, Nf3, Slot};
use crate::explain::speller::Speller;
use crate::lower::Lowered;
use crate::lower::bnf::analysis::{Firsts, follows};
use crate::lower::bnf::{Bnf, Number, Symbol};
use crate::read::model::{Filter, Model};
use crate::read::scannerless::show_bytes;

/// NF2 written out in full can be the square of the grammar.
const MOST_PRODUCTIONS: usize = 50_000;

/// An SDF2 production's filter and its symbol's follow restrictions, as SDF writes them.
pub(super) fn kernel_remarks(kernel: &Model, lowered: &Lowered, number: Number) -> Vec<String> {
    let Some((scannerless, place)) = kernel.scannerless.as_ref().zip(lowered.meanings[number].alternative) else {
        return Vec::new();
    };
    let filter = lowered.filter(kernel, number).and_then(Filter::directive).map(|name| format!("{{{}}}", &name[1..]));
    let lookaheads =
        scannerless.restrictions_of(place).iter().map(|sets| Vec::from_iter(sets.iter().map(show_bytes)).join("."));
    let lookaheads = Vec::from_iter(OrderedSet::from_iter(lookaheads));
    filter.into_iter().chain((!lookaheads.is_empty()).then(|| format!("-/- {}", lookaheads.join(" | ")))).collect()
}

pub(super) fn bnf(bnf: &Bnf, remarks: impl Fn(Number) -> Vec<String>) -> String {
    let speller = Speller::new(bnf);
    let mut listing = Listing::new("// ⟨n⟩ is a rule number, and ^a stands for whatever may follow an a.\n");
    for id in bnf.nonterminals.ids() {
        if !listing.has_room() {
            break;
        }
        let mut alternatives = Vec::new();
        for (id, production) in bnf.productions_of(id) {
            let mut text: String = production.rhs.iter().map(|&symbol| speller.symbol(symbol) + " ").collect();
            text += &speller.finish_with(id, |tokens| listing.tokens(&speller, tokens));
            if !production.blocks.is_empty() {
                let _ = write!(text, "  // no shift of {} here", listing.tokens(&speller, &production.blocks));
            }
            let remarks = production.number.map(&remarks).unwrap_or_default();
            if !remarks.is_empty() {
                let _ = write!(text, "  // {}", remarks.join(" "));
            }
            alternatives.push(text);
        }
        rule(&mut listing.text, &speller.nonterminals[id], alternatives);
    }
    listing.finish()
}

fn short(speller: &Speller<'_>, listing: &mut Listing, short: Short) -> String {
    match short {
        Short::Step(symbol, rest) => format!("{} Z{}", speller.symbol(symbol), rest.0),
        Short::Finish(production) => speller.finish_with(production, |tokens| listing.tokens(speller, tokens)),
    }
}

pub(super) fn nf1(nf1: &Nf1<'_>) -> String {
    let (speller, mut listing) = (Speller::new(nf1.bnf), Listing::default());
    for (id, heads) in nf1.heads.iter() {
        let alternatives: Vec<String> = heads.iter().map(|&(_, head)| short(&speller, &mut listing, head)).collect();
        rule(&mut listing.text, &speller.nonterminals[id], alternatives);
    }
    for (id, auxiliary) in nf1.auxiliaries.iter() {
        if !listing.has_room() {
            return listing.finish();
        }
        let body = short(&speller, &mut listing, auxiliary.body);
        let remark = if nf1.starts.contains(&id) { "  // start" } else { "" };
        rule(&mut listing.text, &speller.part(Part::Aux(id)), [body + remark]);
    }
    listing.text += "\n// What each continuation can start with.\n";
    for (id, tokens) in follows(nf1.bnf, &Firsts::new(nf1.bnf)).iter().filter(|(id, _)| !nf1.heads[*id].is_empty()) {
        if !listing.has_room() {
            break;
        }
        let tokens = listing.tokens(&speller, tokens);
        let _ = writeln!(listing.text, "^{} = {tokens}", speller.nonterminals[id]);
    }
    listing.finish()
}

pub(super) fn nf2(nf2: &Nf2<'_>) -> String {
    let speller = Speller::new(nf2.nf1.bnf);
    let mut listing = Listing::new(
        "// [a/b] is the rest of an a after its first b. Productions that start with a rule's name give the gotos.\n",
    );
    let mut parts: OrderedSet<Part> = nf2.nf1.starts.iter().map(|&start| Part::Aux(start)).collect();
    let (mut listed, mut count) = (BTreeMap::new(), 0);
    while let Some(&part) = parts.get_index(listed.len()).filter(|_| count < MOST_PRODUCTIONS && listing.has_room()) {
        let productions = nf2.productions(part);
        parts.extend(productions.iter().flat_map(|(_, rest)| rest.iter().copied()));
        let show = |(lead, rest): &(Lead, Vec<Part>)| {
            let lead = match *lead {
                Lead::Symbol(symbol) => speller.symbol(symbol),
                Lead::Finish(production) if rest.is_empty() => {
                    speller.finish_with(production, |tokens| listing.tokens(&speller, tokens))
                }
                Lead::Finish(production) => speller.number(production),
            };
            rest.iter().fold(lead, |text, &part| text + " " + &speller.part(part))
        };
        // The starts come first, and the others in the order of NF1.
        let place = (listed.len().min(nf2.nf1.starts.len()), part);
        rule(listed.entry(place).or_default(), &speller.part(part), productions.iter().map(show));
        count += productions.len();
    }
    listing.text.extend(listed.values().map(String::as_str));
    if listed.len() < parts.len() {
        let _ = writeln!(
            listing.text,
            "// The listing stops after {count} productions. The generator shares unfoldings, and never writes them out."
        );
    }
    listing.finish()
}

pub(super) fn nf3(nf3: &Nf3<'_>) -> String {
    let speller = Speller::new(nf3.nf2.nf1.bnf);
    let mut listing = Listing::new(
        "// Each class, its core with the frontier of each member, and its productions, cut to their first step.\n",
    );
    let mut by_core = nf3.cores.map(|_| Vec::new());
    nf3.classes.iter().for_each(|(id, class)| by_core[class.core].push(id));
    for (id, class) in nf3.classes.iter() {
        if !listing.has_room() {
            break;
        }
        listing.text += "\n";
        core(nf3, id, &speller, &mut listing);
        for &other in by_core[class.core].iter().filter(|&&other| other != id) {
            let _ = writeln!(listing.text, "// apart from Y{}: {}", other.0, speller.apart(nf3, id, other));
        }
        productions(nf3, id, &speller, &mut listing);
    }
    listing.finish()
}

fn core(nf3: &Nf3<'_>, id: ClassId, speller: &Speller<'_>, listing: &mut Listing) {
    for (index, &member) in nf3.core(id).members.iter().enumerate() {
        let auxiliary = &nf3.nf2.nf1.auxiliaries[member];
        let frontier = listing.tokens(speller, nf3.frontier(id, Slot::Member(index)));
        let item = speller.item(auxiliary.production, Some(auxiliary.position));
        let _ = writeln!(listing.text, "// core Z{} {frontier}:  {item}", member.0);
    }
}

fn productions(nf3: &Nf3<'_>, id: ClassId, speller: &Speller<'_>, listing: &mut Listing) {
    let (class, leads) = (&nf3.classes[id], &nf3.core(id).leads);
    let steps: Vec<_> = leads.iter().zip(&class.targets).collect();
    let spell = |&(&lead, target): &(&Symbol, &Option<ClassId>)| match target {
        Some(target) => format!("{} Y{}", speller.symbol(lead), target.0),
        None => format!("{} …", speller.symbol(lead)),
    };
    let mut alternatives = Vec::new();
    // Classes that have the same steps on tokens mostly differ in those on rules.
    for alike in steps.chunk_by(|one, other| one.0.token().is_some() == other.0.token().is_some()) {
        alternatives.extend(listing.steps(alike.iter().map(spell).collect()));
    }
    let finishes: Vec<_> = nf3.finishes(id).collect();
    for (production, frontier) in &finishes {
        alternatives.push(format!("{} {}", speller.number(*production), listing.tokens(speller, frontier)));
    }
    rule(&mut listing.text, &format!("Y{}", id.0), alternatives);
    for token in contested(leads.iter().filter_map(|lead| lead.token()), &finishes).iter() {
        let cause = if class.conflicts.iter().any(|conflict| conflict.token == token) { "conflict" } else { "settled" };
        let decision = speller.decision(class.decisions.get(&token).unwrap_or(&Decision::REFUSE));
        let _ = writeln!(listing.text, "// {cause} on {}: {decision}", speller.symbol(Symbol::Token(token)));
    }
}
