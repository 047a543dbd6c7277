//! The search on counts, with no local search to hide a plan that it wrongly rules out.

use std::cell::Cell;
use std::rc::Rc;

use super::items::{Items, Kind};
use super::program::CountProgram;
use super::squares::squares;
use crate::network::Network;
use crate::plan::Placement;
use crate::random::Random;
use crate::scenario::Irregular;
use crate::solver::Goal;
use crate::solver::board::Board;
use crate::solver::cover::Bundles;
use crate::solver::model::{Class, Model};
use crate::solver::tests::{Tiny, cu_keys, is_same};
use crate::solver::tree::{close_gap, close_gap_by_counts};

fn counts_of(model: &Model, items: &Items, placement: &Placement) -> Vec<f64> {
    let clusters = model.network.clusters.iter_enumerated();
    let mut kinds: Vec<_> =
        clusters.map(|(id, cluster)| Kind::Dus(id, placement.0[cluster.rus[0]].du)).collect();
    for key in cu_keys(model, placement) {
        kinds.push(Kind::Cus(key.group, key.cu));
        kinds.extend((key.du != key.cu).then_some(Kind::Midhaul(key)));
    }
    let counts: Vec<_> =
        items.all.iter().map(|item| kinds.iter().filter(|&&kind| kind == item.kind).count()).collect();
    assert_eq!(counts.iter().sum::<usize>(), kinds.len(), "the plan uses something that is no item");
    counts.into_iter().map(|count| count as f64).collect()
}

#[test]
fn counting_alone_proves_what_brute_force_finds() {
    for tiny in Tiny::each() {
        tiny.board.work.finish(close_gap_by_counts(&tiny.model, &tiny.board));
        tiny.assert_board_has_the_optimum();
    }
}

#[test]
fn ranges_that_hold_a_valid_plan_keep_it_and_their_bound_rises_to_its_latency() {
    let mut with_waits = 0;
    for tiny in Tiny::each() {
        let (model, seed, random) = (&tiny.model, tiny.seed, &mut Random::new(tiny.seed));
        for plan in tiny.plans.iter().step_by(1 + tiny.plans.len() / 10) {
            let pools: Vec<_> =
                model.usable_pools().filter(|pool| plan.pools.contains(pool) || random.chance(0.5)).collect();
            let (mut program, mut ranges) = CountProgram::new(model, &pools).unwrap();
            with_waits += usize::from(program.rules.limits.set_by.iter().any(|waits| !waits.is_empty()));
            let (counts, latency_us) =
                (counts_of(model, &program.rules.items, &plan.placement), plan.score.latency_us);
            assert!((program.latency_us(&counts) - latency_us).abs() < 1e-6, "seed {seed}");
            loop {
                let bound = model.work.finish(program.bound(&mut ranges, latency_us + 1e-6));
                let is_kept = |item: usize| (ranges.low[item]..=ranges.high[item]).contains(&counts[item]);
                assert!(bound < latency_us + 1e-6 && (0..counts.len()).all(is_kept), "seed {seed}");
                let open: Vec<_> = (0..counts.len()).filter(|&item| ranges.width(item) > 0.0).collect();
                if open.is_empty() {
                    let bound = model.work.finish(program.bound(&mut ranges, f64::INFINITY));
                    assert!((bound - latency_us).abs() < 1e-6, "seed {seed}");
                    break;
                }
                let item = random.pick(&open);
                if ranges.low[item] < counts[item] {
                    ranges.low[item] += 1.0;
                } else {
                    ranges.high[item] -= 1.0;
                }
            }
        }
    }
    assert!(with_waits > 500, "only {with_waits} had a limit on a wait");
}

#[test]
fn both_trees_agree_on_irregular_networks_beyond_brute_force() {
    let mut with_a_plan = 0;
    for seed in 0..60 {
        let scenario = Irregular { rus: Some(6), seed }.generate().unwrap();
        let network = Rc::new(Network::new(&scenario).unwrap());
        let [counted, laid_out] = [true, false].map(|by_counts| {
            let board = Board::new(Rc::clone(&network), Goal::Gap(0.0));
            let model = board.work.finish(Model::new(Rc::clone(&network), Rc::clone(&board.work)));
            if by_counts {
                board.work.finish(close_gap_by_counts(&model, &board));
            } else {
                let bundles = board.work.finish(Bundles::list(&model));
                board.work.finish(close_gap(&model, &bundles, &board, &Cell::default()));
            }
            assert!(board.goal_is_met(), "seed {seed}");
            board.score()
        });
        assert_eq!(counted.is_some(), laid_out.is_some(), "seed {seed}");
        assert!(counted.zip(laid_out).is_none_or(|(a, b)| is_same(a, b)), "seed {seed}");
        with_a_plan += usize::from(counted.is_some());
    }
    assert!((20..55).contains(&with_a_plan), "{with_a_plan} had a plan");
}

#[test]
fn the_squares_charge_no_pair_more_than_it_waits() {
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let class =
            |_| Class { rank: random.below(3) as u32, frames: random.pick(&[1.0, 3.0, 6.0, 20.0, 52.0]) };
        let classes: Vec<_> = (0..1 + seed % 7).map(class).collect();
        let usual: Vec<_> = classes.iter().map(|_| random.between(4.0, 9.0)).collect();
        let (found, _) = squares(&classes, &usual, 1.0);
        assert!(!found.is_empty(), "seed {seed}");
        for (a, b) in (0..classes.len()).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            let charged: f64 =
                found.iter().map(|square| square.frames * square.weights[a] * square.weights[b]).sum();
            assert!(charged <= classes[a].mutual_wait(classes[b]) + 1e-9, "seed {seed}");
        }
    }
}
