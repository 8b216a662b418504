//! The passes from a model to a table, in order.

use std::sync::Arc;

use lrrt::format::section;

use crate::base::diagnostic::{Diagnostic, has_errors, or_report};
use crate::construct::automaton::{Automaton, OverLimit};
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::construct::nf3::{self, Growth, Nf3};
use crate::construct::precedence::Claim;
use crate::construct::{Method, Prepared, baseline, forks, precedence};
use crate::explain::conflicts;
use crate::explain::inputs::sampler;
use crate::lower::bnf::Bnf;
use crate::lower::{self, Lowered};
use crate::options::Options;
use crate::read::model::{Dialect, Model};
use crate::table::pack::Packing;
use crate::table::{self, Optimize, Statistics, Training, lexer};

pub(crate) struct Output {
    pub(crate) bytes: Vec<u8>,
    pub(crate) statistics: Statistics,
    pub(crate) lowered: Lowered,
    pub(crate) kept: Kept,
}

/// The work that a grammar's extension need not do again.
#[derive(Default)]
pub(crate) struct Kept {
    productions: lower::Kept,
    classes: Option<(Bnf, nf3::Kept)>,
    lexer: Option<Arc<lexer::Kept>>,
}

impl std::fmt::Debug for Kept {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Kept").finish_non_exhaustive()
    }
}

/// What a run is to the runs before and after it.
#[derive(Clone, Copy)]
pub(crate) enum Sequel<'a> {
    Alone,
    /// The grammar may be extended.
    First,
    /// It has been, and may be again.
    After(&'a Kept),
}

impl<'a> Sequel<'a> {
    fn earlier(self) -> Option<&'a Kept> {
        if let Sequel::After(kept) = self { Some(kept) } else { None }
    }

    fn packing(self, optimize: Optimize) -> Packing {
        if self.earlier().is_some() && optimize == Optimize::Balanced { Packing::Quick } else { optimize.into() }
    }
}

/// Runs every check that the errors so far leave meaningful. It gives a table only if there is no error.
pub(crate) fn run(model: &Model, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Option<Output> {
    run_as(Sequel::Alone, model, options, diagnostics)
}

pub(crate) fn run_as(
    sequel: Sequel<'_>,
    model: &Model,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Output> {
    let (lowered, productions) = lower(sequel, model, options, diagnostics).unzip();
    let (prepared, constructed) =
        lowered.and_then(|lowered| prepare_and_construct(sequel, model, lowered, options, diagnostics)).unzip();
    let lexer = match &model.scannerless {
        Some(scannerless) => {
            let scanner = table::scanner::build(model, scannerless, &prepared.as_ref()?.lowered, &options.limits);
            lexer::Lexer::scannerless(or_report(scanner, diagnostics)?)
        }
        None => {
            let bnf = prepared.as_ref().map(|prepared| &prepared.lowered.bnf);
            let kept = sequel.earlier().and_then(|kept| kept.lexer.as_ref());
            lexer::build(model, bnf, kept, &options.limits, options.optimize, diagnostics)
        }
    };
    let prepared = prepared?;
    let (mut automaton, classes) = or_report(constructed?.map_err(|over| options.refusal(over)), diagnostics)?;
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
    let packing = sequel.packing(options.optimize);
    let (mut bytes, statistics) = encode(model, (&prepared, &automaton), &lexer, (options, packing), diagnostics)?;
    if has_twin && forks::install(model, &prepared, &mut automaton) {
        let mut again = Vec::new();
        let twin = encode(model, (&prepared, &automaton), &lexer, (options, packing), &mut again);
        diagnostics.extend(again.into_iter().filter(|_| twin.is_none()));
        bytes = or_report(table::holding(&bytes, section::TWIN, &twin?.0), diagnostics)?;
    }
    if let Some(kernel) = model.kernel().filter(|_| options.optimize != Optimize::Size && !model.is_sentential()) {
        let mut again = Vec::new();
        let exact = run(&kernel, options, &mut again);
        diagnostics.extend(again.into_iter().filter(|_| exact.is_none()));
        bytes = or_report(table::holding(&bytes, section::KERNEL, &exact?.bytes), diagnostics)?;
    }
    let classes = classes.map(|classes| (prepared.bnf, classes));
    let kept = Kept { productions: productions?, classes, lexer: lexer.kept };
    Some(Output { bytes, statistics, lowered: prepared.lowered, kept })
}

fn encode(
    model: &Model,
    (prepared, automaton): (&Prepared, &Automaton),
    lexer: &lexer::Lexer,
    (options, packing): (&Options, Packing),
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Vec<u8>, Statistics)> {
    let parser = or_report(table::pack(model, prepared, automaton, packing), diagnostics)?;
    let statistics = Statistics { lexer_states: lexer.states, ..table::statistics(options.method, automaton, &parser) };
    let bytes = or_report(table::write(model, prepared, &parser, lexer, &statistics, packing), diagnostics)?;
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

fn lower(
    sequel: Sequel<'_>,
    model: &Model,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Lowered, lower::Kept)> {
    let earlier = match sequel {
        Sequel::Alone => None,
        Sequel::First => Some(&lower::Kept::default()),
        Sequel::After(kept) => Some(&kept.productions),
    };
    lower::lower_after(earlier, model, &options.limits, diagnostics).filter(|(own, _)| !own.bnf.starts.is_empty())
}

pub(crate) fn prepare(model: &Model, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Option<Prepared> {
    let (lowered, _) = lower(Sequel::Alone, model, options, diagnostics)?;

    let bnf = precedence::apply(model, &lowered.bnf, &options.limits, diagnostics)?;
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

type Constructed = Result<(Automaton, Option<nf3::Kept>), OverLimit>;

/// Both steps with one factoring, which starts from an earlier one if there is any.
fn prepare_and_construct(
    sequel: Sequel<'_>,
    model: &Model,
    lowered: Lowered,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Prepared, Constructed)> {
    let limits = &options.limits;
    let earlier = sequel.earlier().and_then(|kept| kept.classes.as_ref());
    let construct = |bnf: &Bnf, claim: &Claim<'_>| {
        if options.method != Method::Nf3 {
            claim.check_alone(bnf, limits)?;
            return Ok(construct(bnf, model.lookahead, options).map(|automaton| (automaton, None)));
        }
        let nf2 = Nf2::new(Nf1::new(bnf));
        let growth = earlier.and_then(|(old, kept)| Growth::new(old, kept, &nf2.nf1));
        let merged = Nf3::modulo_cores_after(&nf2, growth.as_ref(), limits);
        merged.iter().try_for_each(|merged| claim.check(merged))?;
        Ok(merged.and_then(|merged| {
            let kept = (!matches!(sequel, Sequel::Alone)).then(|| nf3::Kept::new(&merged));
            Ok((merged.refine(model.lookahead, limits)?.read_off(), kept))
        }))
    };
    let (bnf, constructed) =
        precedence::apply_with(model, &lower::overloads::erased(model, &lowered), limits, diagnostics, construct)?;
    Some((Prepared { lowered, bnf }, constructed))
}
