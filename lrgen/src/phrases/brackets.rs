//! Adds the fewest `%bracket`s that make a draft parse to its own tree.
//!
//! The parser is the judge, so precedence, restrictions and the places that take no bracket all count. It runs until
//! it first departs from the tree; a node there is bracketed; and it goes on from a saved state. At the end each
//! bracket is tried without, and each two neighbours are tried as one.
//!
//! A general parser has no one tree to follow, so there the judge is a [`Census`] of the whole text.

use lrrt::{ErrorKind, Kind, ParseError, Parser, Production, Sink, Token};
use rustc_hash::FxHashSet;

use super::Language;
use super::census::Census;
use super::checkpoints::{Checkpoints, Mirror};
use super::draft::{Draft, Piece};

/// A bracket's place takes time in proportion to what it holds, so very deep nests are given up.
const MOST_STEPS: usize = 1 << 26;
const STEPS_FOR_EACH_PIECE: usize = 64;
const SAVE_DISTANCE: usize = 32;

/// The tree's tokens and nodes in postfix order, which is how the parser reports them.
struct Event {
    kind: Kind,
    /// The first event under it, or itself.
    first: usize,
    /// Its first piece and its last.
    pieces: (usize, usize),
    /// The tokens that it covers, less the literals of brackets.
    tokens: std::ops::Range<usize>,
    parent: Option<usize>,
}

/// A sink that fails at the first event that is not the next one of the tree.
struct Judge<'a> {
    language: &'a Language,
    table: &'a lrrt::Table<'a>,
    events: &'a [Event],
    agreed: usize,
    /// For each entry of the parser's stack: its first event, and whether it is a bracket's literal.
    stack: Mirror,
    /// How many tokens the parser has been given and has not shifted.
    waiting: usize,
}

struct Search<'a> {
    draft: &'a Draft,
    events: &'a [Event],
    /// For each piece, the event that it starts or ends.
    event_of: Vec<usize>,
    /// For each event, the bracket around it.
    chosen: Vec<Option<usize>>,
    /// The events that were bracketed, in that order, and the choices that led nowhere.
    history: Vec<usize>,
    retracted: FxHashSet<(usize, usize)>,
    /// States before some pieces, each with the count of events agreed on. They hold for the present choice.
    saved: Checkpoints<'a, usize>,
    judge: Judge<'a>,
    steps: usize,
    /// Whether the last census found any tree.
    is_parsed: bool,
}

/// A token's start says that it is a bracket's literal.
const LITERAL: usize = 1;
const DONE: usize = usize::MAX;

pub(super) fn add(language: &Language, parser: &Parser<'_>, draft: &Draft) -> Result<Draft, String> {
    let (events, event_of) = events(draft);
    let judge =
        Judge { language, table: parser.table(), events: &events, agreed: 0, stack: Mirror::default(), waiting: 0 };
    let mut search = Search {
        saved: Checkpoints::new(parser.clone(), 0),
        judge,
        chosen: vec![None; events.len()],
        steps: MOST_STEPS + STEPS_FOR_EACH_PIECE * draft.pieces.len(),
        events: &events,
        is_parsed: false,
        history: Vec::new(),
        retracted: FxHashSet::default(),
        event_of,
        draft,
    };
    let (mut agreed, mut furthest) = (search.run(DONE)?, 0);
    while agreed != DONE {
        furthest = furthest.max(agreed);
        if !search.mend(agreed)? && !search.retract(agreed) {
            let place = events.get(furthest).map_or(draft.pieces.len(), |event| event.pieces.1);
            return Err(format!(
                "near `{}`, the text would not parse to the intended tree, with any brackets",
                draft.excerpt(place)
            ));
        }
        agreed = search.run(DONE)?;
    }
    while search.thin()? {}
    if parser.table().is_general() {
        search.guard_seams()?;
    }
    Ok(search.bracketed())
}

fn events(draft: &Draft) -> (Vec<Event>, Vec<usize>) {
    let (mut events, mut event_of) = (Vec::<Event>::new(), vec![usize::MAX; draft.pieces.len()]);
    let (mut open, mut orphans) = (Vec::new(), Vec::<usize>::new());
    for (at, piece) in draft.pieces.iter().enumerate() {
        let (kind, (start, first)) = match *piece {
            Piece::Enter(_) => {
                open.push((at, events.len()));
                continue;
            }
            Piece::Leave(kind) => (kind, open.pop().unwrap_or((at, events.len()))),
            Piece::Token(kind, _) | Piece::Separator(kind, _) => (kind, (at, events.len())),
            _ => continue,
        };
        let own = events.len();
        while let Some(child) = orphans.pop_if(|child| *child >= first) {
            events[child].parent = Some(own);
        }
        orphans.push(own);
        (event_of[start], event_of[at]) = (own, own);
        let before = events.last().map_or(0, |last| last.tokens.end);
        let tokens = events.get(first).map_or(before, |first| first.tokens.start)..before + usize::from(start == at);
        events.push(Event { kind, first, pieces: (start, at), tokens, parent: None });
    }
    (events, event_of)
}

impl<'a> Search<'a> {
    fn language(&self) -> &'a Language {
        self.judge.language
    }

    /// The literals that are added before a piece (side 0) or after it.
    fn literals(&self, piece: usize, side: usize) -> &'a [(Kind, String)] {
        let event = self.event_of[piece];
        let Some(&Some(bracket)) = self.chosen.get(event) else { return &[] };
        let (first, last) = self.events[event].pieces;
        if piece == [first, last][side] { &self.language().shapes.brackets[bracket].sides[side] } else { &[] }
    }

    fn bracketed(&self) -> Draft {
        let mut bracketed = Draft::default();
        for (at, piece) in self.draft.pieces.iter().enumerate().filter(|&(_, piece)| *piece != Piece::Seam) {
            let literals =
                |side| self.literals(at, side).iter().map(|(kind, text)| (Piece::Bracket(*kind, 0..text.len()), text));
            literals(0).for_each(|(literal, text)| bracketed.push(&literal, text.as_bytes()));
            bracketed.push(piece, &self.draft.text);
            literals(1).for_each(|(literal, text)| bracketed.push(&literal, text.as_bytes()));
        }
        bracketed
    }

    fn choose(&mut self, event: usize, bracket: Option<usize>) {
        self.chosen[event] = bracket;
        self.saved.forget_after(self.events[event].pieces.0, &mut self.judge.stack);
    }

    /// How many events the parser agrees on, or `DONE`. It stops early once that is more than `enough`.
    fn run(&mut self, enough: usize) -> Result<usize, String> {
        if self.judge.table.is_general() {
            return Ok(self.census()?.map_or_else(|agreed| agreed, |_| DONE));
        }
        let (first, agreed) = self.saved.restore(&mut self.judge.stack);
        let mut last_saved = first;
        (self.judge.agreed, self.judge.waiting) = (agreed, 0);
        for at in first..self.draft.pieces.len() {
            self.steps = self.steps.checked_sub(1).ok_or("the tree needs too deep a nest of brackets to print")?;
            if self.judge.agreed > enough {
                return Ok(self.judge.agreed);
            }
            if at - last_saved >= SAVE_DISTANCE && self.judge.waiting == 0 {
                self.saved.save(at, self.judge.agreed, &mut self.judge.stack);
                last_saved = at;
            }
            let piece = &self.draft.pieces[at];
            let own = piece.token().map(|(kind, _)| (kind, usize::from(piece.is_layout())));
            let [before, after] = [0, 1].map(|side| self.literals(at, side).iter().map(|&(kind, _)| (kind, LITERAL)));
            for (kind, start) in before.chain(own).chain(after) {
                self.judge.waiting += 1;
                if self.saved.parser.push(Token::new(kind, start..start), &mut self.judge).is_err() {
                    return Ok(self.judge.agreed);
                }
            }
        }
        let is_whole = self.saved.parser.finish(0, &mut self.judge).is_ok() && self.judge.agreed == self.events.len();
        Ok(if is_whole { DONE } else { self.judge.agreed })
    }

    /// The census if it has every node of the tree, and otherwise the first event that it lacks.
    fn census(&mut self) -> Result<Result<Census, usize>, String> {
        let mut tokens = Vec::new();
        for (at, piece) in self.draft.pieces.iter().enumerate() {
            let own = piece.token().map(|(kind, _)| (kind, piece.is_layout()));
            let literals = |side| self.literals(at, side).iter().map(|&(kind, _)| (kind, true));
            tokens.extend(literals(0).chain(own).chain(literals(1)));
        }
        let (language, parser) = (self.language(), self.saved.fresh().clone());
        let census = if language.is_scannerless() {
            Census::read(language, parser, &self.bracketed(), self.steps)
        } else {
            Census::take(language, parser, &tokens, self.steps)
        };
        self.is_parsed = census.is_ok();
        let work = tokens.len() + census.as_ref().map_or(0, |census| census.readings);
        self.steps = self.steps.checked_sub(work + 1).ok_or("the text is too ambiguous to place its brackets")?;
        let is_lacking = |event: &Event| match &census {
            Ok(census) => {
                event.pieces.0 != event.pieces.1 && !census.has(language.shapes.usual(event.kind), event.tokens.clone())
            }
            Err(taken) => event.tokens.end > *taken,
        };
        Ok(match self.events.iter().position(is_lacking) {
            Some(event) => Err(event),
            None => census.map_err(|_| self.events.len()),
        })
    }

    /// Brackets each node after a seam that another reading would part, if the grammar has a bracket for it.
    fn guard_seams(&mut self) -> Result<(), String> {
        let Ok(mut census) = self.census()? else { return Ok(()) };
        let (shapes, pieces, mut is_after_seam) = (&self.language().shapes, &self.draft.pieces, false);
        for (at, piece) in pieces.iter().enumerate() {
            let is_guarded = is_after_seam && matches!(piece, Piece::Enter(_));
            is_after_seam = *piece == Piece::Seam || is_after_seam && piece.is_layout();
            let index = self.event_of[at];
            let Some(event) = self.events.get(index).filter(|_| is_guarded) else { continue };
            for (number, bracket) in shapes.brackets.iter().enumerate() {
                if self.chosen[index].is_none()
                    && census.splits(event.tokens.clone())
                    && shapes.yields(bracket.inner, event.kind)
                {
                    self.choose(index, Some(number));
                    match self.census()? {
                        Ok(bracketed) => census = bracketed,
                        Err(_) => self.choose(index, None),
                    }
                }
            }
        }
        Ok(())
    }

    /// Brackets a node that ends just before the event `agreed`, or holds it, so that the parser gets further.
    fn mend(&mut self, agreed: usize) -> Result<bool, String> {
        // A text that parses at all is further on, although its first fault may then be an earlier one.
        let (events, progress) = (self.events, (self.is_parsed, agreed));
        let last_token = (0..agreed).rev().find(|&event| events[event].pieces.0 == events[event].pieces.1);
        let holders =
            std::iter::successors(Some(agreed).filter(|&next| next < events.len()), |&event| events[event].parent);
        // A rule with parameters has other kinds for each argument, so the fault may be an earlier child's.
        let under = events.get(agreed).map_or(0..0, |next| next.first..agreed);
        let children = under.filter(|&event| events[event].parent == Some(agreed));
        for event in (last_token.unwrap_or(0)..agreed).rev().chain(holders).chain(children) {
            if self.chosen[event].is_some() {
                continue;
            }
            let shapes = &self.language().shapes;
            for (number, bracket) in shapes.brackets.iter().enumerate() {
                if self.retracted.contains(&(event, number)) || !shapes.yields(bracket.inner, events[event].kind) {
                    continue;
                }
                self.choose(event, Some(number));
                let further = self.run(agreed)?;
                if (self.is_parsed, further) > progress {
                    self.history.push(event);
                    return Ok(true);
                }
                self.choose(event, None);
            }
        }
        Ok(false)
    }

    /// Takes back the last bracket, unless the parser is past it. Its opener may have been read as something else.
    fn retract(&mut self, agreed: usize) -> bool {
        let Some(event) = self.history.pop_if(|event| *event + 1 >= agreed) else { return false };
        self.retracted.extend(self.chosen[event].map(|bracket| (event, bracket)));
        self.choose(event, None);
        true
    }

    /// Says whether it found a way with fewer brackets.
    fn thin(&mut self) -> Result<bool, String> {
        let mut bracketed: Vec<usize> = (0..self.events.len()).filter(|&event| self.chosen[event].is_some()).collect();
        bracketed.sort_by_key(|&event| self.events[event].pieces.0);
        let mut is_thinner = false;
        for (index, &event) in bracketed.iter().enumerate() {
            let Some(bracket) = self.chosen[event] else { continue };
            is_thinner |= self.attempt(&[(event, None)])?;
            if let Some(&next) = bracketed.get(index + 1).filter(|&&next| next > event && self.chosen[event].is_some())
                && let Some(both) = std::iter::successors(Some(next), |&inner| self.events[inner].parent)
                    .find(|&outer| self.events[outer].first <= event)
                    .filter(|&outer| self.chosen[outer].is_none() && self.is_on_edges(outer, event, next))
            {
                is_thinner |= self.attempt(&[(event, None), (next, None), (both, Some(bracket))])?;
            }
        }
        Ok(is_thinner)
    }

    /// A bracket around `outer` can only stand in for those that touch its edges.
    fn is_on_edges(&self, outer: usize, left: usize, right: usize) -> bool {
        let is_token = |event: usize| self.events[event].pieces.0 == self.events[event].pieces.1;
        self.events[outer].first == self.events[left].first && !(right + 1..outer).any(is_token)
    }

    /// Keeps `changes` if the parser then agrees on the whole tree.
    fn attempt(&mut self, changes: &[(usize, Option<usize>)]) -> Result<bool, String> {
        let before: Vec<_> = changes.iter().map(|&(event, _)| (event, self.chosen[event])).collect();
        changes.iter().for_each(|&(event, bracket)| self.choose(event, bracket));
        let holds = self.run(DONE)? == DONE;
        before.iter().filter(|_| !holds).for_each(|&(event, bracket)| self.choose(event, bracket));
        Ok(holds)
    }
}

impl Judge<'_> {
    fn agree(&mut self, kind: Option<Kind>, first: usize) -> Result<(), ParseError> {
        let event = self.events.get(self.agreed);
        require(event.is_some_and(|event| Some(event.kind) == kind && event.first == first))?;
        self.agreed += 1;
        Ok(())
    }
}

fn require(condition: bool) -> Result<(), ParseError> {
    if condition { Ok(()) } else { Err(ParseError::new(ErrorKind::UnexpectedToken, 0..0)) }
}

impl Sink for Judge<'_> {
    type Error = ParseError;

    fn shift(&mut self, token: Token) -> Result<(), ParseError> {
        self.waiting -= 1;
        self.stack.entries.push((self.agreed, token.start == LITERAL));
        if token.start == LITERAL { Ok(()) } else { self.agree(Some(token.kind), self.agreed) }
    }

    fn reduce(&mut self, production: Production, length: usize) -> Result<(), ParseError> {
        let Mirror { entries, unchanged } = &mut self.stack;
        let base = entries.len() - length;
        *unchanged = base.min(*unchanged);
        let first = entries.get(base).map_or(self.agreed, |&(first, _)| first);
        let literals = entries.drain(base..).filter(|&(_, is_literal)| is_literal).count();
        require(literals == self.language.dropped_by(production))?;
        entries.push((first, false));
        self.table.node_kind(production).map_or(Ok(()), |kind| self.agree(self.language.ordinary(kind), first))
    }
}
