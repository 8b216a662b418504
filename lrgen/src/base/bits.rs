//! Sets of ids as bits.

use std::marker::PhantomData;

use smallvec::SmallVec;

use super::ids::Id;

/// It grows as needed and never ends with a zero word, so equal sets are equal values.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BitSet<I>(SmallVec<[u64; 3]>, PhantomData<fn(I)>);

impl<I: Id> BitSet<I> {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub(crate) fn contains(&self, id: I) -> bool {
        self.0.get(id.index() / 64).is_some_and(|word| word >> (id.index() % 64) & 1 != 0)
    }

    /// Says whether `id` is new.
    #[inline]
    pub(crate) fn insert(&mut self, id: I) -> bool {
        let is_new = !self.contains(id);
        self.grow_to(id.index() / 64 + 1);
        self.0[id.index() / 64] |= 1 << (id.index() % 64);
        is_new
    }

    pub(crate) fn remove(&mut self, id: I) {
        if let Some(word) = self.0.get_mut(id.index() / 64) {
            *word &= !(1 << (id.index() % 64));
        }
        self.trim();
    }

    /// Says whether the set grew.
    #[inline]
    pub(crate) fn add_all(&mut self, other: &Self) -> bool {
        self.grow_to(other.0.len());
        let mut new = 0;
        for (word, other) in self.0.iter_mut().zip(other.0.iter()) {
            new |= other & !*word;
            *word |= other;
        }
        new != 0
    }

    /// Adds what is in `other` but not in `except`, and says whether the set grew.
    #[inline]
    pub(crate) fn add_except(&mut self, other: &Self, except: &Self) -> bool {
        if except.is_empty() { self.add_all(other) } else { self.add_all(&other.difference(except)) }
    }

    /// Adds what is in both `one` and `other`, and says whether the set grew.
    #[inline]
    pub(crate) fn add_common(&mut self, one: &Self, other: &Self) -> bool {
        let mut new = 0;
        for (index, common) in one.0.iter().zip(other.0.iter()).map(|(one, other)| one & other).enumerate().rev() {
            if common != 0 {
                self.grow_to(index + 1);
                new |= common & !self.0[index];
                self.0[index] |= common;
            }
        }
        new != 0
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        let mut result = self.clone();
        result.add_all(other);
        result
    }

    #[inline]
    pub(crate) fn difference(&self, other: &Self) -> Self {
        let mut result = self.clone();
        result.0.iter_mut().zip(other.0.iter()).for_each(|(word, other)| *word &= !other);
        result.trim();
        result
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        let mut result =
            Self(self.0.iter().zip(other.0.iter()).map(|(word, other)| word & other).collect(), PhantomData);
        result.trim();
        result
    }

    pub(crate) fn intersects(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0.iter()).any(|(word, other)| word & other != 0)
    }

    /// How many ids are in just one of the two sets.
    #[inline]
    pub(crate) fn distance(&self, other: &Self) -> usize {
        let (short, long) = if self.0.len() <= other.0.len() { (&self.0, &other.0) } else { (&other.0, &self.0) };
        let shared = short.iter().zip(long.iter()).map(|(one, other)| one ^ other);
        shared.chain(long[short.len()..].iter().copied()).map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = I> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let nonzero = |word: u64| (word != 0).then_some(word);
            let rests = std::iter::successors(nonzero(word), move |rest| nonzero(rest & (rest - 1)));
            rests.map(move |rest| I::new(index * 64 + rest.trailing_zeros() as usize))
        })
    }

    #[inline]
    fn grow_to(&mut self, words: usize) {
        if self.0.len() < words {
            self.0.resize(words, 0);
        }
    }

    #[inline]
    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}

impl<I> Clone for BitSet<I> {
    #[inline]
    fn clone(&self) -> Self {
        // Copying a few words by a call of `memcpy` would stall whatever moves the set next.
        let words = match self.0[..] {
            [] => SmallVec::new(),
            [one] => SmallVec::from_buf_and_len([one, 0, 0], 1),
            [one, two] => SmallVec::from_buf_and_len([one, two, 0], 2),
            [one, two, three] => SmallVec::from_buf([one, two, three]),
            _ => SmallVec::from_slice(&self.0),
        };
        Self(words, PhantomData)
    }
}

impl<I> Default for BitSet<I> {
    fn default() -> Self {
        Self(SmallVec::new(), PhantomData)
    }
}

impl<I: Id> FromIterator<I> for BitSet<I> {
    fn from_iter<Ids: IntoIterator<Item = I>>(ids: Ids) -> Self {
        let mut set = Self::default();
        set.extend(ids);
        set
    }
}

impl<I: Id> Extend<I> for BitSet<I> {
    fn extend<Ids: IntoIterator<Item = I>>(&mut self, ids: Ids) {
        for id in ids {
            self.insert(id);
        }
    }
}
