//! The passes from a model to a table, in order.

use lrrt::format::section;

use crate::base::diagnostic::{Diagnostic, has_errors, or_report};
use crate::construct::automaton::{Automaton, OverLimit};
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::construct::nf3::Nf3;
use crate::construct::{Method, Prepared, baseline, forks, precedence};
use crate::explain::conflicts;
use crate::explain::inputs::sampler;
use crate::lower::bnf::Bnf;
use crate::lower::{self, Lowered};
use crate::options::Options;
use crate::read::model::{Dialect, Model};
use crate::table::{self, Optimize, Statistics, Training, lexer};

pub(crate) struct Output {
    pub(crate) bytes: Vec<u8>,
    pub(crate) statistics: Statistics,
    pub(crate) lowered: Lowered,
}

/// Runs every check that the errors so far leave meaningful. It gives a table only if there is no error.
pub(crate) fn run(model: &Model, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Option<Output> {
    let prepared = prepare(model, options, diagnostics);
    let lexer = match &model.scannerless {
        Some(scannerless) => {
            let scanner = table::scanner::build(model, scannerless, &prepared.as_ref()?.lowered, &options.limits);
            lexer::Lexer::scannerless(or_report(scanner, diagnostics)?)
        }
        None => {
            let bnf = prepared.as_ref().map(|prepared| &prepared.lowered.bnf);
            lexer::build(model, bnf, &options.limits, options.optimize, diagnostics)
        }
    };
    let prepared = prepared?;
    let automaton = construct(&prepared.bnf, model.lookahead, options).map_err(|over| options.refusal(over));
    let mut automaton = or_report(automaton, diagnostics)?;
    conflicts::report(model, &prepared, &automaton, &options.limits, diagnostics);
    lexer::warn_of_hidden_names(model, &lexer, &automaton, diagnostics);
    if has_errors(diagnostics) {
        return None;
    }
    // Programs that were released with a yacc table know only `Parser::new`, which must go on settling its conflicts.
    let has_twin = model.dialect == Dialect::Yacc;
    if !has_twin {
        forks::install(model, &prepared, &mut automaton);
    }
    let (mut bytes, statistics) = encode(model, (&prepared, &automaton), &lexer, options, diagnostics)?;
    if has_twin && forks::install(model, &prepared, &mut automaton) {
        let mut again = Vec::new();
        let twin = encode(model, (&prepared, &automaton), &lexer, options, &mut again);
        diagnostics.extend(again.into_iter().filter(|_| twin.is_none()));
        bytes = or_report(table::holding(&bytes, section::TWIN, &twin?.0), diagnostics)?;
    }
    if let Some(kernel) = model.kernel().filter(|_| options.optimize != Optimize::Size && !model.is_sentential()) {
        let mut again = Vec::new();
        let exact = run(&kernel, options, &mut again);
        diagnostics.extend(again.into_iter().filter(|_| exact.is_none()));
        bytes = or_report(table::holding(&bytes, section::KERNEL, &exact?.bytes), diagnostics)?;
    }
    Some(Output { bytes, statistics, lowered: prepared.lowered })
}

fn encode(
    model: &Model,
    (prepared, automaton): (&Prepared, &Automaton),
    lexer: &lexer::Lexer,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Vec<u8>, Statistics)> {
    let parser = or_report(table::pack(model, prepared, automaton, options.optimize), diagnostics)?;
    let statistics = Statistics { lexer_states: lexer.states, ..table::statistics(options.method, automaton, &parser) };
    let bytes = or_report(table::write(model, prepared, &parser, lexer, &statistics, options.optimize), diagnostics)?;
    let bytes = match options.optimize {
        _ if model.scannerless.is_some() => Ok(bytes),
        Optimize::Speed if options.training.is_empty() => {
            table::with_steps(&bytes, &made_up(model, &prepared.bnf), &mut Vec::new())
        }
        Optimize::Speed => table::with_steps(&bytes, &options.training, diagnostics),
        _ => Ok(bytes),
    };
    Some((or_report(bytes, diagnostics)?, statistics))
}

/// A few sentences for each production. Where precedence settled a conflict the table may refuse some, which is harmless.
fn made_up(model: &Model, bnf: &Bnf) -> Training {
    let mut training = Training::default();
    for sentence in sampler::sentences(bnf, model.error_token) {
        training.add_tokens("", sentence.into_iter().map(|token| lrrt::Kind(token.0)));
    }
    training
}

pub(crate) fn prepare(model: &Model, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Option<Prepared> {
    let lowered = lower::lower(model, &options.limits, diagnostics).filter(|lowered| !lowered.bnf.starts.is_empty())?;
    let bnf = precedence::apply(model, lowered.bnf.clone(), &options.limits, diagnostics)?;
    Some(Prepared { lowered, bnf })
}

pub(crate) fn construct(bnf: &Bnf, lookahead: usize, options: &Options) -> Result<Automaton, OverLimit> {
    let limits = &options.limits;
    match options.method {
        Method::Nf3 => {
            let nf2 = Nf2::new(Nf1::new(bnf));
            Ok(Nf3::modulo_cores(&nf2, limits)?.refine(lookahead, limits)?.read_off())
        }
        Method::Lalr => baseline::lalr::construct(bnf, limits),
        Method::Lr1 => baseline::canonical::construct(bnf, limits, &options.progress.unwrap_or(drop)),
    }
}
