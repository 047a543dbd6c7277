//! Each part of the tree on its own, with no local search to hide a plan that it wrongly rules out.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::completion::{Clusters, Completion};
use super::cu_search::place_cus;
use super::layout_node::{Node, Question};
use super::layout_program::LayoutProgram;
use super::{Target, close_gap};
use crate::network::{Network, PoolId};
use crate::plan::Placement;
use crate::random::Random;
use crate::scenario::{Recipe, Topology};
use crate::solver::Goal;
use crate::solver::board::Board;
use crate::solver::count::Bundles;
use crate::solver::model::Model;
use crate::solver::tests::Tiny;

/// With no bundles listed, the tree falls back on trying every layout.
fn run_tree(model: &Model, board: &Board, with_bundles: bool) {
    let mut bundles = board.work.finish(Bundles::list(model));
    if !with_bundles {
        bundles.0[0] = None;
    }
    board.work.finish(close_gap(model, &bundles, board, &Cell::default()));
}

fn pools_of(placement: &Placement) -> Vec<PoolId> {
    let mut pools: Vec<_> =
        placement.0.iter().flat_map(|hosts| [hosts.du, hosts.cu[0], hosts.cu[1]]).collect();
    pools.sort();
    pools.dedup();
    pools
}

#[test]
fn the_tree_alone_proves_what_brute_force_finds() {
    for with_bundles in [true, false] {
        for tiny in Tiny::each() {
            run_tree(&tiny.model, &tiny.board, with_bundles);
            tiny.assert_board_has_the_optimum();
        }
    }
}

#[test]
fn no_node_on_the_way_to_a_valid_plan_has_a_bound_above_it() {
    let mut with_deadlines = 0;
    for tiny in Tiny::each() {
        let (model, work, random) = (&tiny.model, &tiny.board.work, &mut Random::new(tiny.seed));
        let bundles = work.finish(Bundles::list(model));
        for (placement, pools, latency_us) in tiny.plans.iter().step_by(1 + tiny.plans.len() / 10) {
            let mut program =
                work.finish(LayoutProgram::new(model, &bundles, Target::Pools(*pools))).unwrap();
            let (layout, open) = (tiny.layout_of(placement), pools_of(placement));
            let takes = program.footprints.iter().enumerate();
            let mut answers: Vec<_> = takes
                .map(|(at, footprint)| (Question::Takes(at), layout.contains(&footprint.choice)))
                .collect();
            answers.extend(model.usable_pools().map(|pool| (Question::Opens(pool), open.contains(&pool))));
            for (at, deadline) in program.deadlines.iter().enumerate() {
                let sent =
                    placement.0.iter().any(|hosts| hosts.cu[deadline.direction as usize] == deadline.pool);
                answers.push((Question::Sends(at), sent));
                with_deadlines += 1;
            }
            random.shuffle(&mut answers);
            let mut node = Node::root(&program);
            for (question, answer) in answers {
                node = node.child(&program, question, answer);
                let survives = work.finish(program.bound(&mut node, latency_us + 1e-6, usize::MAX)).is_some();
                assert!(survives, "seed {}", tiny.seed);
            }
        }
    }
    assert!(with_deadlines > 100, "only {with_deadlines} deadlines were tried");
}

#[test]
fn the_cu_search_finds_the_best_plan_of_each_layout() {
    for tiny in Tiny::each() {
        let mut best = BTreeMap::new();
        let fewest = tiny.plans.iter().take_while(|plan| plan.1 == tiny.plans[0].1);
        for (placement, _, latency_us) in fewest {
            best.entry((tiny.layout_of(placement), pools_of(placement))).or_insert((placement, latency_us));
        }
        for ((layout, pools), (_, latency_us)) in best {
            let board = Board::new(Rc::clone(&tiny.board.network), Goal::Gap(0.0));
            board.prove_pools(pools.len());
            // Any plan of the layout makes the search go on to the best.
            for target in [Target::AnyPlan, Target::Pools(pools.len())] {
                tiny.model.work.finish(place_cus(&tiny.model, &board, target, (&layout, &pools), usize::MAX));
            }
            assert!((board.score().unwrap().1 - latency_us).abs() < 2e-6, "seed {}", tiny.seed);
        }
    }
}

#[test]
fn both_trees_agree_on_networks_beyond_brute_force() {
    for seed in 0..12 {
        let recipe = Recipe {
            seed,
            capacity_factor: 1.0 + (seed % 3) as f64 / 2.0,
            ..Recipe::new(Topology::Ring(5), 9)
        };
        let mut scenario = recipe.generate().unwrap();
        scenario.profiles.entry("default".into()).or_default().backhaul.limit_us =
            (seed % 2 == 0).then_some(125.0);
        let network = Rc::new(Network::new(&scenario).unwrap());
        let [(pools, latency_us), plainly] = [true, false].map(|with_bundles| {
            let board = Board::new(Rc::clone(&network), Goal::Gap(0.0));
            let model = board.work.finish(Model::new(Rc::clone(&network), Rc::clone(&board.work)));
            run_tree(&model, &board, with_bundles);
            board.score().unwrap()
        });
        assert!(pools == plainly.0 && (latency_us - plainly.1).abs() < 2e-6, "seed {seed}");
    }
}

#[test]
fn a_completion_exists_just_when_trying_every_choice_of_sets_finds_one() {
    for seed in 0..200 {
        let random = &mut Random::new(seed);
        let mut sets: Vec<Clusters> =
            (0..10).map(|_| (random.below(512) & random.below(512)) as Clusters).collect();
        sets.extend((0..9).map(|cluster| 1 << cluster));
        let mut completion = Completion::new(9, sets.clone(), usize::MAX);
        let mut unions = std::collections::BTreeSet::from([0]);
        for pools in 0..5 {
            for wanted in (0..20).map(|_| random.below(512) as Clusters) {
                let expected = unions.iter().any(|union| wanted & !union == 0);
                assert_eq!(completion.can_cover(wanted, pools), expected, "seed {seed}");
            }
            unions = unions.iter().flat_map(|union| sets.iter().map(move |set| union | set)).collect();
        }
    }
}
