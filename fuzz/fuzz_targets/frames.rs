#![no_main]

libfuzzer_sys::fuzz_target!(init: glasswork_fuzz::sow("frames"), |input: &[u8]| glasswork_fuzz::frames(input));
