//! How a flow's latency is worked out.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum LatencyModel {
    /// The paper's formula, which is an estimate.
    #[default]
    Paper,
    /// A proved upper bound, on switches that forward frame by frame.
    Frames,
}

impl LatencyModel {
    pub const ALL: [Self; 2] = [Self::Paper, Self::Frames];

    /// As a file spells it.
    pub fn name(self) -> &'static str {
        ["paper", "frames"][self as usize]
    }

    /// As the user is told of it.
    pub fn title(self) -> &'static str {
        ["the paper's formula", "guaranteed on real switches"][self as usize]
    }

    /// What a verdict means under this model, where that needs saying.
    pub fn scope(self) -> Option<&'static str> {
        (self == Self::Frames).then_some(
            "Each latency is a proved upper bound on real switches. \"Optimal\", \"infeasible\" and the lower \
             bounds speak of the plans that this analysis can prove safe.",
        )
    }
}

#[cfg(test)]
impl super::Scenario {
    /// The same network under the guarantee.
    pub(crate) fn on_real_switches(&self) -> Self {
        Self { latency_model: LatencyModel::Frames, ..self.clone() }
    }
}
