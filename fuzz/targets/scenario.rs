//! Scenario and plan files.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| xhaul::fuzzing::scenario_or_plan(bytes));
