//! The three files of a shapefile.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| xhaul::fuzzing::shapefile(bytes));
