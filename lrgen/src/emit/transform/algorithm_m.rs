//! Aasa's Algorithm M ("Precedences in specifications and implementations of programming languages", section 4.1).
//!
//! It gives a rule of operators one nonterminal `E(n, p, q)` for each level `n`, and each count of looser prefix
//! operators `p` that may end it and looser postfix operators `q` that may start it. Departures from the paper: a level
//! may have several operators, distfix ones too, and `%nonassoc` is allowed. A group that mixes kinds of operator is
//! first split into levels, in the order that its associativity implies.

use crate::base::OrderedMap;
use crate::construct::precedence::edges::{Edges, Side};
use crate::lower::{Lowered, nonterminal_of};
use crate::read::model::{Alternative, Associativity, Item, Model, Rule, RuleId, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fixity {
    Prefix,
    Infix(Associativity),
    Postfix,
}

/// `E(n, p, q)`.
type Index = (usize, usize, usize);

/// The alternatives of a rule, sorted out.
pub(super) struct Operators {
    atoms: Vec<Alternative>,
    /// Level `n` is at `n - 1`.
    levels: Vec<(Fixity, Vec<Alternative>)>,
}

impl Operators {
    /// `None` unless every operand stands directly at an end of its alternative, and precedence settles every tie.
    pub(super) fn of(model: &Model, lowered: &Lowered, id: RuleId) -> Option<Self> {
        let (rule, edges) = (&model.rules[id], Edges::new(&lowered.bnf, id));
        let is_operand =
            |item: Option<&Item>| item.is_some_and(|item| matches!(item.term, Term::Rule(used) if used == id));
        let ends =
            |alternative: &Alternative| [is_operand(alternative.items.first()), is_operand(alternative.items.last())];
        for (_, production) in lowered.bnf.productions_of(nonterminal_of(id)) {
            let (_, index) = lowered.meanings[production.number?].alternative?;
            if [Side::Left, Side::Right].map(|side| edges.may_be_open(production, side))
                != ends(&rule.alternatives[index])
            {
                return None;
            }
        }
        let labelled = |alternative: &Alternative| {
            let label = alternative
                .label
                .clone()
                .or_else(|| model.makes_node(rule, alternative).then(|| rule.node_name.clone()));
            Alternative { label, group: 0, ..alternative.clone() }
        };
        let with_ends =
            |wanted: [bool; 2]| rule.alternatives.iter().filter(move |alternative| ends(alternative) == wanted);
        let mut levels = Vec::new();
        for (index, group) in rule.groups.iter().enumerate() {
            let mut kinds = [
                (Fixity::Prefix, [false, true]),
                (Fixity::Infix(group.associativity), [true, true]),
                (Fixity::Postfix, [true, false]),
            ];
            if group.associativity == Associativity::Right {
                kinds.reverse();
            }
            let members = |(fixity, ends)| {
                (
                    fixity,
                    with_ends(ends).filter(|alternative| alternative.group == index).map(labelled).collect::<Vec<_>>(),
                )
            };
            let own: Vec<_> = kinds.into_iter().map(members).filter(|(_, members)| !members.is_empty()).collect();
            let has_tie =
                own.len() > 1 || own.iter().any(|(fixity, _)| *fixity == Fixity::Infix(Associativity::Unstated));
            if has_tie && !matches!(group.associativity, Associativity::Left | Associativity::Right) {
                return None;
            }
            levels.extend(own);
        }
        Some(Operators { atoms: with_ends([false, false]).map(labelled).collect(), levels })
    }

    /// The levels of this fixity that are looser than `level`.
    fn looser(&self, level: usize, fixity: Fixity) -> Vec<usize> {
        (level + 1..=self.levels.len()).filter(|&other| self.levels[other - 1].0 == fixity).collect()
    }

    /// Replaces the rule, and gives how many productions the algorithm made. `None` if they are more than `most`.
    pub(super) fn apply(&self, model: &mut Model, id: RuleId, most: usize) -> Option<usize> {
        let original = model.rules[id].clone();
        let mut rules: OrderedMap<Index, RuleId> = OrderedMap::from_iter([((self.levels.len(), 0, 0), id)]);
        for n in (0..=self.levels.len()).rev() {
            let [prefixes, postfixes] = [Fixity::Prefix, Fixity::Postfix].map(|fixity| self.looser(n, fixity).len());
            for (p, q) in (0..=prefixes).flat_map(|p| (0..=postfixes).map(move |q| (p, q))) {
                rules.entry((n, p, q)).or_insert_with(|| {
                    model.rules.push(Rule::new(&format!("{}_{n}_{p}_{q}", original.name), original.span))
                });
            }
            (rules.len() <= most).then_some(())?;
        }
        let unit = |rule: RuleId| Alternative::new(vec![Item::new(Term::Rule(rule), original.span)], original.span);
        let mut atoms = self.atoms.clone();
        if atoms.len() > 1 && rules.keys().filter(|index| index.0 == 0).count() > 1 {
            let shared = Rule { alternatives: atoms, ..Rule::new(&format!("{}_atom", original.name), original.span) };
            atoms = vec![unit(model.rules.push(shared))];
        }
        let mut count = 0;
        for (&index, &rule) in &rules {
            let mut alternatives = self.operations(index, &rules);
            count += alternatives.len() + if index.0 == 0 { self.atoms.len() } else { 1 };
            match self.tighter(index) {
                Some(tighter) => alternatives.push(unit(rules[&tighter])),
                None => alternatives.extend(atoms.iter().cloned()),
            }
            (count <= most).then_some(())?;
            let rule = &mut model.rules[rule];
            *rule = Rule {
                alternatives,
                node_name: rule.node_name.clone(),
                makes_nodes: rule.makes_nodes,
                ..Rule::new(&rule.name, rule.span)
            };
        }
        Some(count)
    }

    /// What `E(n, p, q)` derives without an operator of its own.
    fn tighter(&self, (n, p, q): Index) -> Option<Index> {
        Some(match self.levels.get(n.checked_sub(1)?)?.0 {
            Fixity::Prefix => (n - 1, p + 1, q),
            Fixity::Postfix => (n - 1, p, q + 1),
            Fixity::Infix(_) => (n - 1, p, q),
        })
    }

    fn operations(&self, (n, p, q): Index, rules: &OrderedMap<Index, RuleId>) -> Vec<Alternative> {
        let with_operands = |level: usize, left: Option<Index>, right: Option<Index>| {
            self.levels[level - 1].1.iter().cloned().map(move |mut alternative| {
                let last = alternative.items.len() - 1;
                for (at, operand) in [(0, left), (last, right)] {
                    operand.into_iter().for_each(|operand| alternative.items[at].term = Term::Rule(rules[&operand]));
                }
                alternative
            })
        };
        if n == 0 {
            let prefixes = self
                .looser(0, Fixity::Prefix)
                .into_iter()
                .zip(1..=p)
                .flat_map(|(level, i)| with_operands(level, None, Some((level, p - i, 0))));
            let postfixes = self
                .looser(0, Fixity::Postfix)
                .into_iter()
                .zip(1..=q)
                .flat_map(|(level, j)| with_operands(level, Some((level, 0, q - j)), None));
            return prefixes.chain(postfixes).collect();
        }
        let Fixity::Infix(associativity) = self.levels[n - 1].0 else { return Vec::new() };
        let level = |side: Associativity| n - usize::from(associativity != side);
        with_operands(n, Some((level(Associativity::Left), 0, q)), Some((level(Associativity::Right), p, 0))).collect()
    }
}
