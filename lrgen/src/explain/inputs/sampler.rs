//! Makes short sentences at random, in which a given production is followed by a given token.

use fastrand::Rng;

use super::shortest::Shortest;
use crate::base::ids::IdVec;
use crate::lower::bnf::analysis::{self, Firsts};
use crate::lower::bnf::{Bnf, NonterminalId, ProductionId, Symbol, TokenSet};
use crate::read::model::TokenId;

/// How many choices one sentence may take. It also bounds the recursion.
const FUEL: usize = 200;
/// How many of them may be other than the shortest.
const MOST_DETOURS: usize = 8;

/// A nonterminal's place in a production.
#[derive(Clone, Copy)]
struct Use {
    production: ProductionId,
    position: usize,
}

pub(crate) struct Sampler<'a> {
    bnf: &'a Bnf,
    shortest: &'a Shortest<'a>,
    firsts: Firsts,
    follows: IdVec<NonterminalId, TokenSet>,
    uses: IdVec<NonterminalId, Vec<Use>>,
    /// The use that is fewest steps from a start.
    nearest: IdVec<NonterminalId, Option<Use>>,
    /// Always seeded alike, so that the output is repeatable.
    rng: Rng,
    fuel: usize,
    detours: usize,
}

/// Sentences of the first start symbol: one for each production, and then a second round. None has `avoided`.
pub(crate) fn sentences(bnf: &Bnf, avoided: Option<TokenId>) -> Vec<Vec<TokenId>> {
    let shortest = Shortest::new(bnf, avoided);
    let mut sampler = Sampler::new(bnf, &shortest);
    let made =
        bnf.productions.ids().chain(bnf.productions.ids()).filter_map(|production| sampler.sentence(production, None));
    let is_plain =
        |(start, tokens): &(usize, Vec<TokenId>)| *start == 0 && avoided.is_none_or(|token| !tokens.contains(&token));
    made.filter(is_plain).map(|(_, tokens)| tokens).collect()
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(bnf: &'a Bnf, shortest: &'a Shortest<'a>) -> Self {
        let (mut uses, mut nearest) = (bnf.nonterminals.map(|_| Vec::new()), bnf.nonterminals.map(|_| None));
        let mut pending = std::collections::VecDeque::from_iter(bnf.starts.iter().copied());
        while let Some(production) = pending.pop_front() {
            for (position, symbol) in bnf.productions[production].rhs.iter().enumerate() {
                let Some(inner) = symbol.nonterminal() else { continue };
                uses[inner].push(Use { production, position });
                if nearest[inner].is_none() {
                    nearest[inner] = Some(Use { production, position });
                    pending.extend(&bnf.nonterminals[inner].productions);
                }
            }
        }
        let firsts = Firsts::new(bnf);
        let follows = analysis::follows(bnf, &firsts);
        Sampler { bnf, shortest, firsts, follows, uses, nearest, rng: Rng::with_seed(1), fuel: 0, detours: 0 }
    }

    pub(crate) fn can_follow(&self, production: ProductionId, token: TokenId) -> bool {
        self.follows[self.bnf.productions[production].lhs].contains(token)
    }

    /// The number of a start symbol, and a sentence of it with its end marker. It is built from the inside out.
    pub(crate) fn sentence(
        &mut self,
        mut inner: ProductionId,
        mut next: Option<TokenId>,
    ) -> Option<(usize, Vec<TokenId>)> {
        (self.fuel, self.detours) = (FUEL, self.rng.usize(..=MOST_DETOURS));
        let (bnf, mut tokens) = (self.bnf, Vec::new());
        self.expand(&bnf.productions[inner].rhs, &mut tokens)?;
        loop {
            if let Some(start) = bnf.starts.iter().position(|&start| start == inner) {
                return Some((start, tokens));
            }
            let Use { production, position } = self.surroundings(bnf.productions[inner].lhs, next)?;
            let (before, after) =
                (&bnf.productions[production].rhs[..position], &bnf.productions[production].rhs[position + 1..]);
            let mut whole = Vec::new();
            self.expand(before, &mut whole)?;
            whole.append(&mut tokens);
            match next {
                Some(token) if self.firsts.of(after).0.contains(token) => {
                    self.expand_from(token, after, &mut whole)?;
                    next = None;
                }
                // All of it is empty, so that the token comes from further out.
                Some(_) => {}
                None => self.expand(after, &mut whole)?,
            }
            (tokens, inner) = (whole, production);
        }
    }

    fn takes_detour(&mut self) -> bool {
        let takes = self.detours > 0 && self.rng.bool();
        self.detours -= usize::from(takes);
        takes
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.rng.choice(choices).copied()
    }

    fn surroundings(&mut self, inner: NonterminalId, next: Option<TokenId>) -> Option<Use> {
        if next.is_none() && !self.takes_detour() {
            return self.nearest[inner];
        }
        let allows = |&&Use { production, position }: &&Use| {
            let (first, is_nullable) = self.firsts.of(&self.bnf.productions[production].rhs[position + 1..]);
            next.is_none_or(|token| first.contains(token) || is_nullable && self.can_follow(production, token))
        };
        let choices: Vec<Use> = self.uses[inner].iter().filter(allows).copied().collect();
        self.pick(&choices)
    }

    fn expand(&mut self, symbols: &[Symbol], tokens: &mut Vec<TokenId>) -> Option<()> {
        let bnf = self.bnf;
        for &symbol in symbols {
            match symbol.nonterminal().filter(|_| self.takes_detour()) {
                Some(inner) => {
                    let production = self.pick(&bnf.nonterminals[inner].productions)?;
                    self.expand(&bnf.productions[production].rhs, tokens)?;
                }
                None => tokens.extend(self.shortest.expand(&[symbol])?),
            }
        }
        Some(())
    }

    /// As `expand`, to a phrase that starts with `token`.
    fn expand_from(&mut self, token: TokenId, symbols: &[Symbol], tokens: &mut Vec<TokenId>) -> Option<()> {
        let (bnf, firsts) = (self.bnf, &self.firsts);
        let position = symbols.iter().position(|&symbol| firsts.of(&[symbol]).0.contains(token))?;
        match symbols[position] {
            Symbol::Token(_) => tokens.push(token),
            Symbol::Nonterminal(inner) => {
                let fitting =
                    bnf.productions_of(inner).filter(|(_, production)| firsts.of(&production.rhs).0.contains(token));
                let production = self.pick(&Vec::from_iter(fitting.map(|(id, _)| id)))?;
                self.expand_from(token, &bnf.productions[production].rhs, tokens)?;
            }
        }
        self.expand(&symbols[position + 1..], tokens)
    }
}
