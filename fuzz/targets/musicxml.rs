#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| plainsong::exercise_import(bytes));
