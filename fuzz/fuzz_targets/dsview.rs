#![no_main]

libfuzzer_sys::fuzz_target!(init: glasswork_fuzz::sow("dsview"), |input: &[u8]| glasswork_fuzz::members(input));
