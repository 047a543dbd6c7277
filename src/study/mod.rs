//! Questions that go past one plan: other radios, sweeps, failures, and packets that test the formula.

pub(crate) mod failures;
pub(crate) mod measure;
pub(crate) mod radio;
pub(crate) mod simulation;
pub(crate) mod slices;
pub(crate) mod sweep;
