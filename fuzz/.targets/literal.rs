#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| boglc_fuzz::literal(data));
