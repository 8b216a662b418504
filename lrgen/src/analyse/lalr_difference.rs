//! Finds an input that LALR(1) parses differently from LR(1).

use crate::base::OrderedSet;
use crate::construct::automaton::{Automaton, Choice, Decision, settle};
use crate::construct::baseline;
use crate::construct::forks::Keeper;
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::construct::nf3::facts::Tracer;
use crate::construct::nf3::{ClassId, Nf3};
use crate::explain::inputs::completion::Completer;
use crate::explain::inputs::prefix::Prefixes;
use crate::explain::inputs::run::{Run, run};
use crate::explain::inputs::shortest::Shortest;
use crate::lower::bnf::{Bnf, Symbol};
use crate::read::model::{Dialect, Model, TokenId};
use crate::{Diagnostics, Grammar, Limits, Options, pipeline};

/// That LALR(1) would make another choice than LR(1) somewhere in a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LalrDifference {
    /// An input that shows it, as token names. There is none if other choices keep every input that was tried from
    /// getting there.
    pub input: Option<Vec<String>>,
    /// What each parser does with it.
    pub explanation: String,
}

/// How many disputed choices are tried, how many prefixes for each, and with how much work.
const MOST_DISPUTES: usize = 400;
const PREFIXES: usize = 6;
const WORK: usize = 100_000;

impl Grammar {
    /// Whether merging all states with the same core, as yacc does, would change the parser.
    pub fn lalr_difference(&self, limits: &Limits) -> Result<Option<LalrDifference>, Diagnostics> {
        let (options, mut diagnostics) = (Options { limits: limits.clone(), ..Options::default() }, Vec::new());
        let Some(prepared) = pipeline::prepare(&self.model, &options, &mut diagnostics) else {
            return Err(self.diagnostics(diagnostics));
        };
        let bnf = &prepared.bnf;
        let too_many = |over| Diagnostics::plain(options.refusal(over));
        let nf2 = Nf2::new(Nf1::new(bnf));
        let merged = Nf3::modulo_cores(&nf2, limits).map_err(too_many)?;
        let exact = Nf3::modulo_cores(&nf2, limits).and_then(|nf3| nf3.refine(1, limits)).map_err(too_many)?;
        let mut tracer = Tracer::new(&merged);
        let disputes = disputes(&self.model, &exact, &mut tracer);
        let Some(&(_, first_token, _)) = disputes.first() else { return Ok(None) };

        let (lr1, lalr) = (exact.read_off(), baseline::lalr::construct(bnf, limits).map_err(too_many)?);
        let shortest = Shortest::new(bnf, self.model.error_token);
        let prefixes = Prefixes::new(&tracer, &shortest);
        let completers = [&lr1, &lalr].map(|parser| Completer::new(parser, bnf, &shortest));
        let mut witnesses = Vec::new();
        for &(class, token, wanted) in disputes.iter().take(MOST_DISPUTES) {
            let candidates = tracer.candidates(class, &[token]);
            let shift = candidates.iter().any(|(choice, _)| *choice == Choice::Shift).then_some(Choice::Shift);
            let spoils = |choice: Choice| {
                let together: std::collections::BTreeSet<Choice> = shift.into_iter().chain([choice, wanted]).collect();
                settle(bnf, token, &Vec::from_iter(together)).0 != Some(wanted)
            };
            let matter = candidates
                .into_iter()
                .filter(|&(choice, _)| choice == wanted || choice != Choice::Shift && spoils(choice));
            let conditions = matter.map(|(choice, condition)| (condition, choice == wanted)).collect();
            for prefix in prefixes.find(&mut tracer, class, conditions, PREFIXES, WORK) {
                let symbols = [&prefix.symbols[..], &[Symbol::Token(token)]].concat();
                witnesses.extend(witness(
                    [(&lr1, &completers[0]), (&lalr, &completers[1])],
                    bnf,
                    &shortest,
                    prefix.start,
                    &symbols,
                ));
            }
        }
        let Some((_, input, explanation)) =
            witnesses.into_iter().min_by_key(|(is_refused, input, _)| (*is_refused, input.len()))
        else {
            let explanation = format!(
                "they choose differently on {}, but no input was found that gets there",
                bnf.terminals[first_token].name
            );
            return Ok(Some(LalrDifference { input: None, explanation }));
        };
        Ok(Some(LalrDifference {
            input: Some(input.iter().map(|&token| bnf.terminals[token].name.clone()).collect()),
            explanation,
        }))
    }
}

/// Each core and token on which some class of `exact` makes another choice than the merged one, with that choice.
/// Where `%ambiguous` keeps what merging adds, LALR makes that choice too.
fn disputes(model: &Model, exact: &Nf3<'_>, tracer: &mut Tracer<'_>) -> OrderedSet<(ClassId, TokenId, Choice)> {
    let bnf = exact.nf2.nf1.bnf;
    let (keeper, mut disputes) = (Keeper::new(model, bnf), OrderedSet::default());
    for (id, class) in exact.classes.iter() {
        // The first classes are the cores'.
        let core = ClassId(class.core.0);
        for (&token, decision) in &class.decisions {
            let Decision::Now(wanted) = *decision else { continue };
            let all: Vec<Choice> = tracer.candidates(core, &[token]).into_iter().map(|(choice, _)| choice).collect();
            let (choice, conflict) = settle(bnf, token, &all);
            let is_kept = model.dialect == Dialect::Lrg
                && conflict.is_some_and(|conflict| keeper.keeps(&Vec::from_iter(exact.items(id)), &conflict));
            disputes.extend((choice != Some(wanted) && !is_kept).then_some((core, token, wanted)));
        }
    }
    disputes
}

/// Makes a whole input that starts with `symbols`. If the parsers differ on it, gives whether LR(1) refuses it, the
/// input, and what happens.
fn witness(
    [(lr1, lr1_completer), (lalr, lalr_completer)]: [(&Automaton, &Completer<'_>); 2],
    bnf: &Bnf,
    shortest: &Shortest<'_>,
    start: usize,
    symbols: &[Symbol],
) -> Option<(bool, Vec<TokenId>, String)> {
    let mut input = shortest.expand(symbols)?;
    let so_far = [(lr1, lr1_completer), (lalr, lalr_completer)]
        .into_iter()
        .map(|(parser, completer)| (completer, run(parser, bnf, start, &input)))
        .find(|(_, run)| run.shifted == input.len());
    if let Some((completer, run)) = so_far {
        for item in completer.complete(&run.stack)? {
            input.extend(shortest.expand(&bnf.productions[item.production].rhs[item.position..])?);
        }
    }
    input.retain(|&token| token != TokenId::END);
    let ended = [&input[..], &[TokenId::END]].concat();
    let (exact, merged) = (run(lr1, bnf, start, &ended), run(lalr, bnf, start, &ended));
    let outcome = |run: &Run| {
        if run.is_accepted { "accepts it".to_owned() } else { format!("refuses it at token {}", run.shifted + 1) }
    };
    let explanation = if outcome(&exact) != outcome(&merged) {
        format!("LR(1) {}; LALR {}", outcome(&exact), outcome(&merged))
    } else {
        let (ours, theirs) = exact
            .reductions
            .iter()
            .zip(&merged.reductions)
            .find(|(ours, theirs)| ours != theirs)
            .filter(|_| exact.is_accepted)?;
        let step = |&(production, shifted): &(_, usize)| format!("`{}` after token {shifted}", bnf.show(production));
        format!("the trees differ: LR(1) reduces {}; LALR reduces {}", step(ours), step(theirs))
    };
    Some((!exact.is_accepted, input, explanation))
}
