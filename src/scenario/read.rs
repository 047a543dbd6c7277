//! Scenario files: JSON in and out.

use super::{Fault, Faults, Place, Scenario};

impl Scenario {
    /// Reads a scenario that is ready to plan.
    ///
    /// # Errors
    /// Every fault of the text, each with its place and cause.
    pub fn from_json(text: &str) -> Result<Self, Faults> {
        let scenario = Self::draft_from_json(text)?;
        let faults = scenario.faults();
        if faults.is_empty() { Ok(scenario) } else { Err(Faults(faults)) }
    }

    /// Reads a scenario that may be half drawn: it fails only where the text cannot be kept whole.
    pub(crate) fn draft_from_json(text: &str) -> Result<Self, Faults> {
        serde_json::from_str(text).map_err(|error| Fault::new(Place::Whole, None, error.to_string()).into())
    }
}
