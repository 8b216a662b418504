//! The size of a parser, whatever conflicts it has.

use crate::base::diagnostic::{Diagnostic, has_errors, or_report};
use crate::construct::automaton::OverLimit;
use crate::read::model::Model;
use crate::{Options, Statistics, pipeline, table};

pub(crate) enum Unmeasured {
    Errors(Vec<Diagnostic>),
    Stopped(OverLimit),
}

pub(crate) fn measure(model: &Model, options: &Options) -> Result<Statistics, Unmeasured> {
    let mut diagnostics = Vec::new();
    let prepared = pipeline::prepare(model, options, &mut diagnostics).filter(|_| !has_errors(&diagnostics));
    let Some(prepared) = prepared else { return Err(Unmeasured::Errors(diagnostics)) };
    let mut automaton = pipeline::construct(&prepared.bnf, model.lookahead, options).map_err(Unmeasured::Stopped)?;
    crate::construct::forks::install(model, &prepared, &mut automaton);
    let parser = or_report(table::pack(model, &prepared, &automaton, options.optimize.into()), &mut diagnostics);
    parser.map(|parser| table::statistics(options.method, &automaton, &parser)).ok_or(Unmeasured::Errors(diagnostics))
}
