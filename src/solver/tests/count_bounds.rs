use std::collections::BTreeSet;

use super::Tiny;
use crate::scenario::Direction;
use crate::solver::count::{Bundles, Covering, bound_pools};
use crate::solver::first_bounds::prove_first_bounds;
use crate::solver::local::Hints;
use crate::solver::model::{CuKey, Traffic};

#[test]
fn the_traffic_of_every_valid_plan_fits_and_costs_what_the_checker_says() {
    for tiny in Tiny::each() {
        let model = &tiny.model;
        for (placement, _, latency_us) in tiny.plans.iter().step_by(7) {
            let mut streams: Vec<_> = tiny
                .layout_of(placement)
                .into_iter()
                .flat_map(|choice| model.site(choice).fronthaul.clone())
                .collect();
            for (ru, hosts) in placement.0.iter_enumerated() {
                for direction in Direction::ALL {
                    let key = CuKey {
                        group: model.group_of(ru, direction),
                        du: hosts.du,
                        cu: hosts.cu[direction as usize],
                    };
                    streams.extend(model.cu_path(key).unwrap().streams.iter().cloned());
                }
            }
            let mut traffic = Traffic::new(model);
            assert!(traffic.try_add(&streams, 1), "seed {}", tiny.seed);
            assert!((traffic.latency_us - latency_us).abs() < 1e-8, "seed {}", tiny.seed);
            traffic.remove(&streams, 1);
            assert!(traffic.latency_us.abs() < 1e-8, "seed {}", tiny.seed);
        }
    }
}

#[test]
fn the_clusters_of_each_pool_of_a_valid_plan_are_a_listed_bundle() {
    for tiny in Tiny::each() {
        let model = &tiny.model;
        let bundles = model.work.finish(Bundles::list(model));
        let listed: BTreeSet<BTreeSet<_>> =
            bundles.iter().map(|(pool, bundle)| bundle.choices(model, pool).collect()).collect();
        for (placement, ..) in tiny.plans {
            let layout = tiny.layout_of(placement);
            for pool in model.usable_pools() {
                let here = layout.iter().copied().filter(|&choice| model.site(choice).pool == pool).collect();
                assert!(listed.contains(&here), "seed {}", tiny.seed);
            }
        }
    }
}

#[test]
fn no_plan_passes_the_first_bounds() {
    for tiny in Tiny::each() {
        prove_first_bounds(&tiny.model, &tiny.board);
        for (_, pools, latency_us) in tiny.plans {
            assert!(tiny.board.pools_bound() <= *pools, "seed {}", tiny.seed);
            assert!(tiny.board.latency_bound() <= latency_us + 1e-8, "seed {}", tiny.seed);
        }
    }
}

#[test]
fn no_plan_passes_the_covering_bound_with_or_without_listed_bundles() {
    for listed in [true, false] {
        let mut above_one = 0;
        for tiny in Tiny::each().filter(|tiny| !tiny.plans.is_empty()) {
            let (model, work) = (&tiny.model, &tiny.board.work);
            let mut bundles = work.finish(Bundles::list(model));
            if !listed {
                bundles.0.iter_mut().for_each(|list| *list = None);
            }
            let covering = work.finish(Covering::new(model, &bundles));
            work.finish(bound_pools(model, &covering, &tiny.board, &Hints::default()));
            assert!(
                tiny.board.pools_bound() <= tiny.plans[0].1 && !tiny.board.is_infeasible(),
                "seed {}",
                tiny.seed
            );
            above_one += usize::from(tiny.board.pools_bound() > 1);
        }
        assert!(above_one > 30, "only {above_one} bounds say anything");
    }
}
