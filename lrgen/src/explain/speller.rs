//! Spells symbols, productions and decisions in Pepper's notation.

use crate::base::OrderedMap;
use crate::base::identifiers::Identifiers;
use crate::base::ids::IdVec;
use crate::base::text::escape_controls;
use crate::construct::automaton::{Choice, Decision};
use crate::construct::nf2::Part;
use crate::construct::nf3::{ClassId, Nf3};
use crate::lower::bnf::{Bnf, NonterminalId, ProductionId, Symbol, TokenSet};

/// How symbols are written. Copies made for precedence get numbers.
pub(crate) struct Speller<'a> {
    bnf: &'a Bnf,
    pub(crate) nonterminals: IdVec<NonterminalId, String>,
}

impl<'a> Speller<'a> {
    pub(crate) fn new(bnf: &'a Bnf) -> Self {
        let mut names = Identifiers::default();
        Speller {
            bnf,
            nonterminals: bnf.nonterminals.map(|nonterminal| names.fresh(&escape_controls(&nonterminal.name), "·")),
        }
    }

    pub(crate) fn symbol(&self, symbol: Symbol) -> String {
        symbol.nonterminal().map_or_else(
            || escape_controls(self.bnf.name(symbol)),
            |nonterminal| self.nonterminals[nonterminal].clone(),
        )
    }

    pub(crate) fn tokens(&self, tokens: &TokenSet) -> String {
        format!("{{{}}}", tokens.iter().map(|token| self.symbol(Symbol::Token(token))).collect::<Vec<_>>().join(" "))
    }

    /// `⟨3⟩`.
    pub(crate) fn number(&self, id: ProductionId) -> String {
        let production = &self.bnf.productions[id];
        let unnumbered = if self.bnf.starts.contains(&id) { "accept" } else { "-" };
        format!("⟨{}⟩", production.number.map_or(unnumbered.to_owned(), |number| number.0.to_string()))
    }

    /// `⟨3⟩ ^a`: the rule number and the continuation, less what may not follow.
    pub(crate) fn finish_with(&self, id: ProductionId, spell: impl FnOnce(&TokenSet) -> String) -> String {
        let production = &self.bnf.productions[id];
        let except = if production.not_before.is_empty() {
            String::new()
        } else {
            format!(" − {}", spell(&production.not_before))
        };
        format!("{} ^{}{except}", self.number(id), self.nonterminals[production.lhs])
    }

    /// `a → b • c`, or without the dot.
    pub(crate) fn item(&self, id: ProductionId, position: Option<usize>) -> String {
        let production = &self.bnf.productions[id];
        let mut words: Vec<String> = production.rhs.iter().map(|&symbol| self.symbol(symbol)).collect();
        position.into_iter().for_each(|position| words.insert(position, "•".to_owned()));
        [self.nonterminals[production.lhs].clone(), "→".to_owned()]
            .into_iter()
            .chain(words)
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub(crate) fn part(&self, part: Part) -> String {
        match part {
            Part::Aux(aux) => format!("Z{}", aux.0),
            Part::Rest(whole, corner) => format!("[{}/{}]", self.nonterminals[whole], self.nonterminals[corner]),
        }
    }

    pub(crate) fn decision(&self, decision: &Decision) -> String {
        match decision {
            Decision::Now(Choice::Shift) => "shift".to_owned(),
            Decision::Now(Choice::Refuse) => "error".to_owned(),
            Decision::Now(Choice::Reduce(production)) => format!("reduce {}", self.number(*production)),
            Decision::Later(branches) => {
                let branch = |(tokens, branch): &(TokenSet, Decision)| {
                    let names: Vec<String> = tokens.iter().map(|token| self.symbol(Symbol::Token(token))).collect();
                    format!("{}: {}", names.join(" "), self.decision(branch))
                };
                format!("by the next token ({})", branches.iter().map(branch).collect::<Vec<_>>().join("; "))
            }
        }
    }

    /// Why two classes with one core are not one.
    pub(crate) fn apart(&self, nf3: &Nf3<'_>, class: ClassId, other: ClassId) -> String {
        let mut pairs: OrderedMap<[ClassId; 2], Vec<Symbol>> = OrderedMap::from_iter([([class, other], Vec::new())]);
        for next in 0.. {
            let Some((&[one, two], path)) = pairs.get_index(next).map(|(pair, path)| (pair, path.clone())) else {
                break;
            };
            for (token, own) in &nf3.classes[one].decisions {
                if let Some(theirs) =
                    nf3.classes[two].decisions.get(token).filter(|theirs| own.merged(theirs).is_none())
                {
                    let after: String = path.iter().map(|&symbol| format!(" {}", self.symbol(symbol))).collect();
                    let after = if after.is_empty() { after } else { format!("after{after}, ") };
                    let token = self.symbol(Symbol::Token(*token));
                    return format!("{after}on {token}: {} here, {} there", self.decision(own), self.decision(theirs));
                }
            }
            for (symbol, target) in nf3.steps(one) {
                if let Some(theirs) = nf3.target(two, symbol).filter(|&theirs| theirs != target) {
                    pairs.entry([target, theirs]).or_insert_with(|| [&path[..], &[symbol]].concat());
                }
            }
        }
        "joining them would also join classes that disagree".to_owned()
    }
}
