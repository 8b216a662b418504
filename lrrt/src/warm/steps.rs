//! The cache of whole steps: a hash table that fills as keys are met.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::learn::Learner;
use super::notes::Notes;
use super::step::{Step, Window, ending};
use crate::format::STEPS_VERSION;
use crate::sink::Replay;
use crate::table::Machine;
use crate::table::bytes::{push, rarely};

const FEWEST_SLOTS: usize = 1 << 9;
/// With this many slots in use, or events, it starts again. That bounds its memory to about 10 MB.
const MOST_SLOTS: usize = 1 << 17;
const MOST_EVENTS: usize = 1 << 19;
/// A key that is not in its first slot costs a wrong guess of a branch, so the table is kept sparse.
const SLOTS_FOR_EACH_STEP: usize = 3;

pub(crate) struct Steps {
    /// A power of two of them.
    slots: Box<[Step]>,
    /// Leaves the offset of a slot.
    mask: usize,
    turns: usize,
    count: usize,
    events: Vec<u32>,
    delegates: Vec<u32>,
    pub(crate) notes: Notes,
    /// How many words of the table's steps section have been taken in.
    loaded: usize,
}

#[inline(never)]
fn vacant(count: usize) -> Box<[Step]> {
    alloc::vec![Step::VACANT; count].into_boxed_slice()
}

impl Steps {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        let (slots, mask) = (vacant(FEWEST_SLOTS), (FEWEST_SLOTS - 1) * size_of::<Step>());
        Steps {
            slots,
            mask,
            turns: 0,
            count: 0,
            events: Vec::new(),
            delegates: Vec::new(),
            notes: Notes::default(),
            loaded: 1,
        }
    }

    /// Takes in the steps of the table's `section`, until it has had `most` bytes of them. Learning one costs several
    /// times as much, but not every one is needed, so they come in as the input does.
    #[inline(never)]
    pub(crate) fn load(&mut self, section: &[u8], most: usize) -> Option<()> {
        let words = section.as_chunks::<4>().0;
        (*words.first()? == STEPS_VERSION.to_le_bytes()).then_some(())?;
        while self.loaded < most / 4 {
            let (record, rest) = words.get(self.loaded..)?.split_first_chunk::<7>()?;
            let [key_low, key_high, next_low, next_high, first, second, small] = record.map(u32::from_le_bytes);
            let [event_count, ending, pop, reductions] = small.to_le_bytes();
            let events = rest.get(..event_count.into())?;
            let long = |low: u32, high: u32| u64::from(high) << 32 | u64::from(low);
            let (key, next) = (long(key_low, key_high), Window(long(next_low, next_high)));
            self.loaded += record.len() + events.len();
            if self.get(key).is_some() {
                continue;
            }
            let start = self.make_room(reductions.into());
            events.iter().for_each(|&event| push(&mut self.events, u32::from_le_bytes(event)));
            // Forged steps must still go down the stack, so that the parser's loop ends.
            let least_pop = u8::from(Window(key).is_unfinished());
            let (next, pop) =
                if ending == ending::DEEPER { (next.surely_unfinished(), pop.max(least_pop)) } else { (next, pop) };
            let pushed = [first, second];
            self.insert(Step { key, next, pushed, events: start << 8 | u32::from(event_count), note: 0, ending, pop });
        }
        Some(())
    }

    /// The bytes of a steps section, in the order in which the steps were met, and at most `most` of them.
    pub(crate) fn stored(&self, most: usize) -> Vec<u8> {
        let mut steps: Vec<&Step> = self.slots.iter().filter(|step| step.key != Step::VACANT.key).collect();
        steps.sort_unstable_by_key(|step| step.events);
        let mut bytes = STEPS_VERSION.to_le_bytes().to_vec();
        for step in steps {
            let events = &self.events[step.event_range()];
            if bytes.len() + 4 * (7 + events.len()) > most {
                break;
            }
            bytes.extend([step.key, step.next.0].into_iter().flat_map(u64::to_le_bytes));
            bytes.extend(step.pushed.into_iter().flat_map(u32::to_le_bytes));
            bytes.extend([events.len() as u8, step.ending, step.pop, self.events[step.event_range().start - 1] as u8]);
            bytes.extend(events.iter().flat_map(|event| event.to_le_bytes()));
        }
        bytes
    }

    /// The step for `key`, if it is in one of its first two slots.
    #[inline(always)]
    pub(crate) fn get(&mut self, key: u64) -> Option<Replay<'_>> {
        let (slots, mask) = (self.slots.as_mut_ptr(), self.mask);
        // SAFETY: the mask leaves the offset of a slot, and their count is even.
        let slot = |offset: usize| unsafe { &mut *slots.byte_add(offset & mask) };
        let mut step = slot(key as usize);
        if step.key != key {
            step = Some(slot(rarely(key as usize) ^ size_of::<Step>())).filter(|step| step.key == key)?;
        }
        Some(Replay { step, words: &self.events, notes: &mut self.notes })
    }

    /// The step for `window` and the token or state `rest`, and how many of the table's reductions it finishes.
    #[inline(always)]
    pub(crate) fn find(&mut self, machine: &Machine<'_>, window: Window, rest: u32) -> Option<(Replay<'_>, usize)> {
        let key = window.key(rest);
        if self.get(key).is_none() {
            self.bring_near(machine, window, rest);
        }
        let replay = self.get(key)?;
        let reductions =
            replay.words.get(replay.step.event_range().start.wrapping_sub(1)).map_or(0, |&count| count as usize);
        Some((replay, reductions))
    }

    #[inline(always)]
    fn home(&self, key: u64) -> usize {
        (key as usize & self.mask) / size_of::<Step>()
    }

    /// The index of the slot that has `key`, or else of the one that would. It goes from one pair of slots to another.
    #[inline(never)]
    fn probe(&self, key: u64) -> usize {
        let (mut index, mut is_second) = (self.home(key), false);
        while self.slots.get(index).is_some_and(|step| ![key, Step::VACANT.key].contains(&step.key)) {
            // The keys of one window are neighbours, so a small stride would run along them.
            index = (index ^ 1).wrapping_add(if is_second { 0x13C6E } else { 0 }) & (self.slots.len() - 1);
            is_second = !is_second;
        }
        index
    }

    #[cold]
    #[inline(never)]
    fn bring_near(&mut self, machine: &Machine<'_>, window: Window, rest: u32) {
        let key = window.key(rest);
        let mut index = self.probe(key);
        if self.slots.get(index).is_none_or(|step| step.key != key) {
            index = self.learn(machine, window, rest);
        }
        // Another step moves further along its own probes, over pairs that are full. The two in the pair take turns.
        let near = self.home(key) ^ self.turns & 1;
        self.turns = self.turns.wrapping_add(1);
        if let (true, Ok([near, found])) = (index / 2 != near / 2, self.slots.get_disjoint_mut([near, index])) {
            core::mem::swap(near, found);
        }
    }

    #[inline(never)]
    fn learn(&mut self, machine: &Machine<'_>, window: Window, rest: u32) -> usize {
        let start = self.make_room(0) as usize;
        let Steps { events, delegates, .. } = self;
        let mut learner = Learner { machine, events, delegates, reductions: 0, kept: (start, 0) };
        let step = learner.learn(window, rest);
        let (end, reductions) = if step.is_some() { (learner.events.len(), learner.reductions) } else { learner.kept };
        events.truncate(end);
        if let Some(word) = events.get_mut(start.wrapping_sub(1)) {
            *word = reductions;
        }
        self.insert(Step {
            key: window.key(rest),
            events: (start << 8 | (end - start)) as u32,
            ..step.unwrap_or(Step::VACANT)
        })
    }

    #[inline(never)]
    fn insert(&mut self, step: Step) -> usize {
        let index = self.probe(step.key);
        if let Some(slot) = self.slots.get_mut(index) {
            *slot = step;
        }
        index
    }

    /// For one more step. It gives the index at which that one's events start.
    #[inline(never)]
    fn make_room(&mut self, reductions: u32) -> u32 {
        self.count += 1;
        let is_full = self.count * SLOTS_FOR_EACH_STEP > MOST_SLOTS || self.events.len() > MOST_EVENTS;
        if is_full || self.count * SLOTS_FOR_EACH_STEP > self.slots.len() {
            let count = MOST_SLOTS.min(self.slots.len() * if self.slots.len() < 1 << 15 { 4 } else { 2 });
            let old = core::mem::replace(&mut self.slots, vacant(count));
            self.mask = (count - 1) * size_of::<Step>();
            for &step in old.iter().filter(|step| step.key != Step::VACANT.key && !is_full) {
                self.insert(step);
            }
            if is_full {
                self.count = 1;
                self.notes.templates.clear();
                self.events.clear();
            }
        }
        push(&mut self.events, reductions);
        self.events.len() as u32
    }
}
