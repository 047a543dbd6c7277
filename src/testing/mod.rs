//! Scenarios and oracles that the tests of several modules share.

mod brute_force;
mod oracle;
mod random_edit;
mod random_scenario;
mod random_survival;

pub(crate) use brute_force::{
    best_by_brute_force, best_score_by_brute_force, each_choice_of_routes_and_standbys, each_valid_placement,
};
pub(crate) use oracle::Oracle;
pub(crate) use random_edit::random_edit;
pub(crate) use random_scenario::{random_scenario, random_scenario_with_costs};
pub(crate) use random_survival::random_survival;

use crate::scenario::{Kind, Link, Node, Scenario};

/// One RU and one pool on one switch, with the DC 10 km away: the worked example of the model.
pub(crate) fn one_site() -> Scenario {
    Scenario {
        name: "One site".into(),
        nodes: vec![
            Node::new("s1", Kind::Switch),
            Node::pool("p1", 12.0),
            Node::new("r1", Kind::Ru),
            Node::new("dc", Kind::Dc),
        ],
        links: vec![
            Link::new("r1", "s1", 0.4, 25.0),
            Link::new("p1", "s1", 0.4, 400.0),
            Link::new("dc", "s1", 10.0, 400.0),
        ],
        ..Scenario::default()
    }
}

/// A scenario under `tests/cases`, such as `small/plain`.
pub(crate) fn case(name: &str) -> Scenario {
    let path = format!("{}/tests/cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
    Scenario::from_json(&std::fs::read_to_string(path).unwrap()).unwrap()
}
