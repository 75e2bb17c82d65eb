#![no_main]

libfuzzer_sys::fuzz_target!(init: glasswork_fuzz::sow("archive"), |input: &[u8]| glasswork_fuzz::file(input));
