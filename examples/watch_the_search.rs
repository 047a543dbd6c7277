//! Watches the search on one of the paper's networks, cancels it once the pool count is proved, and
//! then goes on from that plan with another seed.
//!
//! Run it with `cargo run --release --example watch_the_search`.

use std::time::Duration;

use xhaul::{Cancel, Faults, Generator, Options};

fn main() -> Result<(), Faults> {
    let scenario = Generator::new("mesh20", 30).generate()?;

    let cancel = Cancel::default();
    let mut options = Options::default();
    options.time_limit = Duration::from_secs(120);
    options.cancel = Some(cancel.clone());
    let first = xhaul::solve_and_watch(&scenario, &options, |plan| {
        let (Some(pools), Some(latency_us)) = (plan.pools, plan.latency_us) else { return };
        println!(
            "{:6.3} s: {pools} pools (at least {}), {latency_us:.0} µs (at least {:.0})",
            plan.seconds, plan.pools_bound, plan.latency_bound_us
        );
        if pools == plan.pools_bound {
            cancel.cancel();
        }
    })?;

    options.cancel = None;
    options.seed = 7;
    options.start = first.placement.unwrap_or_default();
    let last = xhaul::solve(&scenario, &options)?;
    println!(
        "From there, {:?} after {:.2} s: {:.0} µs",
        last.status,
        last.seconds,
        last.latency_us.unwrap_or_default()
    );
    assert!(last.pools == first.pools && last.latency_us <= first.latency_us);
    Ok(())
}
