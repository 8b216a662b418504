//! The scanner of a scannerless table. Unlike a lexer it chooses nothing: it gives every terminal that matches at a place,
//! with every length that its restrictions allow.

mod automaton;

use lrrt::format::scanner;

use crate::base::OrderedMap;
use crate::base::ids::{Id, IdVec};
use crate::base::limits::{Limit, Limits};
use crate::lower::Lowered;
use crate::lower::bnf::analysis::{self, Firsts};
use crate::lower::bnf::{Bnf, Symbol, TokenSet};
use crate::read::model::{Model, TokenId};
use crate::read::scannerless::{Bytes, Lookahead, Role, Scannerless};
use automaton::Automaton;

/// Lists of words, each stored once. Index 0 is no list's.
struct Pool {
    words: Vec<u32>,
    known: OrderedMap<Vec<u32>, u32>,
    set_words: usize,
}

impl Pool {
    fn add(&mut self, words: Vec<u32>) -> u32 {
        *self.known.entry(words).or_insert_with_key(|words| {
            self.words.extend(words);
            (self.words.len() - words.len()) as u32
        })
    }

    fn bits(&mut self, members: impl Iterator<Item = usize>, length: usize) -> u32 {
        let mut words = vec![0; length];
        members.for_each(|member| words[member / 32] |= 1 << (member % 32));
        self.add(words)
    }

    fn terminals(&mut self, terminals: &TokenSet) -> u32 {
        self.bits(terminals.iter().map(Id::index), self.set_words)
    }

    fn bytes(&mut self, bytes: &Bytes) -> u32 {
        self.bits(bytes.iter().map(Id::index), scanner::BYTE_SET_WORDS)
    }

    fn restriction(&mut self, lookaheads: &[Lookahead]) -> u32 {
        let mut words = Vec::new();
        for lookahead in lookaheads {
            words.push(lookahead.len() as u32);
            words.extend(lookahead.iter().map(|bytes| self.bytes(bytes)));
        }
        if words.is_empty() { 0 } else { self.add([words, vec![0]].concat()) }
    }
}

/// The section, and how many states it has.
pub(crate) fn build(
    model: &Model,
    scannerless: &Scannerless,
    lowered: &Lowered,
    limits: &Limits,
) -> Result<(Vec<u8>, usize), String> {
    let (bnf, most) = (&lowered.bnf, limits.lexer_states.min(u16::MAX.into()));
    let used = bnf.used_tokens();
    let terminals = scannerless
        .terminals
        .iter()
        .filter(|&(id, _)| used.contains(id))
        .filter_map(|(id, terminal)| Some((id, terminal.as_ref()?)));
    let automaton = Automaton::new(terminals, scannerless.layout.as_ref().map(|(_, pattern)| &**pattern), most);
    let automaton = automaton.ok_or_else(|| format!("the scanner is over {}", limits.exceeded(Limit::LexerStates)))?;

    let mut pool = Pool {
        words: vec![0; scanner::CLASSES + 256 / 4],
        known: OrderedMap::default(),
        set_words: model.tokens.len().div_ceil(32),
    };
    let mut states = Vec::new();
    for (state, live) in automaton.states.iter().zip(automaton.live()) {
        let accepts: Vec<u32> =
            state.accepts.iter().flat_map(|(terminal, not_before)| [terminal.0, pool.bytes(not_before)]).collect();
        let accepts =
            if accepts.is_empty() { 0 } else { pool.add([vec![state.accepts.len() as u32], accepts].concat()) };
        states.extend([pool.terminals(&live), accepts]);
    }
    let mut terminals = Vec::new();
    for (id, next) in successors(bnf).iter() {
        let own = scannerless.terminals.values().nth(id.index()).and_then(Option::as_ref);
        terminals.extend([pool.terminals(next), pool.restriction(own.map_or(&[], |terminal| &terminal.not_before))]);
    }
    let productions = lowered
        .meanings
        .values()
        .map(|meaning| pool.restriction(meaning.alternative.map_or(&[], |place| scannerless.restrictions_of(place))));
    let productions: Vec<u32> = productions.collect();
    let transitions: Vec<u32> = automaton.states.iter().flat_map(|state| state.next.iter().copied()).collect();
    let header = [
        (scanner::CLASS_COUNT, automaton.states[0].next.len() as u32),
        (scanner::SET_WORDS, pool.set_words as u32),
        (scanner::LAYOUT_START, automaton.layout_start),
        (
            scanner::LAYOUT_RESTRICTION,
            pool.restriction(scannerless.layout.as_ref().map_or(&[], |&(rule, _)| &scannerless.rules[rule].not_before)),
        ),
        (scanner::WORDS, pool.terminals(&words(scannerless, lowered))),
        (scanner::STATES, pool.add(states)),
        (scanner::TERMINALS, pool.add(terminals)),
        (scanner::PRODUCTIONS, pool.add(productions)),
        (
            scanner::TRANSITIONS,
            pool.add(transitions.chunks(2).map(|pair| pair[0] | pair.get(1).map_or(0, |high| high << 16)).collect()),
        ),
    ];
    header.into_iter().for_each(|(index, value)| pool.words[index] = value);
    let mut bytes: Vec<u8> = pool.words.into_iter().flat_map(u32::to_le_bytes).collect();
    bytes[4 * scanner::CLASSES..][..256].copy_from_slice(&automaton.classes);
    Ok((bytes, automaton.states.len()))
}

/// The terminals that can come after each. Those that can come first stand for the end's.
fn successors(bnf: &Bnf) -> IdVec<TokenId, TokenSet> {
    let firsts = Firsts::new(bnf);
    let (follows, mut successors) = (analysis::follows(bnf, &firsts), bnf.terminals.map(|_| TokenSet::default()));
    for production in bnf.productions.values() {
        for (position, token) in
            production.rhs.iter().enumerate().filter_map(|(position, symbol)| Some((position, symbol.token()?)))
        {
            let (first, is_nullable) = firsts.of(&production.rhs[position + 1..]);
            successors[token].add_all(&if is_nullable { first.union(&follows[production.lhs]) } else { first });
        }
    }
    bnf.starts
        .iter()
        .for_each(|&start| _ = successors[TokenId::END].add_all(&firsts.of(&bnf.productions[start].rhs).0));
    successors
}

/// The terminals that can come after layout, by which an error names the text that it finds.
fn words(scannerless: &Scannerless, lowered: &Lowered) -> TokenSet {
    let (firsts, mut words) = (Firsts::new(&lowered.bnf), TokenSet::default());
    let is_layout = |symbol: Symbol| {
        let rule = symbol.nonterminal().and_then(|nonterminal| lowered.bnf.nonterminals[nonterminal].rule);
        rule.is_some_and(|rule| scannerless.rules[rule].role == Role::Layout)
    };
    for pair in lowered.bnf.productions.values().flat_map(|production| production.rhs.windows(2)) {
        if is_layout(pair[0]) && !is_layout(pair[1]) {
            words.add_all(&firsts.of(&pair[1..]).0);
        }
    }
    words
}
