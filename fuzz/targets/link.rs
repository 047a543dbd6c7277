//! Share links, and what they hold.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| xhaul::fuzzing::share_link(bytes));
