//! Builds a small network in code, plans it, and prints each fronthaul flow's route and latency.
//!
//! Run it with `cargo run --example own_network`.

use xhaul::{Faults, Options, Scenario, Status};

/// A town and a village, joined by an E-band hop. Only the town's large pool could serve both.
fn two_places() -> Result<Scenario, Faults> {
    let mut network = Scenario::builder().dc("core");
    for (place, capacity, cost) in [("town", 24.0, 1.0), ("village", 24.0, 1.5)] {
        let pool = format!("{place} cabinet");
        network =
            network.switch(place).pool(&pool, capacity).with("cost", cost).link(&pool, place, 0.1, 400.0);
        for mast in ["north", "south"] {
            let ru = format!("{place} {mast}");
            network = network.ru(&ru).link(&ru, place, 0.4, 25.0);
        }
    }
    network = network.pool("town exchange", 100.0).with("cost", 4).link("town exchange", "town", 0.3, 400.0);
    network = network.link("town", "village", 2.0, 51.2).with("medium", "wireless").with("extra_us", 10);
    network.link("core", "town", 12.0, 400.0).build()
}

fn main() -> Result<(), Faults> {
    let scenario = two_places()?;
    let plan = xhaul::solve(&scenario, &Options::default())?;
    // The two cabinets cost less than the exchange, though they are one pool more.
    assert_eq!((plan.status, plan.pools, plan.cost), (Status::Optimal, Some(2), Some(2.5)));

    let verdict = xhaul::check(&scenario, &plan.placement.unwrap_or_default())?;
    println!("{} pools, which cost {}", verdict.pools, verdict.cost);
    for flow in verdict.flows.iter().filter(|flow| flow.section == "fronthaul") {
        println!("{:5.1} of {} µs: {}", flow.latency_us, flow.limit_us, flow.via.join(" → "));
    }
    Ok(())
}
