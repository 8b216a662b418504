//! Writes a `%glr-parser` grammar with `%ambiguous`, where that gives the same forests.

use std::collections::BTreeSet;

use super::draft::rename_tokens;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::identifiers::Identifiers;
use crate::emit::transform::lrg;
use crate::read::model::{Alternative, Filter, Model, Rule};

/// The error is a warning for the grammar that is written instead.
pub(super) fn write(yacc: &Model) -> Result<String, Diagnostic> {
    if let Some(token) = yacc.tokens.values().find(|token| token.precedence.is_some()) {
        return Err(obstacle(token.span, "`.lrg` cannot mix yacc's precedence with kept conflicts"));
    }
    if let Some(error) = yacc.error_token {
        return Err(obstacle(yacc.tokens[error].span, "`.lrg` has no `error` token"));
    }
    let mut model = yacc.clone();
    model.rules.values_mut().try_for_each(replace_ranks)?;
    rename_tokens(&mut model, &mut Identifiers::default());
    Ok("// Written by lrgen from a yacc grammar.\n\n".to_owned() + &lrg::write(model))
}

fn obstacle(span: Span, why: &str) -> Diagnostic {
    let warning = Diagnostic::warning(span, "the result settles the conflicts that `%glr-parser` keeps");
    warning.note(why).note("it parses as plain yacc does, with no regard to `%dprec`")
}

fn replace_ranks(rule: &mut Rule) -> Result<(), Diagnostic> {
    let rank = |own: &Alternative| if let Some(Filter::Rank(rank)) = own.filter { rank } else { 0 };
    let ranks: BTreeSet<u32> = rule.alternatives.iter().map(rank).collect();
    let filters: &[Option<Filter>] = match ranks.iter().filter(|&&rank| rank > 0).count() {
        0 | 1 => &[None, None],
        _ if ranks.contains(&0) => return Err(obstacle(rule.span, "filters also rank what has no `%dprec`")),
        2 => &[None, Some(Filter::Prefer)],
        3 => &[Some(Filter::Avoid), None, Some(Filter::Prefer)],
        _ => return Err(obstacle(rule.span, "`%prefer` and `%avoid` give only three ranks")),
    };
    for alternative in &mut rule.alternatives {
        alternative.filter = filters[ranks.range(..rank(alternative)).count()];
    }
    Ok(())
}
