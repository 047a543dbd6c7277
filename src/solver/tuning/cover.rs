//! Set covering.

/// Past these, a pool's bundles are not listed.
pub(in crate::solver) const MOST_BUNDLES_OF_A_POOL: usize = 30_000;
pub(in crate::solver) const MOST_BUNDLES_IN_ALL: usize = 1_500_000;
/// Steps of the volume algorithm: where it has the last word, and where the exact cover follows.
pub(in crate::solver) const VOLUME_STEPS: usize = 5000;
pub(in crate::solver) const ROUGH_VOLUME_STEPS: usize = 150;
/// Its step size at the start, and that at which it gives up.
pub(in crate::solver) const FIRST_VOLUME_STRIDE: f64 = 0.5;
pub(in crate::solver) const LEAST_VOLUME_STRIDE: f64 = 1e-4;
/// The highest Lagrangian multiplier, in typical pools. It keeps the rounding of the bound small.
pub(in crate::solver) const HIGHEST_PRICE: f64 = 1e4;
/// The most columns that the row-weighting search compares in one step.
pub(in crate::solver) const MOST_COVER_CANDIDATES: usize = 600;
/// The largest cover to solve exactly. Beyond it, microlp's first LP alone holds the turn too long.
pub(in crate::solver) const MOST_COVER_COLUMNS: usize = 2500;
/// The most that a column costs in the covering LP, in units of cost.
pub(in crate::solver) const COVER_PERTURBATION: f64 = 1e-4;
/// Nodes for microlp to find the cheapest cover, and for us to prove its bound.
pub(in crate::solver) const MOST_MICROLP_NODES: u64 = 20_000;
pub(in crate::solver) const MOST_CERTIFYING_NODES: usize = 20_000;
