//! Little-endian reads at any alignment. Every read is checked, which is why a forged table stays memory-safe.

#[inline(always)]
pub(crate) fn array_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    bytes.get(at..at.checked_add(N)?)?.first_chunk()
}

#[inline(always)]
pub(crate) fn u64_at(bytes: &[u8], at: usize) -> Option<u64> {
    array_at(bytes, at).map(|word| u64::from_le_bytes(*word))
}

#[inline(always)]
pub(crate) fn u32_at(bytes: &[u8], at: usize) -> Option<u32> {
    array_at(bytes, at).map(|word| u32::from_le_bytes(*word))
}

/// The `index`th `u32` of an array.
#[inline(never)]
pub(crate) fn word(bytes: &[u8], index: usize) -> Option<u32> {
    u32_at(bytes, index.checked_mul(4)?)
}

/// The lowest `bits` bits, of at most 64.
#[inline(never)]
pub(crate) fn mask(bits: u32) -> u64 {
    u64::MAX.checked_shr(64 - bits.min(64)).unwrap_or(0)
}

/// One copy of this serves every path that is not hot.
#[inline(never)]
pub(crate) fn push(words: &mut alloc::vec::Vec<u32>, word: u32) {
    words.push(word);
}

/// Tells the compiler to lay the path that calls this out of the way.
#[cold]
#[inline(always)]
pub(crate) fn rarely<T>(value: T) -> T {
    value
}

/// The arrays of `N` bytes that start at the first `count` offsets. Getting one takes a single comparison.
#[derive(Clone, Copy)]
pub(crate) struct Windows<'a, const N: usize> {
    bytes: &'a [u8],
    count: usize,
}

impl<'a, const N: usize> Windows<'a, N> {
    pub(crate) const EMPTY: Self = Windows { bytes: &[], count: 0 };

    /// `None` if the last array would not fit.
    #[inline(always)]
    pub(crate) fn new(bytes: &'a [u8], count: usize) -> Option<Self> {
        (count.checked_add(N - 1)? <= bytes.len()).then_some(Windows { bytes, count })
    }

    #[inline(always)]
    pub(crate) fn count(self) -> usize {
        self.count
    }

    #[inline(always)]
    pub(crate) fn get(self, at: usize) -> Option<&'a [u8; N]> {
        // SAFETY: `at + N <= count + N - 1 <= bytes.len()`, and an array of bytes needs no alignment.
        (at < self.count).then(|| unsafe { &*self.bytes.as_ptr().add(at).cast() })
    }
}
