//! What a general parser makes of a draft's tokens: the nodes of all its trees, by the tokens that they cover.

use std::ops::Range;

use lrrt::{ForestBuilder, Kind, Parser, Symbol, Token};
use rustc_hash::FxHashSet;

use super::Language;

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
        let (forest, places) = (builder.finish().ok_or(count)?, Vec::from_iter(0..=count));
        let mut census =
            Census { nodes: FxHashSet::default(), furthest: places.clone(), earliest: places, readings: 0 };
        let (mut pending, mut is_seen) = (vec![forest.root()], vec![false; forest.node_count()]);
        while let Some(phrase) = pending.pop() {
            let (start, end) = (before[phrase.span().start], before[phrase.span().end]);
            for reading in phrase.readings().take(most_readings.saturating_sub(census.readings)) {
                census.readings += 1;
                let mut literals = 0;
                for child in reading.children() {
                    match child {
                        Symbol::Token(token) => literals += usize::from(tokens[token.start].1),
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
        Ok(census)
    }

    pub(super) fn has(&self, kind: Kind, tokens: Range<usize>) -> bool {
        self.nodes.contains(&(kind, tokens))
    }

    /// Whether some tree has a node with only some of these tokens, and others.
    pub(super) fn splits(&self, Range { start, end }: Range<usize>) -> bool {
        (start + 1..end).any(|inside| self.furthest[inside] > end || self.earliest[inside] < start)
    }
}
