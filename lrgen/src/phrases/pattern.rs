//! Patterns, their matches, and the search of a whole tree.

use lrrt::{Node, Step, Tree, Typed};

use super::ambiguity::{is_cycle, is_wrapper};
use super::draft::{Piece, tops};
use super::holes::{Hole, Sort, WILDCARD, place};
use super::matcher::{Matcher, Parts};
use super::outline::Outline;
use super::quotation::{Quotation, Reading};
use super::{Language, typing};
use crate::Diagnostics;
use crate::base::OrderedSet;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::list;
use crate::read::model::RuleId;

/// A phrase with holes, such as `if $c then $b:block end`. [`Language::pattern`] makes one.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// One for each of its readings.
    pub(super) matchers: Vec<Matcher>,
    pub(super) holes: Vec<Hole>,
    /// The rules whose phrase it is. A lone token's hole may have none.
    pub(super) rules: Vec<RuleId>,
    /// The rule that its place must allow.
    position: Option<RuleId>,
    pub(super) own_type: Option<String>,
    pub(super) fingerprint: u64,
}

/// A node that fits a pattern, and what the holes stand for.
#[derive(Clone, Debug)]
pub struct Match<'a> {
    node: Node<'a>,
    pub(super) pattern: &'a Pattern,
    /// Which of the pattern's readings it fits.
    reading: usize,
    pub(super) parts: Parts<'a>,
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

    /// Every hole's name and what it stands for, in the pattern's order. A `$_` is left out.
    pub fn holes(&self) -> impl Iterator<Item = (&'a str, &[Node<'a>])> {
        self.taken().map(|(hole, nodes)| (&*hole.name, nodes)).filter(|&(name, _)| name != WILDCARD)
    }

    pub(super) fn outline(&self) -> &'a Outline {
        &self.pattern.matchers[self.reading].outline
    }

    fn taken(&self) -> impl Iterator<Item = (&'a Hole, &[Node<'a>])> {
        let first_uses = &self.pattern.matchers[self.reading].first_uses;
        self.pattern.holes.iter().zip(first_uses).map(|(hole, &piece)| (hole, &self.parts[piece][..]))
    }
}

impl Pattern {
    /// Whether the hole called `name` takes any number of a list's elements.
    pub fn is_rest(&self, name: &str) -> bool {
        self.holes.iter().any(|hole| hole.name == name && hole.is_rest)
    }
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
    /// `$name:rule` and `$name:TOKEN` are holes, and `$name` is one for the widest phrase that can stand in its place.
    /// With `...` after it, a hole takes any number of a list's elements. A repeated `$name` must match an equal tree,
    /// but for `$_`. `$$` is a literal `$`.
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
        let (mut quotation, starts) =
            (Quotation::new(self, text, None)?, rule.as_ref().map_or(&self.rules[..], std::slice::from_ref));
        quotation.fill_open_holes(starts)?;
        let lone = quotation.lone_token().filter(|_| rule.is_none() && !quotation.holes.is_empty());
        let (readings, rules) = match (self.read_as_node(&mut quotation, starts), lone) {
            (Err(_), Some(draft)) => {
                (vec![Reading { draft, rules: Vec::new(), types: Default::default() }], Vec::new())
            }
            (read, _) => read?,
        };
        let (mut holes, types) = (quotation.holes, readings[0].types.clone());
        holes.iter_mut().zip(types.of_holes).for_each(|(hole, inferred)| hole.known_type = inferred);
        let matcher = |reading: Reading| Matcher::new(self, Outline::new(self, reading.draft, &holes), &holes);
        let matchers = Vec::from_iter(readings.into_iter().map(matcher));
        let Outline { draft, steps, .. } = &matchers[0].outline;
        let alone = match (&steps[..], &holes[..]) {
            (&[only], [Hole { sort: Sort::Rule(rule), .. }]) if draft.pieces[only] == Piece::Hole(0) => Some(*rule),
            _ => None,
        };
        let (position, own_type) = (rule.or(alone), types.whole);
        Ok(Pattern { matchers, holes, rules, position, own_type, fingerprint: self.fingerprint })
    }

    /// The readings that are one node, and the rules that have them all.
    fn read_as_node(
        &self,
        quotation: &mut Quotation<'_>,
        starts: &[RuleId],
    ) -> Result<(Vec<Reading>, Vec<RuleId>), Diagnostics> {
        let mut readings = quotation.read(&[starts])?;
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
        let has_every_hole = |pieces: &[Piece]| {
            pieces.iter().filter(|piece| matches!(piece, Piece::Hole(_))).count() == quotation.uses.len()
        };
        readings.retain(|reading| tops(&reading.draft.pieces).len() == 1 && has_every_hole(&reading.draft.pieces));
        if readings.is_empty() {
            return Err(
                quotation.refuse(refuse("the pattern makes no single node".to_owned()).help("add what surrounds it"))
            );
        }
        Ok((readings, rules))
    }

    /// Every match in `tree`, which was parsed from `text`, by where it starts. One comes before those inside it.
    ///
    /// A [tree with ambiguities](lrrt::Forest::tree_with_ambiguities) is searched in all its readings, and a span that
    /// matches in several comes once.
    pub fn find_all<'a>(&self, pattern: &'a Pattern, tree: &'a Tree<'a>, text: impl AsRef<[u8]>) -> Vec<Match<'a>> {
        if tree.table().forest_kinds().is_none() && pattern.position.is_none() {
            let mut found =
                Vec::from_iter(tree.postorder().rev().filter_map(|node| self.matches(pattern, node, &text)));
            // Outer nodes have come first, and stay so.
            found.sort_by_cached_key(|found| found.node.span().start);
            if found.iter().all(|found| !found.node.span().is_empty()) {
                return found;
            }
        }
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

    /// As [`find_all`](Self::find_all), less the matches in which a hole has not the type that was written for it.
    pub fn find_typed<'a>(
        &self,
        pattern: &'a Pattern,
        typed: &'a Typed<'_, 'a>,
        text: impl AsRef<[u8]>,
    ) -> Vec<Match<'a>> {
        let mut found = self.find_all(pattern, typed.tree(), text);
        found.retain(|found| {
            let written = found.taken().filter_map(|(hole, nodes)| Some((hole.written_type.as_ref()?, nodes)));
            typing::fits(typed, written.flat_map(|(written, nodes)| nodes.iter().map(move |&node| (written, node))))
        });
        found
    }

    /// Matches one node, whatever its layout, comments, `%bracket`s and optional last separators. Where holes could
    /// divide a list in several ways, the earlier takes as little as it can. A tree of another grammar never matches.
    pub fn matches<'a>(&self, pattern: &'a Pattern, node: Node<'a>, text: impl AsRef<[u8]>) -> Option<Match<'a>> {
        pattern.matchers.iter().enumerate().filter(|(_, matcher)| matcher.may_fit(self, node)).find_map(
            |(reading, matcher)| {
                let is_own = [pattern.fingerprint, node.tree().table().fingerprint()] == [self.fingerprint; 2];
                let parts = is_own.then(|| matcher.run(self, node, text.as_ref()))??;
                Some(Match { node, pattern, reading, parts, twins: Vec::new() })
            },
        )
    }
}
