//! Small random grammars, in a form that shares nothing with the generator.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    T(usize),
    N(usize),
}
use Symbol::{N, T};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Left,
    Right,
    Neither,
    Unstated,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Production {
    pub(crate) lhs: usize,
    pub(crate) rhs: Vec<Symbol>,
    /// Its group in `.lrg`, tightest first.
    pub(crate) group: usize,
    /// The token whose yacc precedence it has.
    pub(crate) precedence: Option<usize>,
    pub(crate) not_before: Vec<usize>,
}

/// Nonterminal 0 is the start. Token `n` is `T{n}`, and production `n` is labelled `P{n}`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Random {
    pub(crate) tokens: usize,
    pub(crate) nonterminals: usize,
    pub(crate) productions: Vec<Production>,
    /// For each nonterminal, the associativity of each group.
    pub(crate) groups: Vec<Vec<Side>>,
    /// For each token, its yacc level (higher is tighter) and associativity.
    pub(crate) levels: Vec<Option<(usize, Side)>>,
}

pub(crate) const SIDES: [Side; 4] = [Side::Left, Side::Right, Side::Neither, Side::Unstated];

impl Random {
    pub(crate) fn empty(tokens: usize, nonterminals: usize) -> Self {
        let (groups, levels) = (vec![vec![Side::Unstated]; nonterminals], vec![None; tokens]);
        Random { tokens, nonterminals, productions: Vec::new(), groups, levels }
    }

    pub(crate) fn add(&mut self, lhs: usize, rhs: &[Symbol]) -> &mut Production {
        self.productions.push(Production { lhs, rhs: rhs.to_vec(), ..Production::default() });
        self.productions.last_mut().unwrap()
    }

    /// Every nonterminal is useful, and none derives just itself.
    pub(crate) fn plain(rng: &mut Rng) -> Self {
        loop {
            let grammar = if rng.u8(..3) == 0 { Self::with_twins(rng) } else { Self::any(rng) };
            if grammar.is_clean() {
                return grammar;
            }
        }
    }

    pub(crate) fn any(rng: &mut Rng) -> Self {
        let mut grammar = Self::empty(rng.usize(2..=4), rng.usize(1..=4));
        for lhs in 0..grammar.nonterminals {
            for _ in 0..rng.usize(1..=3) {
                let rhs = grammar.symbols(rng, 0, 3);
                grammar.add(lhs, &rhs);
            }
        }
        grammar.productions.dedup_by(|one, other| (one.lhs, &one.rhs) == (other.lhs, &other.rhs));
        grammar
    }

    /// Two nonterminals that start alike, in several contexts: the shape on which LALR goes wrong.
    fn with_twins(rng: &mut Rng) -> Self {
        let mut grammar = Self::empty(rng.usize(3..=4), rng.usize(3..=4));
        for opener in 0..rng.usize(2..=3) {
            for twin in [1, 2] {
                let rhs = [vec![T(opener), N(twin)], grammar.symbols(rng, 1, 2)].concat();
                grammar.add(0, &rhs);
            }
        }
        let shared = [vec![T(rng.usize(..grammar.tokens))], grammar.symbols(rng, 1, 1)].concat();
        for lhs in 1..grammar.nonterminals {
            let extra = grammar.symbols(rng, 1, 2);
            if lhs < 3 {
                grammar.add(lhs, &shared);
            }
            if lhs >= 3 || rng.u8(..4) == 0 {
                grammar.add(lhs, &extra);
            }
        }
        grammar
    }

    pub(crate) fn symbols(&self, rng: &mut Rng, lowest: usize, most: usize) -> Vec<Symbol> {
        let length = rng.usize(0..=most).max(rng.usize(0..=most.min(2)));
        let nonterminals = lowest..self.nonterminals;
        (0..length)
            .map(|_| if rng.u8(..5) < 3 { T(rng.usize(..self.tokens)) } else { N(rng.usize(nonterminals.clone())) })
            .collect()
    }

    pub(crate) fn fresh_token(&mut self) -> usize {
        self.levels.push(None);
        self.tokens += 1;
        self.tokens - 1
    }

    /// Adds a rule of operators with tokens of their own, for which yacc's precedence and ours mean the same.
    pub(crate) fn add_operators(&mut self, rng: &mut Rng) {
        let (rule, user) = (self.nonterminals, rng.usize(..self.productions.len()));
        let at = rng.usize(..=self.productions[user].rhs.len());
        self.productions[user].rhs.insert(at, N(rule));
        self.nonterminals += 1;
        self.groups.push(vec![Side::Unstated]);
        let atom = T(rng.usize(..self.tokens));
        self.add(rule, &[atom]);
        for group in 1..=rng.usize(1..=3) {
            let side = SIDES[rng.usize(..10) / 3];
            self.groups[rule].push(side);
            for _ in 0..rng.usize(1..=2) {
                let (operator, own) = (self.fresh_token(), N(rule));
                self.levels[operator] = Some((10 - group, side));
                let forms =
                    [&[own, T(operator), own][..], &[own, T(operator), own], &[T(operator), own], &[own, T(operator)]];
                let production = self.add(rule, forms[rng.usize(..4)]);
                (production.group, production.precedence) = (group, Some(operator));
            }
        }
    }

    pub(crate) fn add_yacc_precedence(&mut self, rng: &mut Rng) {
        let sides = [(); 3].map(|()| SIDES[rng.usize(..4)]);
        self.levels.fill_with(|| rng.bool().then(|| rng.usize(..3)).map(|level| (level, sides[level])));
        for production in &mut self.productions {
            let last =
                production.rhs.iter().rev().find_map(|symbol| if let T(token) = symbol { Some(*token) } else { None });
            production.precedence = if rng.u8(..5) == 0 { Some(rng.usize(..self.tokens)) } else { last };
        }
    }

    pub(crate) fn add_restrictions(&mut self, rng: &mut Rng) {
        for production in self.productions.iter_mut().filter(|production| production.precedence.is_none()) {
            production.not_before.extend((rng.u8(..4) == 0).then(|| rng.usize(..self.tokens)));
        }
    }

    /// The nonterminals with a production whose symbols all pass `ok`, given those found so far.
    fn closure(&self, ok: impl Fn(Symbol, &[bool]) -> bool) -> Vec<bool> {
        let mut found = vec![false; self.nonterminals];
        for _ in 0..self.nonterminals {
            for production in &self.productions {
                found[production.lhs] |= production.rhs.iter().all(|&symbol| ok(symbol, &found));
            }
        }
        found
    }

    pub(crate) fn is_clean(&self) -> bool {
        let productive = self.closure(|symbol, found| matches!(symbol, T(_)) || matches!(symbol, N(n) if found[n]));
        let nullable = self.closure(|symbol, found| matches!(symbol, N(n) if found[n]));
        let count = self.nonterminals;
        let (mut uses, mut becomes) = (vec![vec![false; count]; count], vec![vec![false; count]; count]);
        for production in &self.productions {
            for (at, &symbol) in production.rhs.iter().enumerate() {
                let N(used) = symbol else { continue };
                uses[production.lhs][used] = true;
                let mut others = production.rhs.iter().enumerate().filter(|&(other, _)| other != at);
                becomes[production.lhs][used] |= others.all(|(_, &other)| matches!(other, N(n) if nullable[n]));
            }
        }
        for relation in [&mut uses, &mut becomes] {
            for (via, from, to) in (0..count.pow(3)).map(|n| (n / count / count, n / count % count, n % count)) {
                relation[from][to] |= relation[from][via] && relation[via][to];
            }
        }
        (0..count).all(|n| productive[n] && (n == 0 || uses[0][n]) && !becomes[n][n])
    }

    pub(crate) fn spell(symbols: &[Symbol]) -> String {
        let name = |symbol: &Symbol| match symbol {
            T(token) => format!("T{token}"),
            N(nonterminal) => format!("n{nonterminal}"),
        };
        if symbols.is_empty() { "%empty".to_owned() } else { symbols.iter().map(name).collect::<Vec<_>>().join(" ") }
    }

    pub(crate) fn to_lrg(&self) -> String {
        let mut text: String = (0..self.tokens).map(|token| format!("%token T{token};\n")).collect();
        for (lhs, groups) in self.groups.iter().enumerate() {
            let group = |(group, &side): (usize, &Side)| {
                let members = self.productions.iter().enumerate().filter(|(_, p)| p.lhs == lhs && p.group == group);
                let alternative = |(number, p): (usize, &Production)| {
                    let restrictions: String = p.not_before.iter().map(|token| format!(" !T{token}")).collect();
                    format!("{}{restrictions} -> P{number}", Self::spell(&p.rhs))
                };
                let alternatives = members.map(alternative).collect::<Vec<_>>().join(" | ");
                (!alternatives.is_empty())
                    .then(|| ["%left ", "%right ", "%nonassoc ", ""][side as usize].to_owned() + &alternatives)
            };
            text += &format!(
                "n{lhs} : {} ;\n",
                groups.iter().enumerate().filter_map(group).collect::<Vec<_>>().join("\n  > ")
            );
        }
        text
    }

    pub(crate) fn to_yacc(&self) -> String {
        let mut text: String = (0..self.tokens).map(|token| format!("%token T{token}\n")).collect();
        for (level, side) in (0..3).flat_map(|level| SIDES.map(|side| (level, side))) {
            let tokens: Vec<_> =
                (0..self.tokens).filter(|&token| self.levels[token] == Some((level, side))).map(T).collect();
            if !tokens.is_empty() {
                text += &format!(
                    "%{} {}\n",
                    ["left", "right", "nonassoc", "precedence"][side as usize],
                    Self::spell(&tokens)
                );
            }
        }
        text += "%start n0\n%%\n";
        for production in &self.productions {
            let implied = production
                .precedence
                .filter(|&token| production.rhs.iter().rfind(|symbol| matches!(symbol, T(_))) != Some(&T(token)));
            let precedence = implied.map_or(String::new(), |token| format!(" %prec T{token}"));
            text += &format!("n{} : {}{precedence} ;\n", production.lhs, Self::spell(&production.rhs));
        }
        text
    }

    /// Every very short input, random sentences, and damaged copies of those.
    pub(crate) fn inputs(&self, rng: &mut Rng) -> Vec<Vec<usize>> {
        let mut inputs = vec![Vec::new()];
        inputs.extend((0..self.tokens.pow(2)).map(|n| vec![n / self.tokens, n % self.tokens]));
        for _ in 0..30 {
            let (mut sentence, mut pending) = (Vec::new(), vec![N(0)]);
            for _ in 0..40 {
                match pending.pop() {
                    Some(T(token)) => sentence.push(token),
                    Some(N(lhs)) => {
                        let choices: Vec<_> =
                            self.productions.iter().filter(|production| production.lhs == lhs).collect();
                        pending.extend(choices[rng.usize(..choices.len())].rhs.iter().rev());
                    }
                    None => break,
                }
            }
            inputs.push(sentence.clone());
            let at = rng.usize(..=sentence.len());
            sentence.splice(at..sentence.len().min(at + rng.usize(..2)), rng.bool().then(|| rng.usize(..self.tokens)));
            inputs.push(sentence);
        }
        inputs.sort();
        inputs.dedup();
        inputs
    }
}

pub(crate) fn spell_input(input: &[usize]) -> String {
    input.iter().map(|token| format!("T{token}")).collect::<Vec<_>>().join(" ")
}
