//! Writes a grammar in another form.

mod algorithm_m;
mod from_yacc;
mod listing;
mod lrg;
mod stages;
mod unambiguous;
mod yacc;
mod yacc_precedence;

use crate::base::diagnostic::{Diagnostic, Severity, has_errors};
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::construct::nf3::Nf3;
use crate::read::model::Dialect;
use crate::{Diagnostics, Grammar, Options, pipeline};

/// A form that [`Grammar::transform`] can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Form {
    /// Plain productions with rule numbers, as the normal forms start from them.
    Bnf,
    /// The first normal form: short productions.
    Nf1,
    /// The second normal form: productions start with a token or a rule number.
    Nf2,
    /// The third normal form: left-factored, and cut into classes.
    Nf3,
    /// An `.lrg` grammar with the same trees and no precedence.
    Unambiguous,
    /// A file that Bison accepts, and that parses alike.
    Yacc,
    /// One `.lrg` file that parses alike, with groups and restrictions for yacc's precedence and conflicts.
    Lrg,
}

/// A grammar in another form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transformed {
    /// Its text.
    pub text: String,
    /// What was odd about the grammar, or is lost in this form.
    pub warnings: Diagnostics,
}

impl Grammar {
    /// Writes it in another form. It may have conflicts.
    pub fn transform(&self, form: Form, options: &Options) -> Result<Transformed, Diagnostics> {
        let mut diagnostics = self.warnings.clone();
        let mut kernel = self.model.kernel();
        // An error calls a character class by the sort that has it, and a listing must show the class.
        kernel.iter_mut().flat_map(|kernel| kernel.tokens.values_mut()).for_each(|token| token.alias = None);
        let prepared = pipeline::prepare(kernel.as_ref().unwrap_or(&self.model), options, &mut diagnostics)
            .filter(|_| !has_errors(&diagnostics));
        let text = prepared.and_then(|prepared| match form {
            Form::Bnf => Some(stages::bnf(&prepared.bnf, |number| {
                kernel.iter().flat_map(|kernel| stages::kernel_remarks(kernel, &prepared.lowered, number)).collect()
            })),
            Form::Nf1 => Some(stages::nf1(&Nf1::new(&prepared.bnf))),
            Form::Nf2 => Some(stages::nf2(&Nf2::new(Nf1::new(&prepared.bnf)))),
            Form::Nf3 => {
                let (nf2, limits) = (Nf2::new(Nf1::new(&prepared.bnf)), &options.limits);
                let nf3 = Nf3::modulo_cores(&nf2, limits).and_then(|nf3| nf3.refine(self.model.lookahead, limits));
                nf3.map(|nf3| stages::nf3(&nf3))
                    .map_err(|over| diagnostics.push(Diagnostic::new(Severity::Error, options.refusal(over))))
                    .ok()
            }
            _ if kernel.is_some() => {
                let error = Diagnostic::new(
                    Severity::Error,
                    "this form has a lexer or tokens, so it cannot say what an SDF2 grammar does",
                );
                diagnostics.push(error.help("`--to bnf` shows the kernel"));
                None
            }
            Form::Unambiguous => unambiguous::write(&self.model, &prepared.lowered, &options.limits, &mut diagnostics),
            Form::Yacc => yacc::write(&self.model, &prepared, options, &mut diagnostics),
            Form::Lrg => match self.model.dialect {
                Dialect::Yacc => from_yacc::write(&self.model, &prepared.bnf, &options.limits, &mut diagnostics),
                Dialect::Lrg | Dialect::Sdf => Some(lrg::write((*self.model).clone())),
            },
        });
        let shows_filters = kernel.is_some() && form == Form::Bnf;
        if self.model.is_general() && !shows_filters && matches!(form, Form::Bnf | Form::Nf1 | Form::Nf2 | Form::Nf3) {
            let message = "this form does not show which conflicts are kept, or what chooses among their trees";
            diagnostics.push(Diagnostic::new(Severity::Warning, message));
        }
        let warnings = self.diagnostics(diagnostics);
        match text {
            Some(text) => Ok(Transformed { text, warnings }),
            None => Err(warnings),
        }
    }
}
