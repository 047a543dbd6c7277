//! Any file given to the import. Its seeds decide which reader is explored.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| xhaul::fuzzing::imported(bytes));
