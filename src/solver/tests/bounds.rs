use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Known, Tiny, cu_keys};
use crate::solver::cover::{Bundles, Covering, Hints, bound_cost};
use crate::solver::first_bounds::prove_first_bounds;
use crate::solver::model::{Model, Traffic};
use crate::solver::tree::close_gap;
use crate::solver::tuning::SiteLimits;

#[test]
fn the_traffic_of_every_valid_plan_fits_and_costs_what_the_checker_says() {
    for tiny in Tiny::each() {
        let model = &tiny.model;
        for Known { placement, score, .. } in tiny.plans.iter().step_by(7) {
            let mut streams: Vec<_> = tiny
                .layout_of(placement)
                .into_iter()
                .flat_map(|choice| model.site(choice).fronthaul.clone())
                .collect();
            for key in cu_keys(model, placement) {
                streams.extend(model.cu_path(key).unwrap().streams.iter().cloned());
            }
            let mut traffic = Traffic::new(model);
            assert!(traffic.try_add(&streams, 1), "seed {}", tiny.seed);
            assert!((traffic.latency_us - score.latency_us).abs() < 1e-8, "seed {}", tiny.seed);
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
        for Known { placement, .. } in tiny.plans {
            let layout = tiny.layout_of(placement);
            for pool in model.usable_pools() {
                let here = layout.iter().copied().filter(|&choice| model.site(choice).pool == pool).collect();
                assert!(listed.contains(&here), "seed {}", tiny.seed);
            }
        }
    }
}

fn assert_no_plan_passes_the_bounds(tiny: &Tiny) {
    for plan in tiny.plans {
        let board = &tiny.board;
        assert!(board.cost_bound() <= tiny.cost_of(plan) && !board.is_infeasible(), "seed {}", tiny.seed);
        assert!(board.pools_bound() <= plan.pools.len(), "seed {}", tiny.seed);
        assert!(board.latency_bound() <= plan.score.latency_us + 1e-8, "seed {}", tiny.seed);
    }
}

#[test]
fn no_plan_passes_the_first_bounds() {
    for tiny in Tiny::each() {
        prove_first_bounds(&tiny.model, &tiny.board);
        assert_no_plan_passes_the_bounds(&tiny);
    }
}

#[test]
fn no_plan_passes_any_bound_where_site_lists_are_cut() {
    let (mut cut, mut best_site_lost) = (0, 0);
    for mut tiny in Tiny::each().filter(|tiny| !tiny.plans.is_empty()) {
        let (network, work) = (Rc::clone(&tiny.board.network), Rc::clone(&tiny.board.work));
        let limits = SiteLimits { most_pairs: 0, fewest_sites: 1 };
        tiny.model = work.finish(Model::with_sites_cut_at(network, Rc::clone(&work), limits));
        let (model, board) = (&tiny.model, &tiny.board);
        prove_first_bounds(model, board);
        let bundles = work.finish(Bundles::list(model));
        let covering = work.finish(Covering::new(model, &bundles));
        work.finish(bound_cost(model, &covering, board, &Hints::default()));
        work.finish(close_gap(model, &bundles, board, &Cell::default()));
        assert!(
            !board.is_withdrawn() && board.cost_bound() <= tiny.cost_of(&tiny.plans[0]),
            "seed {}",
            tiny.seed
        );
        if !model.lists_all_sites {
            assert_no_plan_passes_the_bounds(&tiny);
            cut += 1;
            let mut rus = tiny.plans[0].placement.0.iter().zip(&model.network.rus);
            best_site_lost +=
                usize::from(rus.any(|(hosts, ru)| model.choice(ru.cluster, hosts.du).is_none()));
        }
    }
    assert!(cut > 150 && best_site_lost > 50, "{cut} were cut, and {best_site_lost} lost their best plan");
}

#[test]
fn no_plan_passes_the_covering_bound_with_or_without_listed_bundles() {
    for listed in [true, false] {
        let mut above_one = 0;
        for tiny in Tiny::each().filter(|tiny| !tiny.plans.is_empty()) {
            let (model, work) = (&tiny.model, &tiny.board.work);
            let bundles = if listed { work.finish(Bundles::list(model)) } else { Bundles::unlisted(model) };
            let covering = work.finish(Covering::new(model, &bundles));
            work.finish(bound_cost(model, &covering, &tiny.board, &Hints::default()));
            assert_no_plan_passes_the_bounds(&tiny);
            assert!(tiny.board.warnings().is_empty(), "seed {}", tiny.seed);
            above_one += usize::from(tiny.board.pools_bound() > 1);
        }
        assert!(above_one > 30, "only {above_one} bounds say anything");
    }
}
