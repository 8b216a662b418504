//! The section that makes errors helpful: which tokens close which, and which tokens each rule starts with.

use crate::base::ids::Id;
use crate::base::{Few, OrderedMap, OrderedSet};
use crate::lower::bnf::analysis::{self, Firsts};
use crate::lower::bnf::{Bnf, Symbol, TokenSet};
use crate::lower::nonterminal_of;
use crate::read::model::{Alternative, Item, Model, RuleId, Term, TokenId};

/// A smaller set of tokens is as short as its name.
const FEWEST_IN_A_GROUP: usize = 3;
/// With no more tokens than this, the runtime lists them all.
const MOST_LISTED: usize = 8;
/// How far before a group its opener is looked for.
const MOST_ITEMS_BEFORE: usize = 16;
/// How many alternatives of a rule are compared with each.
const MOST_ALTERNATIVES: usize = 200;
/// The largest groups are kept.
const MOST_GROUPS: usize = 64;

pub(crate) fn section(model: &Model, bnf: &Bnf) -> Vec<u8> {
    // An opener is found with a lexer.
    let (pairs, groups) = (if bnf.is_scannerless { OrderedSet::default() } else { pairs(model) }, groups(model, bnf));
    if pairs.is_empty() && groups.is_empty() {
        return Vec::new();
    }
    let mut bytes = super::words(
        [pairs.len() as u32].into_iter().chain(pairs.iter().flat_map(|(opener, closer)| [opener.0, closer.0])),
    );
    for (tokens, name) in groups {
        bytes.push(name.len() as u8);
        bytes.extend(name.bytes());
        let start = bytes.len();
        bytes.resize(start + model.tokens.len().div_ceil(8), 0);
        tokens.iter().for_each(|token| bytes[start + token.index() / 8] |= 1 << (token.index() % 8));
    }
    bytes
}

/// The token that `item` is for certain.
fn token_of(item: &Item) -> Option<TokenId> {
    if let Term::Token(token) = item.term { Some(token) } else { None }
}

/// An alternative, or a branch of a group after the items that come before the group.
struct Sequence<'a> {
    rule: RuleId,
    items: Few<&'a Item, 8>,
    /// Where the branch starts.
    own_start: usize,
}

impl Sequence<'_> {
    fn tokens(&self) -> Few<TokenId, 8> {
        self.items.iter().filter_map(|item| token_of(item)).collect()
    }
}

fn sequences(model: &Model) -> Vec<Sequence<'_>> {
    let mut sequences = Vec::new();
    for (rule, written) in model.rules.iter() {
        sequences.extend(written.alternatives.iter().map(|alternative| Sequence {
            rule,
            items: alternative.items.iter().collect(),
            own_start: 0,
        }));
    }
    let mut done = 0;
    while let Some(Sequence { rule, items, own_start }) = sequences.get(done) {
        let mut inner = Vec::new();
        for index in *own_start..items.len() {
            let before = &items[index.saturating_sub(MOST_ITEMS_BEFORE)..index];
            let branches: Few<&[Item]> = match &items[index].term {
                Term::Choice(branches) => branches.iter().map(|branch| &branch.items[..]).collect(),
                Term::Optional(item) => Few::from_slice(&[std::slice::from_ref(&**item)]),
                Term::List(list) => {
                    // What repeats closes nothing that came before it.
                    let parts = [&list.element].into_iter().chain(&list.separator);
                    inner.extend(parts.map(|item| Sequence {
                        rule: *rule,
                        items: Few::from_slice(&[item]),
                        own_start: 0,
                    }));
                    continue;
                }
                Term::Token(_) | Term::Rule(_) => continue,
            };
            inner.extend(branches.into_iter().map(|own| Sequence {
                rule: *rule,
                items: before.iter().copied().chain(own).collect(),
                own_start: before.len(),
            }));
        }
        sequences.extend(inner);
        done += 1;
    }
    sequences
}

/// A closer always comes after another token in its sequence, somewhere with a phrase between them, and somewhere no
/// alternative can do without it.
fn closers(model: &Model, sequences: &[Sequence<'_>]) -> TokenSet {
    let (mut closing, mut leading) = (TokenSet::default(), TokenSet::default());
    for sequence in sequences {
        let (mut has_token, mut has_phrase) = (false, false);
        for (index, token) in sequence.items.iter().map(|item| token_of(item)).enumerate() {
            match token.filter(|_| index >= sequence.own_start) {
                Some(token) if !has_token => drop(leading.insert(token)),
                Some(token) if has_phrase && sequence.own_start == 0 => drop(closing.insert(token)),
                _ => {}
            }
            (has_token, has_phrase) = (has_token || token.is_some(), has_phrase || has_token && token.is_none());
        }
    }
    leading.extend(model.indent.iter().flat_map(|indent| indent.tokens));
    closing.difference(&leading)
}

/// Each opener with each of its closers, the one that finishes it last.
fn pairs(model: &Model) -> OrderedSet<(TokenId, TokenId)> {
    let sequences = sequences(model);
    let closers = closers(model, &sequences);
    // For each closer, the openers with which it is all the tokens of a sequence that it ends.
    let mut brackets: OrderedMap<TokenId, TokenSet> = OrderedMap::default();
    for sequence in &sequences {
        if let (&[opener, closer], Some(_)) =
            (&sequence.tokens()[..], sequence.items.last().and_then(|item| token_of(item)))
        {
            brackets.entry(closer).or_default().insert(opener);
        }
    }
    let mut pairs = OrderedSet::default();
    for sequence in &sequences {
        let mut unclosed: Few<TokenId, 8> = Few::new();
        for token in sequence.tokens() {
            if !closers.contains(token) {
                unclosed.push(token);
                continue;
            }
            // `do` and `end` are brackets, but in `while … do … end` it is the `while` that is closed.
            let is_bracket = |&(index, opener): &(usize, &TokenId)| {
                brackets.get(&token).is_some_and(|openers| openers.contains(*opener))
                    && (index == 0 || !is_word(model, token))
            };
            let openers = match (unclosed.iter().enumerate().rfind(is_bracket), unclosed.first()) {
                (Some((index, _)), _) => unclosed.drain(index..).take(1).collect(),
                (_, Some(&first)) => vec![first],
                (_, None) => introducers(model, &sequences, sequence.rule),
            };
            for pair in
                openers.into_iter().map(|opener| (opener, token)).filter(|&pair| encloses(model, sequence, pair))
            {
                pairs.shift_remove(&pair);
                pairs.insert(pair);
            }
        }
    }
    pairs
}

/// Whether something lies between the two, and the closer is no mere option, as an `else` is.
fn encloses(model: &Model, sequence: &Sequence<'_>, (opener, closer): (TokenId, TokenId)) -> bool {
    let are_adjacent =
        sequence.items.windows(2).any(|two| (token_of(two[0]), token_of(two[1])) == (Some(opener), Some(closer)));
    let does_without = |alternative: &Alternative| {
        let mut tokens = alternative.items.iter().filter_map(token_of);
        tokens.next() == Some(opener) && tokens.all(|token| token != closer)
    };
    let is_last = sequence.items.last().and_then(|item| token_of(item)) == Some(closer);
    !are_adjacent
        && (is_last || !model.rules[sequence.rule].alternatives.iter().take(MOST_ALTERNATIVES).any(does_without))
}

fn is_word(model: &Model, token: TokenId) -> bool {
    model.tokens[token].literal().is_some_and(|literal| literal.text.starts_with(char::is_alphabetic))
}

/// The tokens that come last before a use of `rule`, as `function` does before its parameters and body.
fn introducers(model: &Model, sequences: &[Sequence<'_>], rule: RuleId) -> Vec<TokenId> {
    let before_use = |sequence: &Sequence<'_>| {
        let index = sequence.items.iter().position(|item| matches!(item.term, Term::Rule(used) if used == rule))?;
        sequence.items[..index]
            .iter()
            .rev()
            .filter_map(|item| token_of(item))
            .find(|&token| model.tokens[token].literal().is_some())
    };
    sequences.iter().filter_map(before_use).collect()
}

/// Sets of tokens, each with what to call it.
fn groups(model: &Model, bnf: &Bnf) -> Vec<(TokenSet, String)> {
    if model.tokens.len() <= MOST_LISTED {
        return Vec::new();
    }
    let (firsts, uses) = (Firsts::new(bnf), analysis::uses(bnf));
    let mut groups: OrderedMap<TokenSet, &str> = OrderedMap::default();
    let mut add = |tokens: TokenSet, name| {
        let listed: TokenSet = tokens.iter().filter(|&token| !model.tokens[token].is_unlisted).collect();
        if listed.len() >= FEWEST_IN_A_GROUP {
            groups.entry(listed).or_insert(name);
        }
    };
    for (&name, words) in &model.stand_ins {
        add(words.iter().copied().chain([name]).collect(), model.tokens[name].display_name());
    }
    // Of rules that start alike, the one that is used most is the one that people know.
    let mut rules: Vec<RuleId> = model.rules.ids().collect();
    rules.sort_by_key(|&rule| {
        (model.rules[rule].name.starts_with('_'), std::cmp::Reverse(uses[nonterminal_of(rule)].len()))
    });
    for rule in rules.into_iter().filter(|&rule| !bnf.is_scannerless || model.rules[rule].makes_nodes) {
        let name = if bnf.is_scannerless { &model.rules[rule].node_name } else { &model.rules[rule].name };
        let own = Symbol::Nonterminal(nonterminal_of(rule));
        if let (tokens, false) = firsts.of(&[own]) {
            add(tokens, name.trim_start_matches('_'));
        }
        let continuations =
            bnf.productions_of(nonterminal_of(rule)).filter_map(|(_, production)| production.rhs.strip_prefix(&[own]));
        let operators = continuations
            .filter(|rest| rest.last() == Some(&own))
            .fold(TokenSet::default(), |all, rest| all.union(&firsts.of(rest).0));
        add(operators, "an operator");
    }
    groups.retain(|_, name| name.len() <= u8::MAX.into());
    groups.sort_by_cached_key(|tokens, _| std::cmp::Reverse(tokens.len()));
    groups.into_iter().take(MOST_GROUPS).map(|(tokens, name)| (tokens, name.to_owned())).collect()
}
