#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| circ2lp_fuzz::exercise_list(bytes));
