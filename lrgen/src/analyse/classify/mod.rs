//! Says which of the textbook classes a grammar is in, and why it is not in a simpler one.

mod ll1;

use std::fmt;

use crate::base::text::count;
use crate::construct::automaton::{Choice, Decision, OverLimit, contested, settle};
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::construct::nf3::{ClassId, Lengthener, Nf3};
use crate::explain::conflicts::kept::unkept;
use crate::explain::speller::Speller;
use crate::lower::bnf::analysis::{Firsts, follows};
use crate::lower::bnf::{Bnf, ProductionId, Symbol, TokenSet};
use crate::read::model::{Associativity, Model, TokenId};
use crate::{Diagnostics, Grammar, Limits, Options, pipeline};

/// How much is spent on finding out whether a few more tokens would settle the conflicts.
const LOOKAHEAD_WORK: usize = 5_000_000;

/// The simplest bottom-up class that a grammar is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum LrClass {
    /// No lookahead is needed.
    Lr0,
    /// What can follow each rule anywhere is enough.
    Slr1,
    /// One state for each core is enough.
    Lalr1,
    /// It needs this many tokens, and exact contexts.
    Lr(usize),
}

/// What a grammar is. `Display` gives a line such as "LL(1) and SLR(1)".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification {
    /// Whether recursive descent can parse it as written, with repetitions as loops.
    pub is_ll1: bool,
    /// `None` if conflicts remain that three tokens, or the grammar's own `%lookahead`, do not settle.
    pub lr: Option<LrClass>,
    /// Whether it has no such class, and keeps all its conflicts for a general parser.
    pub is_general: bool,
    /// Whether it would have conflicts without its precedence.
    pub needs_precedence: bool,
    /// Whether it would have conflicts without its follow restrictions.
    pub needs_restrictions: bool,
    /// Why it misses the next simpler bottom-up class, and why it is not LL(1).
    pub reasons: Vec<String>,
}

impl fmt::Display for LrClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LrClass::Lr0 => f.write_str("LR(0)"),
            LrClass::Slr1 => f.write_str("SLR(1)"),
            LrClass::Lalr1 => f.write_str("LALR(1)"),
            LrClass::Lr(tokens) => write!(f, "LR({tokens})"),
        }
    }
}

impl fmt::Display for Classification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_general {
            return f.write_str("general (it keeps its conflicts)");
        }
        let Some(lr) = self.lr else { return f.write_str("none (it has conflicts)") };
        write!(f, "{}{lr}", if self.is_ll1 { "LL(1) and " } else { "" })?;
        f.write_str(match (self.needs_precedence, self.needs_restrictions) {
            (true, true) => ", with precedence and restrictions",
            (true, false) => ", with precedence",
            (false, true) => ", with restrictions",
            (false, false) => "",
        })
    }
}

impl Grammar {
    /// Finds out which classes it is in.
    pub fn classify(&self, limits: &Limits) -> Result<Classification, Diagnostics> {
        let (options, mut diagnostics) = (Options { limits: limits.clone(), ..Options::default() }, Vec::new());
        let prepared = pipeline::prepare(&self.model, &options, &mut diagnostics)
            .filter(|_| !crate::base::diagnostic::has_errors(&diagnostics));
        let prepared = prepared.ok_or_else(|| self.diagnostics(diagnostics))?;
        if self.model.scannerless.is_some() {
            let reason = "no class: SDF2's terminals overlap, so the general parser follows every one that matches";
            return Ok(Classification {
                is_ll1: false,
                lr: None,
                is_general: true,
                needs_precedence: false,
                needs_restrictions: false,
                reasons: vec![reason.to_owned()],
            });
        }
        let (lr, reason) = lr_class(&prepared.bnf, self.model.lookahead, limits)
            .map_err(|over| Diagnostics::plain(options.refusal(over)))?;
        let needs = |has: bool, strip: fn(&mut Model)| {
            has && lr.is_some() && {
                let mut model = (*self.model).clone();
                strip(&mut model);
                let lookahead = if let Some(LrClass::Lr(tokens)) = lr { tokens } else { 1 };
                let automaton = pipeline::prepare(&model, &options, &mut Vec::new())
                    .map(|bare| pipeline::construct(&bare.bnf, lookahead, &options));
                !automaton.is_some_and(|automaton| automaton.is_ok_and(|automaton| automaton.conflicts().is_empty()))
            }
        };
        let alternatives = || self.model.rules.values().flat_map(|rule| &rule.alternatives);
        let has_precedence = self.model.rules.values().any(|rule| rule.has_precedence())
            || alternatives().any(|alternative| alternative.level.is_some());
        let not_ll1 = ll1::obstacle(&self.model, &prepared.lowered.bnf);
        let keeps_all = || {
            let automaton = pipeline::construct(&prepared.bnf, self.model.lookahead, &options);
            automaton.is_ok_and(|automaton| unkept(&self.model, &prepared.bnf, &automaton).is_empty())
        };
        Ok(Classification {
            is_general: lr.is_none() && self.model.is_general() && keeps_all(),
            is_ll1: not_ll1.is_none(),
            lr,
            needs_precedence: needs(has_precedence, strip_precedence),
            needs_restrictions: needs(
                alternatives().any(|alternative| !alternative.restricted_tokens().is_empty()),
                strip_restrictions,
            ),
            reasons: reason.into_iter().chain(not_ll1.map(|reason| format!("not LL(1): {reason}"))).collect(),
        })
    }
}

fn strip_precedence(model: &mut Model) {
    for rule in model.rules.values_mut() {
        rule.groups.truncate(1);
        rule.groups[0].associativity = Associativity::Unstated;
        rule.alternatives.iter_mut().for_each(|alternative| (alternative.group, alternative.level) = (0, None));
    }
}

fn strip_restrictions(model: &mut Model) {
    model
        .rules
        .values_mut()
        .flat_map(|rule| &mut rule.alternatives)
        .for_each(|alternative| alternative.change_restrictions(&Vec::clear));
}

fn lr_class(bnf: &Bnf, lookahead: usize, limits: &Limits) -> Result<(Option<LrClass>, Option<String>), OverLimit> {
    let nf2 = Nf2::new(Nf1::new(bnf));
    let (merged, exact) = (Nf3::modulo_cores(&nf2, limits)?, Nf3::modulo_cores(&nf2, limits)?.refine(1, limits)?);
    let place = |class: ClassId| {
        let item = exact.items(class).next().map(|item| Speller::new(bnf).item(item.production, Some(item.position)));
        format!("at `{}`", item.unwrap_or_default())
    };
    let describe = |class: ClassId, token: TokenId, choices: &[Choice]| {
        let show = |choice: &Choice| {
            if let Choice::Reduce(production) = choice {
                format!("reduce `{}`", bnf.show(*production))
            } else {
                "shift".to_owned()
            }
        };
        format!(
            "{}, on {}, it could {}",
            place(class),
            bnf.name(Symbol::Token(token)),
            choices.iter().map(show).collect::<Vec<_>>().join(" or ")
        )
    };
    let core = |class: ClassId| ClassId(exact.classes[class].core.0);

    let conflicts: Vec<_> = exact
        .classes
        .iter()
        .flat_map(|(id, class)| class.conflicts.iter().map(move |conflict| (id, conflict)))
        .collect();
    if !conflicts.is_empty() {
        let (mut lengthener, mut worst) = (Lengthener::new(&merged, limits), (1, conflicts[0]));
        let most_work = if lookahead > 1 { usize::MAX } else { LOOKAHEAD_WORK };
        for &(class, conflict) in &conflicts {
            match lengthener.tokens_needed(core(class), conflict.token, lookahead.max(3), most_work) {
                Some(tokens) if tokens > worst.0 => worst = (tokens, (class, conflict)),
                Some(_) => {}
                None => {
                    return Ok((
                        None,
                        Some(format!("not LR(1): {}", describe(class, conflict.token, &conflict.choices))),
                    ));
                }
            }
        }
        let (tokens, (class, conflict)) = worst;
        let reason = format!(
            "not LR({}): {}, and it takes {} to tell",
            tokens.max(2) - 1,
            describe(class, conflict.token, &conflict.choices),
            count(tokens, "token")
        );
        return Ok((Some(LrClass::Lr(tokens.max(2))), Some(reason)));
    }

    // The first place where coarser lookaheads leave a conflict, or settle one otherwise.
    let failure = |lookaheads: &dyn Fn(ClassId) -> Vec<(ProductionId, TokenSet)>| {
        exact.classes.ids().find_map(|class| {
            let (reductions, leads) = (lookaheads(class), &exact.core(class).leads);
            contested(leads.iter().filter_map(|lead| lead.token()), &reductions).iter().find_map(|token| {
                let candidates = |reductions: &[(ProductionId, TokenSet)]| {
                    let reducing = reductions
                        .iter()
                        .filter(|(_, tokens)| tokens.contains(token))
                        .map(|&(production, _)| Choice::Reduce(production));
                    leads
                        .contains(&Symbol::Token(token))
                        .then_some(Choice::Shift)
                        .into_iter()
                        .chain(reducing)
                        .collect::<Vec<_>>()
                };
                let (all, own) = (candidates(&reductions), candidates(&exact.finishes(class).collect::<Vec<_>>()));
                let wanted = if let Some(Decision::Now(choice)) = exact.classes[class].decisions.get(&token) {
                    Some(*choice)
                } else {
                    own.first().copied()
                };
                let (choice, conflict) = settle(bnf, token, &all);
                let outcome =
                    if conflict.is_some() { "" } else { ", and what precedence picks is wrong in one context" };
                (conflict.is_some() || wanted.is_some() && wanted != choice)
                    .then(|| describe(class, token, &all) + outcome)
            })
        })
    };
    if let Some(conflict) = failure(&|class| merged.finishes(core(class)).collect()) {
        return Ok((
            Some(LrClass::Lr(1)),
            Some(format!("not LALR(1): merging states with the same core mixes their contexts; {conflict}")),
        ));
    }
    let follows = follows(bnf, &Firsts::new(bnf));
    let anywhere = |&(id, _): &(ProductionId, _)| {
        (id, follows[bnf.productions[id].lhs].difference(&bnf.productions[id].not_before))
    };
    if let Some(conflict) = failure(&|class| exact.core(class).finishes.iter().map(anywhere).collect()) {
        return Ok((Some(LrClass::Lalr1), Some(format!("not SLR(1): FOLLOW sets are too coarse; {conflict}"))));
    }
    let needs_a_token = exact.classes.ids().find_map(|class| {
        let core = exact.core(class);
        let &(production, _) = core.finishes.first()?;
        let has_more = core.finishes.len() > 1
            || core.leads.iter().any(|lead| lead.token().is_some())
            || !bnf.productions[production].not_before.is_empty();
        (has_more || !bnf.productions[production].blocks.is_empty()).then(|| {
            format!(
                "not LR(0): {}, only the next token says whether to reduce `{}`",
                place(class),
                bnf.show(production)
            )
        })
    });
    Ok((Some(if needs_a_token.is_some() { LrClass::Slr1 } else { LrClass::Lr0 }), needs_a_token))
}
