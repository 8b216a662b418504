//! States of a parse to go back to. They share one stack, so that going back costs only as much as has changed since.

use lrrt::Parser;

/// A stack beside the parser's, with an entry for each symbol.
#[derive(Default)]
pub(super) struct Mirror {
    pub(super) entries: Vec<(usize, bool)>,
    /// Below this, neither stack has changed since the last checkpoint.
    pub(super) unchanged: usize,
}

struct Checkpoint<'a, T> {
    piece: usize,
    /// Without its stack.
    parser: Parser<'a>,
    note: T,
    /// Both stacks from `floor` up. Below it they are as at the checkpoint before.
    floor: usize,
    states: Vec<u32>,
    entries: Vec<(usize, bool)>,
    /// The last earlier checkpoint with a lower floor.
    lower: usize,
}

pub(super) struct Checkpoints<'a, T> {
    saved: Vec<Checkpoint<'a, T>>,
    /// The parser that last ran, which holds the stack.
    pub(super) parser: Parser<'a>,
}

impl<'a, T: Copy> Checkpoints<'a, T> {
    pub(super) fn new(parser: Parser<'a>, note: T) -> Self {
        let (states, entries) = Default::default();
        let first = Checkpoint { piece: 0, parser: parser.clone(), note, floor: 0, states, entries, lower: 0 };
        Checkpoints { saved: vec![first], parser }
    }

    /// A parser that has been given nothing.
    pub(super) fn fresh(&self) -> &Parser<'a> {
        &self.saved[0].parser
    }

    /// No token may be waiting, so that the stacks are as deep as each other.
    pub(super) fn save(&mut self, piece: usize, note: T, mirror: &mut Mirror) {
        let (depth, mut states) = (mirror.entries.len(), Vec::new());
        let floor = std::mem::replace(&mut mirror.unchanged, depth).min(depth);
        let mut lower = self.saved.len() - 1;
        while lower > 0 && self.saved[lower].floor >= floor {
            lower = self.saved[lower].lower;
        }
        self.parser.swap_states(&mut states);
        let (own_states, entries) = (states[floor..depth].to_vec(), mirror.entries[floor..].to_vec());
        self.saved.push(Checkpoint {
            piece,
            parser: self.parser.clone(),
            note,
            floor,
            states: own_states,
            entries,
            lower,
        });
        self.parser.swap_states(&mut states);
    }

    /// Forgets the checkpoints after `piece`.
    pub(super) fn forget_after(&mut self, piece: usize, mirror: &mut Mirror) {
        while let Some(forgotten) = self.saved.pop_if(|last| last.piece > piece) {
            mirror.unchanged = mirror.unchanged.min(forgotten.floor);
        }
    }

    /// Goes back to the last checkpoint, and gives its piece and its note.
    pub(super) fn restore(&mut self, mirror: &mut Mirror) -> (usize, T) {
        let (last, mut states) = (&self.saved[self.saved.len() - 1], Vec::new());
        let depth = last.floor + last.entries.len();
        self.parser.swap_states(&mut states);
        states.resize(states.len().max(depth), 0);
        mirror.entries.resize(depth, (0, false));
        let (mut holder, mut end) = (last, depth);
        while end > mirror.unchanged {
            let start = holder.floor.max(mirror.unchanged);
            let own = start - holder.floor..end - holder.floor;
            states[start..end].copy_from_slice(&holder.states[own.clone()]);
            mirror.entries[start..end].copy_from_slice(&holder.entries[own]);
            (holder, end) = (&self.saved[holder.lower], start);
        }
        (self.parser, mirror.unchanged) = (last.parser.clone(), depth);
        self.parser.swap_states(&mut states);
        (last.piece, last.note)
    }
}
