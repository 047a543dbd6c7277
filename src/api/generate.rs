//! The paper's networks.

use crate::scenario::{Fault, Faults, Irregular, Place, Recipe, Scenario, Topology, quoted};

/// Draws a network by the paper's rules. The same fields give the same network in every release.
///
/// ```
/// let mut generator = xhaul::Generator::new("ring10", 40);
/// generator.capacity_factor = 3.0;
/// let scenario = generator.generate()?;
/// # Ok::<(), xhaul::Faults>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Generator {
    /// The paper's `ring10`, `dring16` or `mesh20`; or `ring` or `mesh`, with 2.5 RUs a switch. Or
    /// `irregular`: up to 40 RUs with tight limits and mixed profiles, to which C and M do not apply.
    pub topology: String,
    /// The number of RUs.
    pub rus: usize,
    /// The paper's C: a pool holds the DUs of the largest cluster this many times; 2 by default.
    pub capacity_factor: f64,
    /// The paper's M, which scales every length; 1 by default.
    pub length_factor: f64,
    /// For the random lengths and the RUs' switches; 1 by default.
    pub seed: u64,
}

impl Generator {
    /// A network of this shape and size, with the paper's usual factors.
    pub fn new(topology: &str, rus: usize) -> Self {
        let Recipe { capacity_factor, length_factor, seed, .. } = Recipe::default();
        Self { topology: topology.into(), rus, capacity_factor, length_factor, seed }
    }

    /// # Errors
    /// Why there can be no such network.
    pub fn generate(&self) -> Result<Scenario, Faults> {
        let &Self { rus, capacity_factor, length_factor, seed, .. } = self;
        let fault = |cause| Faults::from(Fault::new(Place::Whole, None, cause));
        let topology = match self.topology.as_str() {
            "ring10" => Topology::Ring10,
            "dring16" => Topology::DoubleRing16,
            "mesh20" => Topology::Mesh20,
            "ring" => Topology::Ring(Topology::usual_switches(rus)),
            "mesh" => Topology::Mesh(Topology::usual_switches(rus)),
            "irregular" if *self == (Self { seed, ..Self::new("irregular", rus) }) => {
                return Irregular { rus: Some(rus), seed }.generate().map_err(fault);
            }
            "irregular" => {
                let factors = "`capacity_factor` and `length_factor`";
                return Err(fault(format!("{factors} do not apply to the topology `irregular`")));
            }
            other => {
                let known = "`ring10`, `dring16`, `mesh20`, `ring`, `mesh` or `irregular`";
                return Err(fault(format!("unknown topology {}: it must be {known}", quoted(other))));
            }
        };
        Recipe { capacity_factor, length_factor, seed, ..Recipe::new(topology, rus) }
            .generate()
            .map_err(fault)
    }
}
