//! Numbers the kinds and the fields, and says how each production shapes the tree.

use lrrt::format::{self, END_NAME, FOREST_KINDS, NODE_KIND_BITS, NODE_MARK_BITS, UNLISTED, mark};

use crate::base::ids::IdVec;
use crate::base::{OrderedMap, OrderedSet, bits_for};
use crate::construct::forks::Traits;
use crate::lower::bnf::Number;
use crate::lower::overloads::next_overloads;
use crate::lower::signatures::signature;
use crate::lower::{Lowered, Mark};
use crate::read::model::{Model, RuleId, Token, TokenId};
use crate::table::pack::push_record;

pub(crate) struct Names {
    /// Field `n` is string `n`.
    pub(crate) fields: OrderedSet<String>,
    pub(super) strings: OrderedSet<String>,
    /// The tokens, the skips, the alternatives of every rule, and the start symbols.
    pub(super) kinds: Vec<[u32; 2]>,
    first_kinds: IdVec<RuleId, u32>,
    pub(crate) start_kinds: Vec<u32>,
    pub(crate) shapes: Vec<u8>,
    pub(crate) marks: Vec<u8>,
    /// Empty unless the table keeps conflicts.
    pub(super) phrases: Vec<u8>,
    /// Empty unless the grammar has types.
    pub(super) types: Vec<u8>,
    pub(super) shape_width: usize,
    pub(super) kind_bits: u32,
    pub(crate) fingerprint: u64,
}

impl Names {
    /// An error says which of the format's limits the grammar is over.
    pub(crate) fn new(model: &Model, lowered: &Lowered) -> Result<Self, String> {
        let all_marks = lowered.meanings.values().flat_map(|meaning| &meaning.marks);
        let fields: OrderedSet<String> =
            all_marks.filter_map(|mark| if let Mark::Field(name) = mark { Some(name.clone()) } else { None }).collect();
        let mut strings = fields.clone();
        strings.reserve(model.tokens.len() + model.rules.values().map(|rule| rule.alternatives.len()).sum::<usize>());
        let mut string =
            |text: &str| strings.get_index_of(text).unwrap_or_else(|| strings.insert_full(text.to_owned()).0) as u32;
        let mut kinds = vec![[string(END_NAME); 2]];
        for token in model.tokens.values().skip(1).chain(&model.skips) {
            kinds.push([
                string(&token.name),
                string(token.display_name()) | if token.is_unlisted { UNLISTED } else { 0 },
            ]);
        }
        let first_kinds = model.rules.map(|rule| {
            let (first, name) = (kinds.len() as u32, string(&rule.node_name));
            kinds.extend(
                rule.alternatives
                    .iter()
                    .map(|alternative| [alternative.label.as_deref().map_or(name, &mut string), name]),
            );
            first
        });
        let start_kinds = (kinds.len() as u32..).take(model.starts.len()).collect();
        kinds.extend(model.starts.iter().map(|&start| [string(&model.rules[start].name); 2]));

        let (most_kinds, most_fields) = (1 << NODE_KIND_BITS, (1 << NODE_MARK_BITS) - mark::FIELD as usize);
        if kinds.len() + if model.is_general() { FOREST_KINDS.len() } else { 0 } > most_kinds {
            return Err(format!("the grammar is over the table's limit of {most_kinds} tokens and alternatives"));
        }
        if fields.len() > most_fields {
            return Err(format!("the grammar is over the table's limit of {most_fields} field names"));
        }
        let mut names = Names {
            kind_bits: bits_for(kinds.len() - 1),
            fields,
            strings,
            kinds,
            first_kinds,
            start_kinds,
            shapes: Vec::new(),
            marks: Vec::new(),
            phrases: Vec::new(),
            types: Vec::new(),
            shape_width: 0,
            fingerprint: 0,
        };
        names.add_shapes(model, lowered);
        names.fingerprint = names.fingerprint(lowered);
        names.name_the_end(&model.tokens[TokenId::END]);
        if model.has_types() {
            let overloads = next_overloads(model, lowered);
            let number = |production| {
                let mut text = signature(model, lowered, production);
                text.extend(overloads.get(&production).map(|next| format!("|{}", next.0)));
                names.strings.insert_full(text).0 as u32
            };
            names.types = lowered.meanings.ids().map(number).flat_map(u32::to_le_bytes).collect();
        }
        Ok(names)
    }

    /// This comes after the fingerprint, since the end is kind 0 whatever a yacc grammar calls it.
    fn name_the_end(&mut self, end: &Token) {
        self.kinds[0] = [&end.name, end.display_name()].map(|name| self.strings.insert_full(name.to_owned()).0 as u32);
    }

    /// Adds what a general parser needs. None of it is in the fingerprint, which is that of the same rules made plain.
    pub(crate) fn add_phrases(&mut self, model: &Model, lowered: &Lowered, traits: &IdVec<Number, Traits>) {
        let mut string = |text: &str| self.strings.insert_full(text.to_owned()).0 as u32;
        self.kinds.extend(FOREST_KINDS.map(|name| [string(name); 2]));
        for (number, &Traits { symbol, flags }) in traits.iter() {
            let own = &lowered.bnf.nonterminals[lowered.production(number).lhs];
            let name = string(
                own.rule.filter(|_| lowered.bnf.is_scannerless).map_or(&own.name, |rule| &model.rules[rule].node_name),
            );
            self.phrases.extend([symbol, name, flags].into_iter().flat_map(u32::to_le_bytes));
        }
    }

    pub(crate) fn kind_of(&self, rule: RuleId, alternative: usize) -> u32 {
        self.first_kinds[rule] + alternative as u32
    }

    fn add_shapes(&mut self, model: &Model, lowered: &Lowered) {
        let mut lists: OrderedMap<&[Mark], usize> = OrderedMap::default();
        let mut records = Vec::new();
        for meaning in lowered.meanings.values() {
            let makes_node = |&(rule, index): &(RuleId, usize)| {
                model.makes_node(&model.rules[rule], &model.rules[rule].alternatives[index])
            };
            let kind = meaning.alternative.filter(makes_node).map_or(0, |(rule, index)| self.kind_of(rule, index));
            let kind = meaning.renames.map_or(kind, |name| name.0);
            let has_marks = meaning.marks.iter().any(|mark| *mark != Mark::None);
            let marks = if has_marks {
                *lists.entry(&meaning.marks).or_insert_with(|| self.add_marks(&meaning.marks))
            } else {
                0
            };
            records.push(marks << self.kind_bits | kind as usize);
        }
        // What a production without a number reports comes last, and leaves the tree as it is.
        records.push(0);
        self.shape_width = bits_for(records.iter().copied().max().unwrap_or(0)).div_ceil(8) as usize;
        records.into_iter().for_each(|record| push_record(&mut self.shapes, record as u64, self.shape_width));
    }

    /// Gives one more than the index of the first.
    fn add_marks(&mut self, marks: &[Mark]) -> usize {
        let first = self.marks.len() / 2;
        for mark in marks {
            let value = match mark {
                Mark::None => mark::NONE,
                Mark::Separator => mark::SEPARATOR,
                Mark::Drop => mark::DROP,
                Mark::Field(name) => mark::FIELD + self.fields.get_index_of(name).unwrap_or_default() as u32,
            };
            push_record(&mut self.marks, value.into(), 2);
        }
        first + 1
    }

    /// Covers what generated code relies on, and not the method, the token patterns or the precedence.
    fn fingerprint(&self, lowered: &Lowered) -> u64 {
        let mut bytes = Vec::new();
        for string in &self.strings {
            bytes.extend_from_slice(string.as_bytes());
            bytes.push(0xFF);
        }
        bytes.extend(self.kinds.as_flattened().iter().flat_map(|word| word.to_le_bytes()));
        bytes.extend([&self.shapes[..], &self.marks].concat());
        for production in lowered.bnf.productions.values() {
            let symbols = production.rhs.iter().map(|&symbol| super::cold::symbol_number(&lowered.bnf, symbol));
            let words = [production.lhs.0, production.rhs.len() as u32].into_iter().chain(symbols);
            words.for_each(|word| bytes.extend(word.to_le_bytes()));
        }

        format::checksum(&bytes, 0)
    }
}
