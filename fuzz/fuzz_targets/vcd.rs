#![no_main]

libfuzzer_sys::fuzz_target!(init: glasswork_fuzz::sow("vcd"), |input: &[u8]| glasswork_fuzz::text(input));
