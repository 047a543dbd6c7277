//! The RUs that a failure cuts off. No plan can help them, so they drop out, and the user is told.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::network::{Network, Outage};
use crate::words::named;

/// RUs that reach no pool with a route to a DC after one failure. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CutOff {
    /// The failure, in words.
    pub failure: String,
    /// The RUs' ids.
    pub rus: Vec<String>,
}

impl CutOff {
    /// One for each failure that a plan must survive, if it cuts any RU off.
    pub(crate) fn all(network: &Network) -> Vec<Self> {
        let of = |outage: &Outage| {
            let rus: Vec<_> =
                outage.losses(network).cut_off.iter().map(|&ru| network.ru_name(ru).to_owned()).collect();
            (!rus.is_empty()).then(|| Self { failure: outage.describe(network), rus })
        };
        network.outages.iter().filter_map(of).collect()
    }
}

impl fmt::Display for CutOff {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.rus.len() == 1 { "is" } else { "are" };
        write!(out, "After {}, {} {verb} cut off, whatever the plan.", self.failure, named("RU", &self.rus))
    }
}
