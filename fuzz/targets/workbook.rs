//! Zip archives, and the parts of an xlsx workbook.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| xhaul::fuzzing::workbook(bytes));
