//! Reads two bits off each of 64 [numbered](super::rows) states: whether it is a first one, and whether it accepts
//! trivia.

use super::rows::{FIRSTS, PLAIN, SCALE};

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
pub(super) fn masks(states: &[u16; 64], given_up: u16) -> [u64; 2] {
    use core::arch::x86_64::*;
    states.as_chunks::<16>().0.iter().rfold([0; 2], |bits, states| {
        // SAFETY: the two loads cover the sixteen states.
        let found = unsafe {
            let [low, high] = [0, 8].map(|at| {
                _mm_mulhi_epu16(
                    _mm_loadu_si128(states.as_ptr().add(at).cast()),
                    _mm_set1_epi16((u16::MAX / SCALE + 1) as i16),
                )
            });
            // That has divided by the scale. Packing saturates. The sum's top bit is then set from `limit` on, and a wrapping one moves the range.
            let bytes = _mm_packus_epi16(low, high);
            let is_later = _mm_adds_epu8(bytes, _mm_set1_epi8((128 - PLAIN) as i8));
            let moved = _mm_add_epi8(bytes, _mm_set1_epi8((128 - FIRSTS) as i8));
            let is_first = _mm_cmplt_epi8(moved, _mm_set1_epi8((given_up + 128 - FIRSTS) as i8));
            [_mm_movemask_epi8(is_first), _mm_movemask_epi8(is_later)]
        };
        [bits[0] << 16 | found[0] as u64, bits[1] << 16 | found[1] as u64 ^ 0xFFFF]
    })
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) use portable_masks as masks;

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
pub(super) fn portable_masks(states: &[u16; 64], given_up: u16) -> [u64; 2] {
    const ONES: u64 = 0x0001_0001_0001_0001;
    states.as_chunks::<4>().0.iter().rfold([0; 2], |bits, four| {
        let word = four.iter().rfold(0, |word, &state| word << 16 | u64::from(state / 2));
        // A subtraction borrows the top bit of each state that is below, and a product gathers those bits.
        let below = |limit: u16| !((word | ONES << 15) - ONES * u64::from(limit * SCALE / 2)) >> 15 & ONES;
        let gather = |found: u64| found.wrapping_mul(0x0001_0002_0004_0008) >> 48 & 15;
        [bits[0] << 4 | gather(below(given_up) & !below(FIRSTS)), bits[1] << 4 | gather(below(PLAIN))]
    })
}

#[inline(always)]
pub(super) fn add(one: [u16; 8], other: [u16; 8]) -> [u16; 8] {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: both types are sixteen plain bytes.
    return unsafe {
        use core::arch::x86_64::{__m128i, _mm_add_epi16};
        let [one, other] = core::mem::transmute::<[[u16; 8]; 2], [__m128i; 2]>([one, other]);
        core::mem::transmute::<__m128i, [u16; 8]>(_mm_add_epi16(one, other))
    };
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    core::array::from_fn(|index| one[index].wrapping_add(other[index]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_path_finds_what_the_portable_one_does() {
        let mut seed = 1u64;
        for given_up in (PLAIN + 1..=PLAIN + 141).cycle().take(1000) {
            let states: [u16; 64] = core::array::from_fn(|_| {
                seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
                (((seed >> 52) as u16 % (u16::MAX / SCALE)) >> (seed >> 40 & 7)) * SCALE
            });
            let within = |range: core::ops::Range<u16>| {
                states.iter().rfold(0, |bits, state| bits << 1 | u64::from(range.contains(&(state / SCALE))))
            };
            let expected = [within(FIRSTS..given_up), within(0..PLAIN)];
            assert_eq!([masks(&states, given_up), portable_masks(&states, given_up)], [expected; 2]);
        }
    }
}
