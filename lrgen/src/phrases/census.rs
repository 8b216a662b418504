//! What a general parser makes of a draft's tokens: the nodes of all its trees, by the tokens that they cover.

use std::ops::Range;

use lrrt::{Forest, ForestBuilder, Kind, Parser, Symbol, Token};
use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::{Language, restrictions};

/// Tokens are counted without the literals of brackets.
pub(super) struct Census {
    nodes: FxHashSet<(Kind, Range<usize>)>,
    /// For each place between tokens: the furthest end of a node that starts there, and the earliest start of one that
    /// ends there.
    furthest: Vec<usize>,
    earliest: Vec<usize>,
    pub(super) readings: usize,
}

impl Census {
    /// Each token comes with whether it is a bracket's literal. The error is the count of those before the refused one.
    pub(super) fn take(
        language: &Language,
        mut parser: Parser<'_>,
        tokens: &[(Kind, bool)],
        most_readings: usize,
    ) -> Result<Self, usize> {
        let (mut builder, mut before) = (ForestBuilder::new(parser.table()), vec![0]);
        for (at, &(kind, is_literal)) in tokens.iter().enumerate() {
            parser.push(Token::new(kind, at..at + 1), &mut builder).map_err(|_| before[at])?;
            before.push(before[at] + usize::from(!is_literal));
        }
        let count = before[tokens.len()];
        parser.finish(tokens.len(), &mut builder).map_err(|_| count)?;
        let forest = builder.finish().ok_or(count)?;
        Ok(Self::of(language, &forest, count, &|at| Some(before[at]), &mut |span| tokens[span.start].1, most_readings))
    }

    /// As [`take`](Self::take) for a scannerless parser, which is given the text of `draft`.
    pub(super) fn read(
        language: &Language,
        mut parser: Parser<'_>,
        draft: &Draft,
        most_readings: usize,
    ) -> Result<Self, usize> {
        let pieces = Vec::from_iter(draft.pieces.iter().filter(|piece| piece.token().is_some()));
        let mut tokens = Vec::from_iter(pieces.iter().filter_map(|piece| piece.token()));
        let text = restrictions::join(&language.grammar.model, &draft.text, &mut tokens);
        let mut before = vec![0];
        pieces.iter().for_each(|piece| before.push(before[before.len() - 1] + usize::from(!piece.is_layout())));
        let ended = |offset: usize| tokens.partition_point(|(_, span)| span.end <= offset);
        let forest = parser.parse_forest(&text).map_err(|error| before[ended(error.span().start)])?;
        let place = |offset: usize| {
            let next = ended(offset);
            tokens.get(next).is_none_or(|(_, span)| offset <= span.start).then_some(before[next])
        };
        let mut is_found = Vec::from_iter(tokens.iter().map(|(kind, _)| !language.is_scanned(*kind)));
        let mut is_literal = |span: Range<usize>| {
            let at = ended(span.start);
            let is_intended = tokens.get(at).is_some_and(|(_, intended)| *intended == span);
            if is_intended {
                is_found[at] = true;
            }
            is_intended && pieces[at].is_layout()
        };
        let census = Self::of(language, &forest, before[tokens.len()], &place, &mut is_literal, most_readings);
        is_found.iter().position(|is_found| !is_found).map_or(Ok(census), |lost| Err(before[lost]))
    }

    /// `place` gives the count of tokens before an offset, unless that is inside one.
    fn of(
        language: &Language,
        forest: &Forest<'_>,
        count: usize,
        place: &dyn Fn(usize) -> Option<usize>,
        is_literal: &mut dyn FnMut(Range<usize>) -> bool,
        most_readings: usize,
    ) -> Self {
        let places = Vec::from_iter(0..=count);
        let mut census =
            Census { nodes: FxHashSet::default(), furthest: places.clone(), earliest: places, readings: 0 };
        let (mut pending, mut is_seen) = (vec![forest.root()], vec![false; forest.node_count()]);
        while let Some(phrase) = pending.pop() {
            let Some((start, end)) = place(phrase.span().start).zip(place(phrase.span().end)) else { continue };
            for reading in phrase.readings().take(most_readings.saturating_sub(census.readings)) {
                census.readings += 1;
                let mut literals = 0;
                for child in reading.children() {
                    match child {
                        Symbol::Token(token) => literals += usize::from(is_literal(token.span())),
                        Symbol::Phrase(inner) if std::mem::replace(&mut is_seen[inner.index()], true) => {}
                        Symbol::Phrase(inner) => pending.push(inner),
                    }
                }
                let has_its_brackets = literals == language.dropped_by(reading.production());
                if let Some(kind) = reading.kind().and_then(|kind| language.ordinary(kind)).filter(|_| has_its_brackets)
                {
                    census.nodes.insert((kind, start..end));
                    census.furthest[start] = census.furthest[start].max(end);
                    census.earliest[end] = census.earliest[end].min(start);
                }
            }
        }
        census
    }

    pub(super) fn has(&self, kind: Kind, tokens: Range<usize>) -> bool {
        self.nodes.contains(&(kind, tokens))
    }

    /// Whether some tree has a node with only some of these tokens, and others.
    pub(super) fn splits(&self, Range { start, end }: Range<usize>) -> bool {
        (start + 1..end).any(|inside| self.furthest[inside] > end || self.earliest[inside] < start)
    }
}
