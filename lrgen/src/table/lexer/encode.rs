//! Writes the lexer section. `lrrt`'s `Dfa` reads it.
//!
//! Rows are dense for ASCII. Other bytes go through lists of ranges that states share, which keeps a Unicode
//! identifier from multiplying the size of every keyword's state. The smallest lexer has only lists.

use lrrt::format::feature;
use lrrt::format::lexer::{
    self as layout, FINAL, HAND_OVER, NO_ACCEPT, RANGES, RUN_BITMAP, STATE_HEADER, UNIT, delimiter, outcome,
};

use super::Lexer;
use super::candidates::{Candidate, Patterns, head_probe};
use super::dfa::{Accept, DEAD, Dfa, Owed};
use super::lists::{self, List, Lists, Target};
use crate::base::{OrderedMap, OrderedSet};
use crate::read::model::{Closer, Delimited, Pattern};
use crate::table::pack::push_record;

/// In the order of their ids.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    /// Nothing can follow, so the transition itself says what is accepted.
    Final,
    /// Inside a character that is not ASCII, or anywhere in a lexer that has only lists.
    Sparse,
    /// Some ASCII bytes lead back to it.
    Run,
    Plain,
}

struct Encoder<'a> {
    dfa: &'a Dfa,
    patterns: &'a Patterns<'a>,
    tokens: u32,
    only_lists: bool,
    outcomes: OrderedSet<[u32; outcome::WORDS]>,
    /// Whatever has no fixed size. It follows the byte classes.
    heap: Vec<u8>,
    delimiters: OrderedMap<usize, u32>,
    features: u32,
}

const HEAP: usize = layout::CLASSES + 256;

fn push_words(bytes: &mut Vec<u8>, words: impl IntoIterator<Item = u32>) {
    bytes.extend(words.into_iter().flat_map(u32::to_le_bytes));
}

pub(super) fn encode(dfa: &Dfa, patterns: &Patterns<'_>, tokens: u32, only_lists: bool) -> Lexer {
    let mut encoder = Encoder {
        dfa,
        patterns,
        tokens,
        only_lists,
        outcomes: OrderedSet::default(),
        heap: Vec::new(),
        delimiters: OrderedMap::default(),
        features: if dfa.has_anchors() { feature::ANCHORS } else { 0 } | if only_lists { feature::LISTS } else { 0 },
    };
    let accepted: Vec<u32> = dfa.states.iter().map(|state| encoder.accepted(&state.accepts)).collect();
    // A width of 2 would promise a dense row at each start.
    let widths: &[usize] = if only_lists { &[4] } else { &[2, 4] };
    let bytes = widths.iter().find_map(|&width| encoder.write(&accepted, width)).unwrap_or_default();
    Lexer { bytes, features: encoder.features, states: dfa.states.len(), ..Lexer::default() }
}

impl Encoder<'_> {
    /// A token's number, or past those an outcome's.
    fn accepted(&mut self, accepts: &[Accept]) -> u32 {
        accepts.iter().rev().fold(NO_ACCEPT, |otherwise, &Accept { pattern, owed }| {
            // What a probe accepts does not matter.
            let candidate = self.patterns.candidates.get(pattern);
            let (kind, mut words) = match candidate {
                Some(candidate) => (candidate.kind, self.outcome(pattern, candidate)),
                None => (1, [0; outcome::WORDS]),
            };
            if owed != Owed::Nothing {
                words[outcome::FLAGS] |= if owed == Owed::LineEnd { outcome::AT_LINE_END } else { outcome::BEFORE_LF };
                self.features |= feature::CONTEXT;
            }
            if words == [0; outcome::WORDS] && kind != 0 {
                return kind;
            }
            (words[outcome::TOKEN], words[outcome::OTHERWISE]) = (kind, otherwise);
            self.tokens + self.outcomes.insert_full(words).0 as u32
        })
    }

    /// The words that depend on the candidate alone, less its token.
    fn outcome(&mut self, index: usize, Candidate { lexeme, layout, .. }: &Candidate<'_>) -> [u32; outcome::WORDS] {
        let mut words = [0; outcome::WORDS];
        let context = lexeme.context.as_ref().map_or(0, |context| {
            self.patterns.mode_of(&context.regex) << outcome::CONTEXT_SHIFT
                | if context.is_wanted { outcome::WANTS_CONTEXT } else { 0 }
        });
        let flags = [
            (lexeme.is_soft, outcome::SOFT, feature::SOFT),
            (lexeme.pops, outcome::POP, feature::MODES),
            (lexeme.pushes.is_some(), outcome::PUSH, feature::MODES),
            (context != 0, context, feature::CONTEXT),
            (*layout != 0, *layout, feature::INDENT),
        ];
        for (_, flag, feature) in flags.into_iter().filter(|(is_set, ..)| *is_set) {
            words[outcome::FLAGS] |= flag;
            self.features |= feature;
        }
        if let Pattern::Delimited(delimited) = &lexeme.pattern {
            words[outcome::DELIMITER] = self.delimiter(index, delimited);
        }
        words[outcome::PUSHED_MODE] = lexeme.pushes.map_or(0, |mode| mode.0);
        words
    }

    fn delimiter(&mut self, candidate: usize, delimited: &Delimited) -> u32 {
        self.features |= feature::DELIMITED;
        *self.delimiters.entry(candidate).or_insert_with(|| {
            let offset = HEAP + self.heap.len();
            let lengths = |parts: &[String; 2]| parts.each_ref().map(|part| part.len() as u32);
            let (flags, closer, text) = match &delimited.closer {
                Closer::Literals(parts) => {
                    (if delimited.nests { delimiter::NESTED } else { 0 }, lengths(parts), parts.concat())
                }
                Closer::Patterns { head, tail } => {
                    self.features |= feature::CONTEXT;
                    let modes = [&head_probe(head.as_deref()), tail].map(|probe| self.patterns.mode_of(probe));
                    (delimiter::PATTERNS | if head.is_none() { delimiter::NO_FENCE } else { 0 }, modes, String::new())
                }
            };
            let mut words = [0; delimiter::WORDS];
            words[delimiter::FLAGS] = flags;
            [words[delimiter::OPENER_HEAD], words[delimiter::OPENER_TAIL]] = lengths(&delimited.opener);
            [words[delimiter::CLOSER_HEAD], words[delimiter::CLOSER_TAIL]] = closer;
            push_words(&mut self.heap, words);
            self.heap.extend(text.bytes());
            offset as u32
        })
    }

    fn form(&self, state: usize) -> Form {
        let is_inner = self.dfa.states[state].accepts.is_empty();
        let [ascii, others] = self.dfa.halves(state);
        let leads_on = |targets: &[u32]| targets.iter().any(|&target| target != DEAD as u32);
        let form = match () {
            () if ascii.contains(&(state as u32)) && state != DEAD => Form::Run,
            () if leads_on(ascii) || self.dfa.starts.contains(&state) => Form::Plain,
            () if !leads_on(others) => Form::Final,
            () if is_inner => Form::Sparse,
            () => Form::Plain,
        };
        if self.only_lists { form.min(Form::Sparse) } else { form }
    }

    /// One ASCII byte for each class that some state tells apart, and the class of each.
    fn ascii_classes(&self) -> (Vec<u8>, Vec<usize>) {
        let states = &self.dfa.states;
        // Columns are compared whole only where their digests agree.
        let mut digests = vec![0u32; usize::from(self.dfa.classes[127]) + 1];
        for state in states {
            for (digest, &target) in digests.iter_mut().zip(&state.next) {
                *digest = (digest.rotate_left(5) ^ target).wrapping_add(*digest);
            }
        }
        let (mut samples, mut classes) = (Vec::<u8>::new(), Vec::new());
        for run in self.dfa.classes[..128].chunk_by(u8::eq) {
            let is_alike = |&sample: &u8| {
                let [one, other] = [run[0], self.dfa.classes[usize::from(sample)]].map(usize::from);
                digests[one] == digests[other] && states.iter().all(|state| state.next[one] == state.next[other])
            };
            let class = samples.iter().position(is_alike).unwrap_or_else(|| {
                samples.push(classes.len() as u8);
                samples.len() - 1
            });
            classes.extend(run.iter().map(|_| class));
        }
        (samples, classes)
    }

    /// The last byte and the target of each range. ASCII counts as dead.
    fn ranges(&self, state: usize) -> List {
        let target = |byte: u8| if byte < 128 { DEAD } else { self.dfa.next(state, byte) };
        (127..=255)
            .filter(|&byte| byte == 255 || target(byte) != target(byte + 1))
            .map(|byte| (byte, Target::State(target(byte))))
            .collect()
    }

    fn lists(&self, sparse: &[usize]) -> Lists {
        if self.only_lists {
            return lists::handing_over(self.dfa, sparse);
        }
        let mut lists: OrderedSet<List> = OrderedSet::default();
        let mut known: OrderedMap<&[u32], usize> = OrderedMap::default();
        let list_of = |state: usize| {
            *known.entry(self.dfa.halves(state)[1]).or_insert_with(|| lists.insert_full(self.ranges(state)).0)
        };
        let of_state = (0..self.dfa.states.len()).map(list_of).collect();
        Lists { lists: lists.into_iter().collect(), of_state }
    }

    /// `None` if transitions of this width cannot name every state.
    fn write(&self, accepted: &[u32], width: usize) -> Option<Vec<u8>> {
        let dfa = self.dfa;
        let forms: Vec<Form> = (0..dfa.states.len()).map(|state| self.form(state)).collect();
        let (samples, classes) = self.ascii_classes();
        let stored = |form: Form| (0..forms.len()).filter(|&state| forms[state] == form).collect::<Vec<_>>();

        // Everything else comes before the states, so that the low ids are free for final transitions.
        let outcomes_at = HEAP + self.heap.len();
        let modes_at = outcomes_at + self.outcomes.len() * outcome::WORDS * 4;
        let placed_at = modes_at + dfa.starts.len() * 4;
        let placed_starts = if dfa.has_anchors() { dfa.placed_starts.as_flattened() } else { &[] };
        let mut end = placed_at + placed_starts.len() * 4;
        let Lists { lists, of_state } = self.lists(&stored(Form::Sparse));
        let mut list_offsets = Vec::new();
        for list in &lists {
            list_offsets.push(u32::try_from(end).ok().filter(|&offset| offset < HAND_OVER)?);
            end += list.len() * 5;
        }
        end = end.div_ceil(UNIT).max((FINAL + self.tokens) as usize + self.outcomes.len()) * UNIT;

        let mut ids: Vec<u32> = accepted
            .iter()
            .map(|&accepted| if accepted == NO_ACCEPT { layout::DEAD } else { FINAL + accepted })
            .collect();
        let row_size = (STATE_HEADER + (samples.len() + 1) * width).next_multiple_of(UNIT);
        let mut firsts = Vec::new();
        for (form, before, size) in
            [(Form::Sparse, 0, STATE_HEADER), (Form::Run, RUN_BITMAP, row_size), (Form::Plain, 0, row_size)]
        {
            firsts.push((end / UNIT) as u32);
            for state in stored(form) {
                ids[state] = u32::try_from((end + before) / UNIT).ok()?;
                end += before + size;
            }
        }
        if (end / UNIT) as u64 >> (width * 8) != 0 {
            return None;
        }

        let mut header = [0; layout::CLASSES / 4];
        [header[layout::FIRST_SPARSE], header[layout::FIRST_RUN], header[layout::FIRST_PLAIN]] =
            [firsts[0], firsts[1], firsts[2]];
        [header[layout::WIDTH], header[layout::MODES], header[layout::OUTCOMES], header[layout::STATE_COUNT]] =
            [width, modes_at, outcomes_at, forms.len()].map(|value| value as u32);
        header[layout::PLACED_STARTS] = if placed_starts.is_empty() { 0 } else { placed_at as u32 };
        let mut bytes = Vec::with_capacity(end);
        push_words(&mut bytes, header);
        bytes.extend((0..256).map(|byte| classes.get(byte).copied().unwrap_or(samples.len()) as u8));
        bytes.extend(&self.heap);
        push_words(
            &mut bytes,
            self.outcomes
                .iter()
                .flatten()
                .copied()
                .chain(dfa.starts.iter().chain(placed_starts).map(|&start| ids[start])),
        );
        for &(last, target) in lists.iter().flatten() {
            bytes.push(last);
            let id = match target {
                Target::State(state) => ids[state],
                Target::List(list) => HAND_OVER + list_offsets[list],
            };
            push_words(&mut bytes, [id]);
        }
        let columns = Vec::from_iter(samples.iter().map(|&byte| usize::from(dfa.classes[usize::from(byte)])));
        for state in [Form::Sparse, Form::Run, Form::Plain].into_iter().flat_map(stored) {
            bytes.resize(ids[state] as usize * UNIT - if forms[state] == Form::Run { RUN_BITMAP } else { 0 }, 0);
            if forms[state] == Form::Run {
                let stays = |low: u8, high: &u8| dfa.next(state, high << 4 | low) == state;
                bytes.extend(
                    (0..16).map(|low| (0..8).filter(|high| stays(low, high)).map(|high| 1 << high).sum::<u8>()),
                );
            }
            push_words(&mut bytes, [accepted[state], list_offsets[of_state[state]]]);
            if forms[state] != Form::Sparse {
                let is_uniform = dfa.halves(state)[1].windows(2).all(|pair| pair[0] == pair[1]);
                let not_ascii = if is_uniform { ids[dfa.next(state, 128)] } else { RANGES };
                let next = &dfa.states[state].next;
                let row = columns.iter().map(|&column| ids[next[column] as usize]);
                match width {
                    2 => bytes.extend(row.flat_map(|target| (target as u16).to_le_bytes())),
                    _ => push_words(&mut bytes, row),
                }
                push_record(&mut bytes, not_ascii.into(), width);
            }
        }
        // Readers want room for one dense row, even where there is none.
        let length = if self.only_lists {
            end.max(RUN_BITMAP + layout::REACH)
        } else {
            end.max(end - row_size + layout::REACH) + UNIT
        };
        bytes.resize(length, 0);
        Some(bytes)
    }
}
