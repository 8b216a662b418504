//! `lrgen compare`.

mod print;

use std::time::Instant;

use super::arguments::Compare;
use super::console::with_progress;
use super::{Console, Outcome, Status, files};
use crate::analyse::measure::{Unmeasured, measure};
use crate::base::OrderedSet;
use crate::{Diagnostics, LalrDifference, Method, Options, Statistics};

struct Measured {
    method: Method,
    /// `None` if it stopped at the state limit.
    statistics: Option<Statistics>,
    seconds: f64,
}

struct Compared {
    name: String,
    results: Vec<Measured>,
    difference: Option<LalrDifference>,
}

pub(super) fn run(command: &Compare, options: Options, console: &mut Console) -> Outcome {
    let methods: OrderedSet<Method> = command.methods.iter().copied().collect();
    let options = Options { optimize: command.optimize, ..options };
    let mut all = Vec::new();
    for path in &command.grammars {
        match compare(path, &methods, &options, console) {
            Ok(compared) => all.push(compared),
            Err(errors) => console.report(&errors),
        }
    }
    Ok(print::print(&mut console.out, command.format, &all)?)
}

fn compare(
    path: &std::path::Path,
    methods: &OrderedSet<Method>,
    options: &Options,
    console: &mut Console,
) -> Result<Compared, Diagnostics> {
    let limits = &options.limits;
    let (name, grammar) = (files::display_name(path), files::grammar(path, options)?);
    let mut results = Vec::new();
    for &method in methods {
        let start = Instant::now();
        let options = Options { method, ..options.clone() };
        let statistics = match with_progress(|progress| {
            measure(&grammar.model, &Options { progress, ..options.clone() })
        }) {
            Ok(statistics) => Some(statistics),
            Err(Unmeasured::Errors(errors)) => return Err(grammar.diagnostics(errors)),
            Err(Unmeasured::Stopped(over)) => {
                let name = crate::base::text::escape_controls(&name);
                console.complain(Status::Success, &format!("note: {name}: stopped, as {}\n", options.refusal(over)));
                None
            }
        };
        results.push(Measured { method, statistics, seconds: start.elapsed().as_secs_f64() });
    }
    let has_lalr = results.iter().any(|result| result.method == Method::Lalr && result.statistics.is_some());
    Ok(Compared { name, difference: if has_lalr { grammar.lalr_difference(limits)? } else { None }, results })
}
