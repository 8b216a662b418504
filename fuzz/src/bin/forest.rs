#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| lrgen_fuzz::forest::run(input));
