//! Lists the ends of a block's tokens with AVX-512, which can compress a vector by a mask.
//!
//! It is assembly so that it can be inlined into code that is compiled without AVX-512.

use core::arch::asm;
use core::arch::x86_64::{__cpuid, __cpuid_count, _xgetbv};

use super::rows::{FIRSTS, PLAIN, SCALE};

/// It is asked once for each warm table, since `cpuid` takes microseconds in a virtual machine.
#[allow(unused_unsafe)]
pub(super) fn is_available() -> bool {
    const XSAVE: u32 = 1 << 27;
    const ALL_REGISTERS: u64 = 0xE6;
    const FOUNDATION_AND_WORDS: u32 = 1 << 16 | 1 << 30;
    const COMPRESS_WORDS: u32 = 1 << 6;
    // SAFETY: `xgetbv` runs only if the system has enabled it, and a processor with these registers has leaf 7.
    unsafe {
        !cfg!(target_env = "sgx") && __cpuid(1).ecx & XSAVE != 0 && _xgetbv(0) & ALL_REGISTERS == ALL_REGISTERS && {
            let leaf = __cpuid_count(7, 0);
            leaf.ebx & FOUNDATION_AND_WORDS == FOUNDATION_AND_WORDS && leaf.ecx & COMPRESS_WORDS != 0
        }
    }
}

/// As `Lanes::collect`, for `length` bytes, a multiple of 32. `states` has one more, `starts` a bit for each, and `ends`
/// room for 32 more. It asks for the same length from `ahead` to be cached.
#[inline(always)]
pub(super) unsafe fn collect(
    states: *const u16,
    starts: *mut u8,
    ends: *mut u16,
    length: usize,
    given_up: u16,
    ahead: *const u8,
) -> usize {
    static OFFSETS: [u8; 32] = {
        let (mut offsets, mut index) = ([0; 32], 0);
        while index < 32 {
            offsets[index] = index as u8;
            index += 1;
        }
        offsets
    };
    let mut next = ends;
    // SAFETY: the caller has checked the processor and the lengths. Only registers that C may clobber are used, and
    // none that would slow SSE code afterwards.
    unsafe {
        asm!(
            "vpbroadcastw zmm16, ecx",
            "mov ecx, {firsts}",
            "vpbroadcastw zmm17, ecx",
            "mov ecx, {plain}",
            "vpbroadcastw zmm18, ecx",
            "mov ecx, 32",
            "vpbroadcastw zmm19, ecx",
            "vpmovzxbw zmm20, [rax]",
            "2:",
            "prefetcht0 [r9]",
            // A byte starts a token if the state after it is a first one.
            "vmovdqu16 zmm21, [rdi + 2]",
            "vpsubw zmm21, zmm21, zmm17",
            "vpcmpltuw k1, zmm21, zmm16",
            "kmovd [rsi], k1",
            // The token before it counts unless the state before it accepts trivia.
            "vpcmpleuw k2 {{k1}}, zmm18, [rdi]",
            "vpcompressw zmm21 {{k2}} {{z}}, zmm20",
            "vmovdqu16 [rdx], zmm21",
            "kmovd eax, k2",
            "popcnt eax, eax",
            "lea rdx, [rdx + 2 * rax]",
            "vpaddw zmm20, zmm20, zmm19",
            "add rdi, 64",
            "add rsi, 4",
            "add r9, 32",
            "sub r8, 32",
            "ja 2b",
            firsts = const FIRSTS * SCALE,
            plain = const PLAIN * SCALE,
            in("rax") OFFSETS.as_ptr(),
            in("ecx") u32::from((given_up - FIRSTS) * SCALE),
            in("rdi") states,
            in("rsi") starts,
            inout("rdx") next,
            in("r8") length,
            in("r9") ahead,
            clobber_abi("sysv64"),
            options(nostack),
        );
        next.offset_from_unsigned(ends)
    }
}
