//! Patterns, and matching them against trees.

use std::ops::Range;
use std::rc::Rc;

use lrrt::{Node, Step, Tree};
use rustc_hash::FxHashSet;

use super::Language;
use super::ambiguity::{self, is_ambiguity, is_cycle, is_wrapper};
use super::draft::{Draft, Piece, tops};
use super::holes::{Hole, Sort, place};
use super::quotation::Quotation;
use crate::Diagnostics;
use crate::base::OrderedSet;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::list;
use crate::read::model::RuleId;

/// A phrase with holes, such as `if $c:exp then $b:block end`. [`Language::pattern`] makes one.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// One for each of its readings.
    drafts: Vec<Draft>,
    pub(super) holes: Vec<Hole>,
    /// The rules whose phrase it is.
    pub(super) rules: Vec<RuleId>,
    /// The rule that its place must allow.
    position: Option<RuleId>,
    pub(super) fingerprint: u64,
}

/// A node that fits a pattern, and what the holes stand for.
#[derive(Clone, Debug)]
pub struct Match<'a> {
    node: Node<'a>,
    pub(super) bindings: Vec<(&'a str, Vec<Node<'a>>)>,
    /// The matches of the same span in other readings.
    pub(super) twins: Vec<Match<'a>>,
}

impl<'a> Match<'a> {
    /// The node.
    pub fn node(&self) -> Node<'a> {
        self.node
    }

    /// What the hole called `name` stands for: one node or token, or a run of siblings with their separators.
    pub fn get(&self, name: &str) -> Option<&[Node<'a>]> {
        self.holes().find(|&(known, _)| known == name).map(|(_, nodes)| nodes)
    }

    /// Every hole's name and what it stands for, in the pattern's order.
    pub fn holes(&self) -> impl Iterator<Item = (&'a str, &[Node<'a>])> {
        self.bindings.iter().map(|(name, nodes)| (*name, &nodes[..]))
    }
}

impl Pattern {
    /// Whether the hole called `name` takes any number of a list's elements.
    pub fn is_rest(&self, name: &str) -> bool {
        self.holes.iter().any(|hole| hole.name == name && hole.is_rest)
    }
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

    /// Names the place before a sibling. Ambiguities are resolved from the left, so this tells all that follows.
    fn place(&self, at: usize) -> Option<(usize, bool)> {
        let parent = || self.above.as_ref().map(|(above, after)| (above.siblings[after - 1].index(), true));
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

/// One way to go on: at a piece of the pattern, before a sibling.
#[derive(Clone)]
struct Thread<'a> {
    piece: usize,
    level: Rc<Level<'a>>,
    at: usize,
    bound: Vec<(Rc<Level<'a>>, Range<usize>)>,
    /// Where a hole was stopped by an ambiguity that is now resolved.
    resumes: Option<Stop>,
}

/// The sibling at which a hole's phrase starts, and the ambiguity that it runs into.
#[derive(Clone, Copy)]
struct Stop {
    from: usize,
    ambiguity: usize,
}

impl Stop {
    /// Threads that agree on this are taken to go on alike. Otherwise each ambiguity in a list would double the work.
    fn key(self, level: &Level<'_>) -> impl Eq + std::hash::Hash + use<> {
        let taken = &level.siblings[self.from..self.ambiguity];
        (level.place(self.ambiguity), span_of(taken), taken.last().map(|last| last.kind()))
    }
}

fn span_of(siblings: &[Node<'_>]) -> Option<Range<usize>> {
    Some(siblings.first()?.span().start..siblings.last()?.span().end)
}

/// Without layout, and without the separators next to a hole that takes the rest of a list.
fn bare(mut draft: Draft, holes: &[Hole]) -> Draft {
    draft.pieces.retain(|piece| !piece.is_layout());
    let is_rest = |piece: Option<&Piece>| matches!(piece, Some(Piece::Hole(hole)) if holes[*hole].is_rest);
    let is_separator = |piece: &&Piece| matches!(piece, Piece::Separator(..));
    let is_needed = |&(at, piece): &(usize, &Piece)| {
        let (before, after) = draft.pieces.split_at(at);
        let neighbours =
            [before.iter().rfind(|piece| !is_separator(piece)), after.iter().find(|piece| !is_separator(piece))];
        !is_separator(&piece) || !neighbours.into_iter().any(is_rest)
    };
    draft.pieces = draft.pieces.iter().enumerate().filter(is_needed).map(|(_, piece)| piece.clone()).collect();
    draft
}

fn once_for_each_span(mut found: Vec<Match<'_>>) -> Vec<Match<'_>> {
    found.sort_by_cached_key(|found| (found.node.span().start, std::cmp::Reverse(found.node.span().end)));
    let mut distinct: Vec<Match<'_>> = Vec::new();
    for next in found {
        match distinct.last_mut().filter(|last| last.node.span() == next.node.span()) {
            Some(last) => last.twins.push(next),
            None => distinct.push(next),
        }
    }
    distinct
}

impl Language {
    /// Parses a pattern, as whichever rule it can be.
    ///
    /// `$name:rule` and `$name:TOKEN` are holes, `$name:rule...` takes any number of a list's elements, a repeated
    /// `$name` must match an equal tree, and `$$` is a literal `$`.
    pub fn pattern(&self, text: &str) -> Result<Pattern, Diagnostics> {
        self.read_pattern(text, None)
    }

    /// Parses a pattern as a phrase of `rule`. It matches only where that rule can stand.
    pub fn pattern_as(&self, text: &str, rule: &str) -> Result<Pattern, Diagnostics> {
        let id = self.grammar.rule(rule)?;
        if !self.rules.contains(&id) {
            return Err(Diagnostics::plain(format!("`{rule}` is never used, so no input holds its phrases")));
        }
        self.read_pattern(text, Some(id))
    }

    fn read_pattern(&self, text: &str, rule: Option<RuleId>) -> Result<Pattern, Diagnostics> {
        let mut holes = Vec::new();
        let mut quotation = Quotation::new(self, text, &mut holes, true)?;
        let mut readings = quotation.read(&[rule.as_ref().map_or(&self.rules[..], std::slice::from_ref)])?;
        let refuse = |message: String| Diagnostic::error(place(0..quotation.file.text.len()), message);
        // Several trees of one rule are an ambiguity, and the pattern is all of them.
        let mut rules = readings[0].rules.clone();
        rules.retain(|rule| readings.iter().all(|reading| reading.rules.contains(rule)));
        if rules.is_empty() {
            let firsts: OrderedSet<RuleId> = readings.iter().map(|reading| reading.rules[0]).collect();
            let names = firsts.iter().map(|&rule| format!("`{}`", self.sort_name(Sort::Rule(rule))));
            let error = refuse(format!("the pattern could be {}", list(names, "or", 20)));
            return Err(quotation.refuse(error.help("choose one with `--as`")));
        }
        readings.retain(|reading| tops(&reading.draft.pieces).len() == 1);
        if readings.is_empty() {
            return Err(
                quotation.refuse(refuse("the pattern makes no single node".to_owned()).help("add what surrounds it"))
            );
        }
        let drafts: Vec<Draft> = readings.into_iter().map(|reading| bare(reading.draft, &holes)).collect();
        let alone = match (&drafts[0].pieces[..], &holes[..]) {
            ([Piece::Hole(_)], [Hole { sort: Sort::Rule(rule), .. }]) => Some(*rule),
            _ => None,
        };
        Ok(Pattern { drafts, holes, rules, position: rule.or(alone), fingerprint: self.fingerprint })
    }

    /// Every match in `tree`, which was parsed from `text`, by where it starts. One comes before those inside it.
    ///
    /// A [tree with ambiguities](lrrt::Forest::tree_with_ambiguities) is searched in all its readings, and a span that
    /// matches in several comes once.
    pub fn find_all<'a>(&self, pattern: &'a Pattern, tree: &'a Tree<'a>, text: impl AsRef<[u8]>) -> Vec<Match<'a>> {
        // Each parent is a node of the grammar's, and comes with the field of any ambiguity on the way down from it.
        let (mut found, mut parents) = (Vec::new(), Vec::<(Option<Node<'a>>, Option<&str>)>::new());
        let (mut has_ambiguity, mut is_in_cycle) = (false, false);
        for step in tree.root().cursor().walk() {
            let (Step::Enter(node) | Step::Token(node) | Step::Leave(node)) = step;
            is_in_cycle ^= is_cycle(node);
            if matches!(step, Step::Leave(_)) {
                parents.pop();
                continue;
            }
            let (parent, inherited) = parents.last().copied().unwrap_or_default();
            let field = || node.field_name().or(inherited);
            if is_wrapper(node) || is_in_cycle {
                has_ambiguity = true;
                parents.push((parent, field()));
                continue;
            }
            let is_in_place = |_: &Match<'_>| {
                parent.zip(pattern.position).is_none_or(|(parent, rule)| self.shapes.may_hold(parent, field(), rule))
            };
            found.extend(self.matches(pattern, node, &text).filter(is_in_place));
            parents.extend((!node.is_token()).then_some((Some(node), None)));
        }
        if has_ambiguity { once_for_each_span(found) } else { found }
    }

    /// Matches one node, whatever its layout, comments and `%bracket`s. Where holes could divide a list in several
    /// ways, the earlier takes as little as it can. A tree of another grammar never matches.
    pub fn matches<'a>(&self, pattern: &'a Pattern, node: Node<'a>, text: impl AsRef<[u8]>) -> Option<Match<'a>> {
        pattern.drafts.iter().find_map(|draft| self.matches_as(pattern, draft, node, text.as_ref()))
    }

    fn matches_as<'a>(&self, pattern: &'a Pattern, draft: &Draft, node: Node<'a>, text: &[u8]) -> Option<Match<'a>> {
        let pieces = &draft.pieces;
        let is_other_kind =
            matches!(pieces[0], Piece::Enter(kind) if kind != self.shapes.usual(node.kind())) && !is_ambiguity(node);
        if is_other_kind || [pattern.fingerprint, node.tree().table().fingerprint()] != [self.fingerprint; 2] {
            return None;
        }
        let has_repeats = pieces.iter().filter(|piece| matches!(piece, Piece::Hole(_))).count() > pattern.holes.len();
        let level = Rc::new(Level { siblings: vec![node], above: None });
        let (mut threads, mut tried) =
            (vec![Thread { piece: 0, level, at: 0, bound: Vec::new(), resumes: None }], FxHashSet::default());
        let mut stops = FxHashSet::default();
        while let Some(Thread { piece, level, at, bound, resumes }) = threads.pop() {
            let next = level.siblings.get(at).copied();
            let go_on = |level, at, bound| Thread { piece: piece + 1, level, at, bound, resumes: None };
            let again = |level, resumes| Thread { piece, level, at, bound: bound.clone(), resumes };
            match pieces.get(piece) {
                other if !matches!(other, Some(Piece::Hole(_))) && next.is_some_and(is_ambiguity) => {
                    threads.extend(level.resolved(at).map(|level| again(level, None)));
                }
                None if next.is_none() => {
                    let runs = bound.into_iter().map(|(level, run)| level.siblings[run].to_vec());
                    return Some(Match {
                        node,
                        bindings: pattern.holes.iter().map(|hole| &*hole.name).zip(runs).collect(),
                        twins: Vec::new(),
                    });
                }
                Some(&Piece::Enter(kind)) if next.is_some_and(|next| self.shapes.usual(next.kind()) == kind) => {
                    let inner =
                        Level { siblings: level.siblings[at].children().collect(), above: Some((level, at + 1)) };
                    threads.push(go_on(Rc::new(inner), 0, bound));
                }
                Some(Piece::Leave(_)) if next.is_none() => {
                    threads.extend(level.above.clone().map(|(level, at)| go_on(level, at, bound)))
                }
                Some(Piece::Token(kind, range) | Piece::Separator(kind, range))
                    if next.is_some_and(|next| {
                        next.kind() == *kind && self.is_spelled(next, text, &draft.text[range.clone()])
                    }) =>
                {
                    threads.push(go_on(level, at + 1, bound));
                }
                // Without repeated names, what is bound cannot matter, so each place is tried once.
                Some(&Piece::Hole(hole))
                    if has_repeats || resumes.is_some() || tried.insert((piece, level.place(at))) =>
                {
                    let (runs, stopped) = self.runs(&pattern.holes[hole], &level.siblings, at, resumes);
                    for stop in stopped {
                        let repeatable = bound
                            .iter()
                            .map(|(level, run)| &level.siblings[run.clone()])
                            .chain([&level.siblings[at..]]);
                        if stops.insert((
                            piece,
                            stop.key(&level),
                            Vec::from_iter(repeatable.filter(|_| has_repeats).map(span_of)),
                        )) {
                            threads.extend(level.resolved(stop.ambiguity).map(|level| again(level, Some(stop))));
                        }
                    }
                    for (run, end) in runs.into_iter().rev() {
                        let mut bound = bound.clone();
                        match bound.get(hole) {
                            Some((earlier, was))
                                if !self.are_equal(
                                    &earlier.siblings[was.clone()],
                                    &level.siblings[run.clone()],
                                    text,
                                ) =>
                            {
                                continue;
                            }
                            Some(_) => {}
                            None => bound.push((level.clone(), run)),
                        }
                        threads.push(go_on(level.clone(), end, bound));
                    }
                }
                _ => {}
            }
        }
        None
    }

    /// The runs of siblings from `at` that `hole` can take, each with where matching goes on; and the ambiguities that
    /// keep it from taking more. If it `resumes`, the runs that end before that ambiguity have been given.
    fn runs(
        &self,
        hole: &Hole,
        siblings: &[Node<'_>],
        at: usize,
        resumes: Option<Stop>,
    ) -> (Vec<(Range<usize>, usize)>, Vec<Stop>) {
        let (mut runs, mut stops) = (Vec::new(), Vec::new());
        let mut ends = |from: usize| -> Vec<usize> {
            let mut kinds = siblings.iter().enumerate().skip(from).map(|(index, &next)| {
                stops.extend(is_ambiguity(next).then_some(Stop { from, ambiguity: index }));
                next.kind()
            });
            match hole.sort {
                Sort::Token(kind) => Vec::from_iter((kinds.next() == Some(kind)).then_some(from + 1)),
                Sort::Rule(rule) => self.shapes.lengths(rule, kinds).iter().map(|length| from + length).collect(),
            }
        };
        if hole.is_rest {
            let past_separators =
                |from: usize| from + siblings[from..].iter().take_while(|next| next.is_separator()).count();
            let start = past_separators(at);
            let first = resumes.map_or(start, |stop| {
                let separators = siblings[..stop.from].iter().rev().take_while(|last| last.is_separator()).count();
                start.max(stop.from - separators)
            });
            let mut pending = std::collections::BTreeSet::from([first]);
            while let Some(end) = pending.pop_first() {
                let next = past_separators(end);
                runs.push((start..end, next));
                pending.extend(ends(next).into_iter().filter(|&further| further > next));
            }
        } else {
            runs.extend(ends(at).into_iter().map(|end| (at..end, end)));
        }
        runs.retain(|&(_, next)| resumes.is_none_or(|stop| next >= stop.ambiguity));
        (runs, stops)
    }

    /// A literal is the same in any case, and a `NEWLINE` with any line end.
    fn is_spelled(&self, token: Node<'_>, text: &[u8], spelling: &[u8]) -> bool {
        self.grammar.model.tokens[crate::read::model::TokenId(token.kind().0)].literal().is_some()
            || self.is_offside(token.kind())
            || token.bytes(text) == spelling
    }

    fn are_equal(&self, ones: &[Node<'_>], others: &[Node<'_>], text: &[u8]) -> bool {
        let is_same = |steps| match steps {
            (Step::Token(one), Step::Token(other)) => {
                one.kind() == other.kind() && self.is_spelled(one, text, other.bytes(text))
            }
            (Step::Enter(one), Step::Enter(other)) => self.shapes.usual(one.kind()) == self.shapes.usual(other.kind()),
            (one, other) => matches!((one, other), (Step::Leave(_), Step::Leave(_))),
        };
        ones.len() == others.len()
            && ones.iter().zip(others).all(|(one, other)| one.cursor().walk().zip(other.cursor().walk()).all(is_same))
    }
}
