//! Says what to do about a group of conflicts. It never advises what the grammar already says.

use super::explain::Explanation;
use super::groups::Group;
use super::kept::declaration_for;
use super::remedy::{Change, Remedy};
use crate::construct::automaton::{Automaton, Conflict};
use crate::lower::bnf::Bnf;
use crate::read::model::{Dialect, Model, TokenId};

pub(super) fn advice(
    model: &Model,
    (bnf, automaton): (&Bnf, &Automaton),
    group: &Group<'_>,
    explanation: &Explanation,
) -> String {
    let advice = to_settle(model, bnf, group, explanation);
    if model.dialect == Dialect::Yacc || explanation.lookahead.is_some() || explanation.is_from_merging {
        return advice;
    }
    match declaration_for(model, bnf, automaton, group) {
        Some(declaration) => format!("{advice}\nor keep both sides for a general parser: add `{declaration}`"),
        None => advice,
    }
}

pub(super) fn for_kept(model: &Model, explanation: &Explanation) -> Option<String> {
    let tokens = explanation.lookahead.filter(|&tokens| tokens > model.lookahead && model.dialect == Dialect::Lrg)?;
    Some(format!("this is no ambiguity: with `%lookahead {tokens};` it would not have to be kept"))
}

fn to_settle(model: &Model, bnf: &Bnf, group: &Group<'_>, explanation: &Explanation) -> String {
    let conflict = group.members[0].1;
    match (explanation.lookahead, &explanation.remedy) {
        _ if explanation.is_from_merging => {
            "only LALR's merging makes this conflict; the default method, nf3, does not have it".to_owned()
        }
        _ if model.dialect == Dialect::Yacc && model.is_general() => {
            let default = if conflict.is_shift_reduce() { "shifts" } else { "takes the earlier rule" };
            let advice = for_yacc(model, bnf, group, explanation);
            format!("a general parser keeps both sides, and a plain one {default};\n{advice}")
        }
        _ if model.dialect == Dialect::Yacc => {
            let default = if conflict.is_shift_reduce() { "yacc shifts" } else { "yacc takes the earlier rule" };
            format!("{default}; {}", for_yacc(model, bnf, group, explanation))
        }
        (Some(tokens), _) if tokens <= model.lookahead => {
            "only the default method, nf3, looks further ahead than one token, and it does not have this conflict"
                .to_owned()
        }
        (Some(tokens), _) if model.lookahead > 1 => {
            format!("{tokens} tokens of lookahead settle it: raise `%lookahead` to {tokens}")
        }
        (Some(tokens), _) => format!("{tokens} tokens of lookahead settle it: add `%lookahead {tokens};`"),
        (None, Some(remedy)) => for_remedy(model, bnf, conflict, remedy),
        _ if explanation.is_ambiguous() => "the same input fits both; change the rules so that it fits one".to_owned(),
        _ => {
            let advice = "the parser must choose before it can tell; let both go on as one rule, or write a short rule out where it is used";
            match model.lookahead {
                1 => advice.to_owned(),
                tokens => format!("{advice}\n({tokens} tokens of lookahead are not enough)"),
            }
        }
    }
}

fn for_remedy(model: &Model, bnf: &Bnf, conflict: &Conflict, Remedy { change, lost }: &Remedy) -> String {
    let refusal = |lost: &Vec<TokenId>| format!("\nbut the grammar would then refuse: {}", bnf.show_tokens(lost));
    let advice = match change {
        Change::Precedence(rule) => {
            let rule = &model.rules[*rule];
            let order = "in precedence groups, tightest first with `>` between them,\nand";
            let order = if rule.has_precedence() {
                String::new()
            } else {
                format!("order the alternatives of `{}` {order} ", rule.name)
            };
            let which =
                if rule.has_precedence() { "the group of these operators" } else { "each group of binary operators" };
            format!("{order}open {which} with `%left` or `%right` (`%nonassoc` refuses such a chain)")
        }
        Change::Removal(alternative) => {
            format!("the other alternatives seem to accept all that this one does, so remove\n  {alternative}")
        }
        Change::Restriction(alternatives) => {
            let purpose = match (lost, conflict.is_shift_reduce()) {
                (Some(_), _) => {
                    "change the rules so that this input fits one way; a restriction would settle it too, as in"
                }
                (None, true) => "to always go on, write",
                (None, false) => "to let the other one win, write",
            };
            format!("{purpose}\n  {}", alternatives.join("\n  "))
        }
    };
    advice + &lost.as_ref().map(refusal).unwrap_or_default()
}

fn for_yacc(model: &Model, bnf: &Bnf, group: &Group<'_>, explanation: &Explanation) -> String {
    let conflict = group.members[0].1;
    if let Some(tokens) = explanation.lookahead {
        return format!(
            "{tokens} tokens of lookahead would settle it, as `%lookahead {tokens};` does in an .lrg grammar"
        );
    }
    if group.operators.is_none() {
        let directive = if conflict.is_shift_reduce() { "%expect" } else { "%expect-rr" };
        let verb = if model.expected_conflicts.is_some() { "add it to the count of" } else { "count it in" };
        return format!("if that is right, {verb} `{directive}`, and otherwise change the rules");
    }
    let (token, rule) = (&bnf.terminals[conflict.token], conflict.reductions().next());
    match (token.precedence, rule.and_then(|rule| bnf.productions[rule].level)) {
        (None, None) => "give the operators a precedence with `%left` or `%right`, and `%prec` where needed".to_owned(),
        (None, Some(_)) => format!("give {} a precedence with `%left` or `%right`", token.name),
        (Some(_), None) => "give the rule that can end here the precedence of some token, with `%prec`".to_owned(),
        (Some(_), Some(_)) => {
            format!("`%precedence` leaves a tie open, so declare {} with `%left` or `%right`", token.name)
        }
    }
}
