//! What has been made at the current level: a hash table that is emptied in constant time.

use alloc::vec::Vec;

#[derive(Clone, Copy, Default)]
struct Slot {
    key: u64,
    /// It is in use if this is the table's.
    age: u32,
    value: u32,
}

#[derive(Clone)]
pub(super) struct Memo {
    slots: Vec<Slot>,
    age: u32,
    count: usize,
}

impl Default for Memo {
    fn default() -> Self {
        Memo { slots: Vec::new(), age: 1, count: 0 }
    }
}

impl Memo {
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        (self.age, self.count) = (self.age.wrapping_add(1), 0);
        if self.age == 0 {
            *self = Memo::default();
        }
    }

    /// What `key` has. If that is nothing, it gets `value`.
    #[inline(always)]
    pub(super) fn claim(&mut self, key: u64, value: u32) -> Option<u32> {
        if self.count * 2 >= self.slots.len() {
            self.grow();
        }
        let mut index = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 36) as usize;
        loop {
            index &= self.slots.len() - 1;
            let slot = &mut self.slots[index];
            if slot.age != self.age {
                (*slot, self.count) = (Slot { key, age: self.age, value }, self.count + 1);
                return None;
            }
            if slot.key == key {
                return Some(slot.value);
            }
            index += 1;
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let larger = alloc::vec![Slot::default(); (self.slots.len() * 2).max(256)];
        let (old, age) = (core::mem::replace(&mut self.slots, larger), self.age);
        self.count = 0;
        old.into_iter().filter(|slot| slot.age == age).for_each(|slot| _ = self.claim(slot.key, slot.value));
    }
}
