//! Questions that go past one plan: other radios, sweeps, failures, packets that test the formula, and
//! the worst case on real switches.

pub(crate) mod failures;
pub(crate) mod measure;
pub(crate) mod radio;
pub(crate) mod simulation;
pub(crate) mod slices;
pub(crate) mod sweep;
pub(crate) mod worst_case;
