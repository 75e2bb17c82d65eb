#![no_main]

libfuzzer_sys::fuzz_target!(init: glasswork_fuzz::sow("saleae_export"), |input: &[u8]| glasswork_fuzz::file(input));
