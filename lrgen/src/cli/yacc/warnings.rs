//! What `lrgen yacc` warns of, as `-W` chooses. A build should be as quiet as it was with Bison.

use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::text::count;
use crate::emit::c_parser::CParser;
use crate::explain::conflicts;
use crate::read::yacc::program::settings::Settings;
use crate::{Grammar, Limits};

const CATEGORIES: [&str; 4] = ["conflicts-sr", "conflicts-rr", "other", "lalr"];

#[derive(Clone, Copy)]
enum Category {
    ShiftReduce,
    ReduceReduce,
    Other,
    Lalr,
}

pub(super) struct Warnings {
    is_on: [bool; CATEGORIES.len()],
    /// `None` where only a plain `-Werror` decides.
    is_error: [Option<bool>; CATEGORIES.len()],
    are_errors: bool,
    shows_examples: bool,
}

impl Warnings {
    /// Bison's other categories are of warnings that are not given here, so they are passed over.
    pub(super) fn new(flags: &[String]) -> Self {
        let mut warnings = Warnings { is_on: [true; _], is_error: [None; _], are_errors: false, shows_examples: false };
        // Bison never gives this one, so `-Werror` has not agreed to it.
        warnings.is_error[Category::Lalr as usize] = Some(false);
        for flag in flags {
            let (name, is_wanted) = flag.strip_prefix("no-").map_or((&**flag, true), |name| (name, false));
            let (name, is_about_errors) = name.strip_prefix("error=").map_or((name, false), |name| (name, true));
            match (name, CATEGORIES.iter().position(|category| *category == name)) {
                ("error", _) => warnings.are_errors = is_wanted,
                ("all" | "everything", _) if is_about_errors => warnings.are_errors = is_wanted,
                ("all" | "everything", _) => warnings.is_on = [is_wanted; _],
                ("none", _) => warnings.is_on = [!is_wanted; _],
                ("counterexamples" | "cex", _) => warnings.shows_examples = is_wanted,
                (_, Some(index)) if is_about_errors => {
                    warnings.is_error[index] = Some(is_wanted);
                    warnings.is_on[index] |= is_wanted;
                }
                (_, Some(index)) => warnings.is_on[index] = is_wanted,
                _ => {}
            }
        }
        warnings
    }

    fn apply(&self, category: Category, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let is_error = self.is_error[category as usize].unwrap_or(self.are_errors);
        match diagnostic.severity {
            Severity::Warning if !self.is_on[category as usize] => None,
            Severity::Warning if is_error => Some(Diagnostic { severity: Severity::Error, ..diagnostic }),
            _ => Some(diagnostic),
        }
    }

    /// Those of `found` that are wanted, with those about conflicts and LALR.
    pub(super) fn choose(
        &self,
        found: Vec<Diagnostic>,
        grammar: &Grammar,
        settings: &Settings,
        parser: &CParser<'_>,
        limits: &Limits,
    ) -> Vec<Diagnostic> {
        let (model, mut others) = (&grammar.model, found);
        if model.expected_conflicts.is_some() || self.shows_examples {
            conflicts::report(model, &parser.prepared, &parser.automaton, limits, &mut others);
        } else {
            conflicts::report_endless(Severity::Warning, &parser.prepared.bnf, &parser.automaton, &mut others);
        }
        let mut chosen: Vec<Diagnostic> =
            others.into_iter().filter_map(|other| self.apply(Category::Other, other)).collect();
        if model.expected_conflicts.is_none() {
            let conflicts = parser.automaton.conflicts();
            let shifts = conflicts.iter().filter(|(_, conflict)| conflict.is_shift_reduce()).count();
            let reductions = conflicts.iter().map(|(_, conflict)| conflict.reductions().count() - 1).sum();
            for (category, number, noun) in [
                (Category::ShiftReduce, shifts, "shift/reduce conflict"),
                (Category::ReduceReduce, reductions, "reduce/reduce conflict"),
            ] {
                let warning =
                    Diagnostic::new(Severity::Warning, format!("{} has {}", grammar.name(), count(number, noun)));
                let warning = if self.shows_examples {
                    warning
                } else {
                    warning.help("`-Wcounterexamples` shows an input for each")
                };
                chosen.extend(self.apply(category, warning).filter(|_| number > 0));
            }
        }
        if settings.expects_lalr && self.is_on[Category::Lalr as usize] {
            chosen.extend(lalr_difference(grammar, limits).and_then(|warning| self.apply(Category::Lalr, warning)));
        }
        chosen
    }
}

fn lalr_difference(grammar: &Grammar, limits: &Limits) -> Option<Diagnostic> {
    let difference = grammar.lalr_difference(limits).ok()??;
    let warning =
        Diagnostic::new(Severity::Warning, format!("with LALR, yacc and Bison parse {} differently", grammar.name()));
    let input = difference.input.map(|tokens| {
        format!("input: {}", if tokens.is_empty() { "the empty one".to_owned() } else { tokens.join(" ") })
    });
    let warning = input.into_iter().chain([difference.explanation]).fold(warning, Diagnostic::note);
    Some(warning.help("this parser does what LR(1) does; `%define lr.type ielr` or `-Wno-lalr` agrees to that"))
}
