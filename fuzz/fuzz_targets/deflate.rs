#![no_main]

libfuzzer_sys::fuzz_target!(init: glasswork_fuzz::sow("deflate"), |input: &[u8]| glasswork_fuzz::deflate(input));
