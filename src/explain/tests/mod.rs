//! Tests that span several of the explanations.

mod no_plan;
mod plans;
mod what_if;

use crate::network::Network;
use crate::scenario::Scenario;

fn network(scenario: &Scenario) -> Network {
    Network::new(scenario).unwrap()
}
