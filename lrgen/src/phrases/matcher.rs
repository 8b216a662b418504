//! Matches one reading of a pattern against a node.
//!
//! It is a depth-first search in which no step is tried twice at one place. A rest takes one element at a time, so a
//! list costs linear time however many rests divide it.

use std::ops::Range;
use std::rc::Rc;

use lrrt::{Kind, Node, Step};
use rustc_hash::FxHashSet;

use super::Language;
use super::ambiguity::{self, is_ambiguity};
use super::draft::Piece;
use super::holes::{Hole, Sort};
use super::outline::Outline;
use crate::base::Few;
use crate::read::model::RuleId;

/// For each piece of a pattern, the nodes that it stands for. The end of a node has none.
pub(super) type Parts<'a> = Vec<Vec<Node<'a>>>;

#[derive(Clone, Debug)]
pub(super) struct Matcher {
    pub(super) outline: Outline,
    /// For each hole, the first piece that it is.
    pub(super) first_uses: Vec<usize>,
    takers: Vec<Taker>,
    /// The last piece that repeats a hole, or zero.
    last_repeat: usize,
}

/// What a hole takes.
#[derive(Clone, Debug, Default)]
struct Taker {
    kinds: FxHashSet<Kind>,
    /// The rules whose phrases may be several siblings, or none.
    runs: Vec<RuleId>,
    is_rest: bool,
    is_repeated: bool,
}

/// A list of siblings, and the place after their parent.
struct Level<'a> {
    siblings: Vec<Node<'a>>,
    above: Option<(Rc<Level<'a>>, usize)>,
}

impl<'a> Level<'a> {
    /// The same list with each reading of the ambiguity at `at` in its place, the last first.
    fn resolved(&self, at: usize) -> impl Iterator<Item = Rc<Level<'a>>> {
        ambiguity::readings(self.siblings[at]).rev().map(move |reading| {
            let siblings = [&self.siblings[..at], &reading, &self.siblings[at + 1..]].concat();
            Rc::new(Level { siblings, above: self.above.clone() })
        })
    }

    fn parent(&self) -> Option<Node<'a>> {
        self.above.as_ref().map(|(above, after)| above.siblings[after - 1])
    }

    /// Names the place before a sibling. Ambiguities are resolved from the left, so this tells all that follows.
    fn place(&self, at: usize) -> Place {
        let parent = || self.parent().map(|parent| (parent.index(), true));
        self.siblings.get(at).map(|next| (next.index(), false)).or_else(parent)
    }
}

impl Drop for Level<'_> {
    /// A pattern may be as deep as a tree, so this must not recurse.
    fn drop(&mut self) {
        let mut above = self.above.take();
        while let Some(mut level) = above.and_then(|(level, _)| Rc::into_inner(level)) {
            above = level.above.take();
        }
    }
}

type Place = Option<(usize, bool)>;

/// What a piece has taken, and the index of what the piece before it took.
struct Taken<'a> {
    piece: usize,
    level: Rc<Level<'a>>,
    run: Range<usize>,
    before: Option<usize>,
}

/// One way to go on: at a step of the pattern, before a sibling.
#[derive(Clone)]
struct Thread<'a> {
    step: usize,
    level: Rc<Level<'a>>,
    at: usize,
    trail: Option<usize>,
    /// The last first use of a hole that is repeated, in the trail. Threads that differ in it may end differently.
    era: Option<usize>,
    /// The elements that a rest has so far.
    run: Option<Range<usize>>,
    /// The index of an ambiguity that stopped a hole and is now resolved. Shorter phrases have been tried.
    resumes: Option<usize>,
}

/// A step, the era, and where a repeated rest starts.
type Stage = (usize, Option<usize>, Option<usize>);

/// Where the siblings that a hole has gone over start, and the kind of the last.
type Passed = (usize, Kind);

struct Search<'m, 'a> {
    matcher: &'m Matcher,
    language: &'m Language,
    text: &'m [u8],
    threads: Vec<Thread<'a>>,
    trails: Vec<Taken<'a>>,
    tried: FxHashSet<(Stage, Place)>,
    /// Threads that come to one ambiguity over the same text are taken to go on alike. Otherwise each ambiguity in a
    /// list would double the work.
    stopped: FxHashSet<(Stage, Place, Option<Passed>)>,
}

impl Matcher {
    pub(super) fn new(language: &Language, outline: Outline, holes: &[Hole]) -> Self {
        let taker = |hole: &Hole| {
            let mut taker = Taker { is_rest: hole.is_rest, ..Taker::default() };
            for &sort in [&hole.sort].into_iter().chain(&hole.others) {
                match sort {
                    Sort::Token(kind) => _ = taker.kinds.insert(kind),
                    Sort::Rule(rule) => match language.shapes.singles(rule) {
                        Some(kinds) => taker.kinds.extend(kinds),
                        None => taker.runs.push(rule),
                    },
                }
            }
            taker
        };
        let (mut takers, mut first_uses, mut last_repeat) =
            (Vec::from_iter(holes.iter().map(taker)), vec![usize::MAX; holes.len()], 0);
        for (at, piece) in outline.draft.pieces.iter().enumerate() {
            match *piece {
                Piece::Hole(hole) if first_uses[hole] > at => first_uses[hole] = at,
                Piece::Hole(hole) => (takers[hole].is_repeated, last_repeat) = (true, at),
                _ => {}
            }
        }
        Matcher { outline, first_uses, takers, last_repeat }
    }

    /// A quick test, which most nodes fail.
    pub(super) fn may_fit(&self, language: &Language, node: Node<'_>) -> bool {
        match self.outline.draft.pieces[self.outline.steps[0]] {
            Piece::Enter(kind) => kind == language.shapes.usual(node.kind()) || is_ambiguity(node),
            _ => true,
        }
    }

    pub(super) fn run<'a>(&self, language: &Language, node: Node<'a>, text: &[u8]) -> Option<Parts<'a>> {
        let level = Rc::new(Level { siblings: vec![node], above: None });
        let threads = vec![Thread { step: 0, level, at: 0, trail: None, era: None, run: None, resumes: None }];
        let (trails, tried, stopped) = Default::default();
        let mut search = Search { matcher: self, language, text, threads, trails, tried, stopped };
        while let Some(thread) = search.threads.pop() {
            if thread.step == self.outline.steps.len() && thread.at == thread.level.siblings.len() {
                let mut parts = vec![Vec::new(); self.outline.draft.pieces.len()];
                for taken in search.trail(&thread) {
                    parts[taken.piece] = taken.level.siblings[taken.run.clone()].to_vec();
                }
                return Some(parts);
            }
            search.advance(thread);
        }
        None
    }
}

impl<'a> Search<'_, 'a> {
    fn trail(&self, thread: &Thread<'a>) -> impl Iterator<Item = &Taken<'a>> {
        std::iter::successors(thread.trail, |&index| self.trails[index].before).map(|index| &self.trails[index])
    }

    /// The thread at its next step, once this one has taken `run`.
    fn taking(&mut self, thread: Thread<'a>, run: Range<usize>, at: usize) -> Thread<'a> {
        let piece = self.matcher.outline.steps[thread.step];
        self.trails.push(Taken { piece, level: Rc::clone(&thread.level), run, before: thread.trail });
        Thread { step: thread.step + 1, at, trail: Some(self.trails.len() - 1), run: None, resumes: None, ..thread }
    }

    fn advance(&mut self, thread: Thread<'a>) {
        let (Outline { draft, steps, .. }, at) = (&self.matcher.outline, thread.at);
        let (piece, next) =
            (steps.get(thread.step).map(|&piece| &draft.pieces[piece]), thread.level.siblings.get(at).copied());
        if let Some(&Piece::Hole(hole)) = piece {
            return self.advance_hole(hole, thread);
        }
        if next.is_some_and(is_ambiguity) {
            return self.threads.extend(thread.level.resolved(at).map(|level| Thread { level, ..thread.clone() }));
        }
        if self.is_last_separator(&thread.level, at) {
            self.threads.push(Thread { at: at + 1, ..thread.clone() });
        }
        let onward = match (piece, next) {
            (Some(&Piece::Enter(kind)), Some(next)) if self.language.shapes.usual(next.kind()) == kind => {
                let inner =
                    Level { siblings: next.children().collect(), above: Some((Rc::clone(&thread.level), at + 1)) };
                Some(Thread { level: Rc::new(inner), ..self.taking(thread, at..at + 1, 0) })
            }
            (Some(Piece::Leave(_)), None) => {
                thread.level.above.clone().map(|(level, at)| Thread { step: thread.step + 1, level, at, ..thread })
            }
            (Some(Piece::Token(kind, range) | Piece::Separator(kind, range)), Some(next))
                if next.kind() == *kind && self.is_spelled(next, &draft.text[range.clone()]) =>
            {
                Some(self.taking(thread, at..at + 1, at + 1))
            }
            _ => None,
        };
        self.threads.extend(onward);
    }

    fn is_loose(&self, level: &Level<'_>, token: Node<'_>) -> bool {
        token.is_token()
            && level.parent().is_some_and(|parent| self.language.shapes.is_loose(parent.kind(), token.kind()))
    }

    fn is_last_separator(&self, level: &Level<'_>, at: usize) -> bool {
        let Some(&token) = level.siblings.get(at).filter(|token| at > 0 && !token.is_separator()) else { return false };
        self.is_loose(level, token)
            && level.siblings.get(at + 1).is_none_or(|next| self.language.may_close_list(token.kind(), next.kind()))
    }

    fn advance_hole(&mut self, hole: usize, mut thread: Thread<'a>) {
        let (taker, level) = (&self.matcher.takers[hole], Rc::clone(&thread.level));
        if taker.is_rest {
            let is_between = |next: &&Node<'_>| next.is_separator() || self.is_loose(&level, **next);
            thread.at += level.siblings[thread.at..].iter().take_while(is_between).count();
        }
        let (at, piece) = (thread.at, self.matcher.outline.steps[thread.step]);
        let start = thread.run.as_ref().filter(|_| taker.is_repeated).map(|run| level.siblings[run.start].index());
        let stage = (thread.step, thread.era.filter(|_| piece <= self.matcher.last_repeat), start);
        if thread.resumes.is_none() && !self.tried.insert((stage, level.place(at))) {
            return;
        }
        let (mut ends, ambiguities) = self.ends(taker, &level.siblings, at);
        for ambiguity in ambiguities {
            let over = level.siblings[at..ambiguity].last().map(|last| (level.siblings[at].span().start, last.kind()));
            if self.stopped.insert((stage, level.place(ambiguity), over)) {
                let resumes = (ambiguity > at).then_some(ambiguity);
                self.threads.extend(level.resolved(ambiguity).map(|level| Thread { level, resumes, ..thread.clone() }));
            }
        }
        ends.retain(|&mut end| thread.resumes.is_none_or(|ambiguity| end >= ambiguity));
        for end in ends.into_iter().rev() {
            if !taker.is_rest {
                self.bind(hole, thread.clone(), at..end, end);
            } else if end > at {
                let run = Some(thread.run.as_ref().map_or(at, |run| run.start)..end);
                self.threads.push(Thread { at: end, run, resumes: None, ..thread.clone() });
            }
        }
        if taker.is_rest && thread.resumes.is_none() {
            let run = thread.run.clone().unwrap_or(at..at);
            self.bind(hole, thread, run, at);
        }
    }

    /// Where one phrase from `at` can end, in order; and the ambiguities that keep it from going further.
    fn ends(&self, taker: &Taker, siblings: &[Node<'_>], at: usize) -> (Few<usize>, Few<usize>) {
        let (shapes, mut ends, mut ambiguities) = (&self.language.shapes, Few::new(), Few::new());
        if let Some(&next) = siblings.get(at) {
            ends.extend(taker.kinds.contains(&shapes.usual(next.kind())).then_some(at + 1));
            ambiguities.extend(is_ambiguity(next).then_some(at));
        }
        for &rule in &taker.runs {
            let kinds = siblings.iter().enumerate().skip(at).map(|(index, &next)| {
                ambiguities.extend(is_ambiguity(next).then_some(index));
                next.kind()
            });
            ends.extend(shapes.lengths(rule, kinds).iter().map(|length| at + length));
        }
        ends.sort_unstable();
        ends.dedup();
        (ends, ambiguities)
    }

    fn bind(&mut self, hole: usize, thread: Thread<'a>, run: Range<usize>, at: usize) {
        let (first, own) = (self.matcher.first_uses[hole], &thread.level.siblings[run.clone()]);
        let is_first = first == self.matcher.outline.steps[thread.step];
        let differs = |earlier: &Taken<'_>| {
            earlier.piece == first && !self.are_equal(&earlier.level.siblings[earlier.run.clone()], own)
        };
        if is_first || !self.trail(&thread).any(differs) {
            let mut onward = self.taking(thread, run, at);
            if is_first && self.matcher.takers[hole].is_repeated {
                onward.era = onward.trail;
            }
            self.threads.push(onward);
        }
    }

    /// A literal is the same in any case, and a `NEWLINE` with any line end.
    fn is_spelled(&self, token: Node<'_>, spelling: &[u8]) -> bool {
        self.language.is_literal(token.kind())
            || self.language.is_offside(token.kind())
            || token.bytes(self.text) == spelling
    }

    fn are_equal(&self, ones: &[Node<'_>], others: &[Node<'_>]) -> bool {
        let shapes = &self.language.shapes;
        let is_same = |steps| match steps {
            (Step::Token(one), Step::Token(other)) => {
                one.kind() == other.kind() && self.is_spelled(one, other.bytes(self.text))
            }
            (Step::Enter(one), Step::Enter(other)) => shapes.usual(one.kind()) == shapes.usual(other.kind()),
            (one, other) => matches!((one, other), (Step::Leave(_), Step::Leave(_))),
        };
        ones.len() == others.len()
            && ones.iter().zip(others).all(|(&one, &other)| self.counted(one).zip(self.counted(other)).all(is_same))
    }

    /// A walk of `node` without the last separators.
    fn counted<'n>(&self, node: Node<'n>) -> impl Iterator<Item = Step<'n>> {
        let (mut steps, mut parents) = (node.cursor().walk().peekable(), Vec::new());
        std::iter::from_fn(move || {
            loop {
                let step = steps.next()?;
                match step {
                    Step::Enter(node) => parents.push(node.kind()),
                    Step::Leave(_) => _ = parents.pop(),
                    Step::Token(token) => {
                        let is_loose =
                            parents.last().is_some_and(|&parent| self.language.shapes.is_loose(parent, token.kind()));
                        let is_last = match steps.peek() {
                            Some(Step::Token(next)) => self.language.may_close_list(token.kind(), next.kind()),
                            other => matches!(other, Some(Step::Leave(_))),
                        };
                        if is_loose && is_last && !token.is_separator() {
                            continue;
                        }
                    }
                }
                return Some(step);
            }
        })
    }
}
