//! Priorities, restrictions and rejects on random grammars, against enumeration straight from their definitions.

use std::collections::HashMap;
use std::fmt::Write;

use fastrand::Rng;
use lrrt::format::section;
use lrrt::{Parser, Table};

use crate::support::{build_if_sound, sexp};

const LETTERS: &[u8] = b"ab ";

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Letter(u8),
    Sort(usize),
    /// Optional layout, which is a run of blanks.
    Gap,
}

struct Production {
    result: usize,
    symbols: Vec<Symbol>,
    rejects: bool,
}

/// The sorts from `first_lexical` on are lexical, and use only each other.
pub(super) struct Random {
    first_lexical: usize,
    productions: Vec<Production>,
    /// A parent, the index of an argument, and a child that it may not have there.
    priorities: Vec<(usize, usize, usize)>,
    restrictions: Vec<(Symbol, Vec<u8>)>,
}

impl Random {
    pub(super) fn new(rng: &mut Rng) -> Self {
        let (first_lexical, sorts) = (rng.usize(1..3), rng.usize(3..6));
        let mut productions: Vec<Production> = Vec::new();
        for result in (0..sorts).flat_map(|sort| [sort; 3]) {
            let is_lexical = result >= first_lexical;
            let symbol = |rng: &mut Rng| match rng.u8(..10) {
                ..4 => Symbol::Letter(LETTERS[rng.usize(..if is_lexical { 3 } else { 2 })]),
                4..6 if !is_lexical => Symbol::Gap,
                _ => Symbol::Sort(rng.usize(if is_lexical { result } else { 0 }..sorts)),
            };
            let symbols: Vec<Symbol> =
                (0..[0, 1, 1, 1, 2, 2, 2, 3, 3, 3][rng.usize(..10)]).map(|_| symbol(rng)).collect();
            if productions.iter().all(|other| (other.result, &other.symbols) != (result, &symbols)) {
                productions.push(Production { result, symbols, rejects: rng.u8(..7) == 0 });
            }
        }
        let mut priorities = Vec::new();
        for _ in 0..rng.usize(..12) {
            let [parent, child] = [0; 2].map(|_| rng.usize(..productions.len()));
            let argument = rng.usize(..3);
            priorities.extend(
                (argument < productions[parent].symbols.len() && !productions[child].rejects)
                    .then_some((parent, argument, child)),
            );
        }
        let restriction = |rng: &mut Rng| {
            (Symbol::Sort(rng.usize(..sorts)), (0..rng.usize(1..3)).map(|_| LETTERS[rng.usize(..3)]).collect())
        };
        let mut restrictions: Vec<_> = (0..rng.usize(..3)).map(|_| restriction(rng)).collect();
        restrictions.extend(rng.bool().then(|| (Symbol::Gap, vec![b' '])));
        Random { first_lexical, productions, priorities, restrictions }
    }

    fn spell(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Letter(letter) => format!("[\\{letter}]"),
            Symbol::Sort(sort) if sort >= self.first_lexical => format!("<S{sort}-LEX>"),
            Symbol::Sort(sort) => format!("S{sort}"),
            Symbol::Gap => "<LAYOUT?-CF>".to_owned(),
        }
    }

    fn spell_production(&self, number: usize) -> String {
        let Production { result, symbols, .. } = &self.productions[number];
        symbols.iter().map(|&symbol| self.spell(symbol) + " ").collect::<String>()
            + "-> "
            + &self.spell(Symbol::Sort(*result))
    }

    pub(super) fn to_sdf(&self) -> String {
        let mut text = "module M exports start-symbols S0\nlexical syntax [\\ ] -> LAYOUT\nsyntax\n".to_owned();
        for (number, production) in self.productions.iter().enumerate() {
            let _ = writeln!(
                text,
                "{} {{cons(\"P{number}\"){}}}",
                self.spell_production(number),
                if production.rejects { ", reject" } else { "" }
            );
        }
        for &(parent, argument, child) in &self.priorities {
            let _ = writeln!(
                text,
                "priorities {} <{argument}> .> {}",
                self.spell_production(parent),
                self.spell_production(child)
            );
        }
        for (symbol, letters) in &self.restrictions {
            let classes: Vec<String> = letters.iter().map(|&letter| self.spell(Symbol::Letter(letter))).collect();
            let _ = writeln!(text, "restrictions {} -/- {}", self.spell(*symbol), classes.join("."));
        }
        text
    }
}

/// A tree's text, and the productions at its top, down through injections.
type Tree = (String, Vec<usize>);

struct Enumerator<'a> {
    grammar: &'a Random,
    input: &'a [u8],
    shortest: Vec<usize>,
    known: HashMap<(usize, usize, usize), Option<Vec<Tree>>>,
}

impl<'a> Enumerator<'a> {
    fn new(grammar: &'a Random, input: &'a [u8]) -> Self {
        let mut enumerator = Enumerator { grammar, input, shortest: vec![100; 6], known: HashMap::new() };
        for production in (0..6).flat_map(|_| &grammar.productions) {
            enumerator.shortest[production.result] =
                enumerator.shortest[production.result].min(enumerator.length(&production.symbols));
        }
        enumerator
    }

    fn length(&self, symbols: &[Symbol]) -> usize {
        symbols
            .iter()
            .map(
                |&symbol| {
                    if let Symbol::Sort(sort) = symbol {
                        self.shortest[sort]
                    } else {
                        usize::from(symbol != Symbol::Gap)
                    }
                },
            )
            .sum()
    }

    /// `None` if it meets a cycle, or very many trees.
    fn trees(&mut self, symbol: Symbol, from: usize, to: usize) -> Option<Vec<Tree>> {
        let text = std::str::from_utf8(&self.input[from..to]).unwrap();
        let is_barred = self
            .grammar
            .restrictions
            .iter()
            .any(|(own, letters)| *own == symbol && self.input[to..].starts_with(letters));
        let sort = match symbol {
            _ if is_barred => return Some(Vec::new()),
            Symbol::Letter(letter) => {
                return Some(Vec::from_iter((text.as_bytes() == [letter]).then(|| (format!(" {text}"), Vec::new()))));
            }
            Symbol::Gap => return Some(Vec::from_iter(text.trim().is_empty().then(Tree::default))),
            Symbol::Sort(sort) => sort,
        };
        if let Some(known) = self.known.get(&(sort, from, to)) {
            return known.clone();
        }
        self.known.insert((sort, from, to), None);
        let (mut trees, mut is_rejected) = (Vec::new(), false);
        for (number, production) in
            self.grammar.productions.iter().enumerate().filter(|(_, production)| production.result == sort)
        {
            for (children, below) in self.sequences(number, 0, from, to)? {
                is_rejected |= production.rejects;
                let shown = if sort >= self.grammar.first_lexical {
                    format!(" {text}")
                } else {
                    format!(" (P{number}{children})")
                };
                trees.push((
                    shown,
                    [vec![number], if production.symbols.len() == 1 { below } else { Vec::new() }].concat(),
                ));
            }
        }
        trees.retain(|_| !is_rejected);
        self.known.insert((sort, from, to), Some(trees.clone()));
        Some(trees)
    }

    fn sequences(&mut self, parent: usize, argument: usize, from: usize, to: usize) -> Option<Vec<Tree>> {
        let grammar = self.grammar;
        let Some((&first, rest)) = grammar.productions[parent].symbols[argument..].split_first() else {
            return Some(Vec::from_iter((from == to).then(Tree::default)));
        };
        let mut found = Vec::new();
        for middle in from + self.length(&[first])..(to + 1).saturating_sub(self.length(rest)) {
            for (head, top) in
                if rest.is_empty() && middle < to { Vec::new() } else { self.trees(first, from, middle)? }
            {
                if top.iter().all(|&child| !grammar.priorities.contains(&(parent, argument, child))) {
                    found.extend(
                        self.sequences(parent, argument + 1, middle, to)?
                            .into_iter()
                            .map(|(tail, _)| (format!("{head}{tail}"), top.clone())),
                    );
                }
            }
        }
        Some(found).filter(|found| found.len() < 200)
    }
}

pub(super) fn inputs() -> Vec<Vec<u8>> {
    let longer = |inputs: &Vec<Vec<u8>>| {
        Some(inputs.iter().flat_map(|input| LETTERS.iter().map(|&letter| [&input[..], &[letter]].concat())).collect())
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).take(5).flatten().collect()
}

#[test]
fn both_tables_give_the_enumerated_trees() {
    let (mut accepted, mut ambiguous, mut filtered, inputs) = (0, 0, 0, inputs());
    for seed in 0..1200 {
        let grammar = Random::new(&mut Rng::with_seed(seed));
        let source = grammar.to_sdf();
        let Some(built) =
            build_if_sound("M.sdf", &source).filter(|built| !built.warnings().to_string().contains("this rejects"))
        else {
            continue;
        };
        let table = built.table();
        let kernel = Table::from_bytes(table.section(section::KERNEL)).unwrap();
        let mut unfiltered =
            Random { priorities: Vec::new(), restrictions: Vec::new(), ..Random::new(&mut Rng::with_seed(seed)) };
        unfiltered.productions.retain(|production| !production.rejects);
        let (mut scanning, mut exact) = (Parser::general(&table), Parser::general(&kernel));
        for input in &inputs {
            let Some(wanted) = Enumerator::new(&grammar, input).trees(Symbol::Sort(0), 0, input.len()) else {
                continue;
            };
            let text = std::str::from_utf8(input).unwrap();
            let count = exact.parse_forest(input).map_or(Some(0), |forest| forest.count().to_u128());
            assert_eq!(count, Some(wanted.len() as u128), "{text:?}\n{source}");
            let mut wanted: Vec<String> = wanted.into_iter().map(|(tree, _)| tree.trim_start().to_owned()).collect();
            let trees = |forest: lrrt::Forest| forest.trees().map(|tree| sexp(tree.unwrap().root(), text)).collect();
            let mut found: Vec<String> = scanning.parse_forest(input).map(trees).unwrap_or_default();
            for trees in [&mut wanted, &mut found] {
                trees.sort();
                trees.dedup();
            }
            assert_eq!(found, wanted, "{text:?}\n{source}");
            let all = Enumerator::new(&unfiltered, input).trees(Symbol::Sort(0), 0, input.len());
            filtered += usize::from(all.is_some_and(|all| Some(all.len() as u128) > count));
            (accepted, ambiguous) =
                (accepted + usize::from(!found.is_empty()), ambiguous + usize::from(found.len() > 1));
        }
    }
    assert!(accepted > 2000 && ambiguous > 500 && filtered > 500, "{accepted} {ambiguous} {filtered}");
}
