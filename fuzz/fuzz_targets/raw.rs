#![no_main]

libfuzzer_sys::fuzz_target!(init: glasswork_fuzz::sow("raw"), |input: &[u8]| glasswork_fuzz::raw(input));
