//! Each part of the tree on its own, with no local search to hide a plan that it wrongly rules out.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::close_gap;
use super::completion::{Clusters, Completion};
use super::cu_search::place_cus;
use super::layout_node::{LayoutNode, Question};
use super::layout_program::LayoutProgram;
use super::layout_search::search_layouts;
use crate::network::Network;
use crate::random::Random;
use crate::scenario::{Recipe, Topology};
use crate::solver::Goal;
use crate::solver::board::Board;
use crate::solver::cover::Bundles;
use crate::solver::model::Model;
use crate::solver::target::{Budget, Target};
use crate::solver::tests::{Known, Tiny, is_same};

/// With no bundles listed, the tree falls back on trying every layout.
fn run_tree(model: &Model, board: &Board, with_bundles: bool) {
    let mut bundles = board.work.finish(Bundles::list(model));
    if !with_bundles {
        bundles.0[0] = None;
    }
    board.work.finish(close_gap(model, &bundles, board, &Cell::default()));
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
    let mut with_backhaul_limits = 0;
    for tiny in Tiny::each() {
        let (model, work, random) = (&tiny.model, &tiny.board.work, &mut Random::new(tiny.seed));
        let bundles = work.finish(Bundles::list(model));
        for plan in tiny.plans.iter().step_by(1 + tiny.plans.len() / 10) {
            let (Known { placement, pools: open, score }, cost) = (plan, tiny.cost_of(plan));
            let target = Target::Within(Budget { least: random.pick(&[0, cost]), most: cost });
            let mut program = work.finish(LayoutProgram::new(model, &bundles, target)).unwrap();
            let layout = tiny.layout_of(placement);
            let takes = program.sites.iter().enumerate();
            let mut answers: Vec<_> =
                takes.map(|(at, site)| (Question::Takes(at), layout.contains(&site.choice))).collect();
            answers.extend(model.usable_pools().map(|pool| (Question::Opens(pool), open.contains(&pool))));
            for (at, limit) in program.backhaul_limits.iter().enumerate() {
                let sent = placement.0.iter().any(|hosts| hosts.cu[limit.direction as usize] == limit.pool);
                answers.push((Question::Sends(at), sent));
                with_backhaul_limits += 1;
            }
            random.shuffle(&mut answers);
            let mut node = LayoutNode::root(&program);
            for (question, answer) in answers {
                node = node.child(&program, question, answer);
                let survives =
                    work.finish(program.bound(&mut node, score.latency_us + 1e-6, usize::MAX)).is_some();
                assert!(survives, "seed {}", tiny.seed);
            }
        }
    }
    assert!(with_backhaul_limits > 100, "only {with_backhaul_limits} backhaul_limits were tried");
}

#[test]
fn probing_drops_bundles_but_none_of_a_plan_below_the_cutoff() {
    let mut dropped = 0;
    for tiny in Tiny::each() {
        let (model, work) = (&tiny.model, &tiny.board.work);
        let bundles = work.finish(Bundles::list(model));
        for plan in tiny.plans.iter().step_by(1 + tiny.plans.len() / 5) {
            let (cost, cutoff) = (tiny.cost_of(plan), plan.score.latency_us + 1e-6);
            let target = Target::Within(Budget { least: 0, most: cost });
            let mut program = work.finish(LayoutProgram::new(model, &bundles, target)).unwrap();
            let mut node = LayoutNode::root(&program);
            let implied = work.finish(program.bound(&mut node, f64::INFINITY, usize::MAX)).unwrap();
            let stays = program.probing(&node, &implied, cutoff).unwrap().survivors(work);
            dropped += stays.iter().filter(|&&stays| !stays).count();
            let kept = node.bundles.iter().zip(stays).filter(|&(_, stays)| stays).map(|(&at, _)| {
                let bundle = &program.bundles[at as usize];
                (bundle.pool, bundle.members.iter().map(|&site| program.sites[site].choice).collect())
            });
            let kept: BTreeSet<(_, BTreeSet<_>)> = kept.collect();
            let is_below = |other: &&Known| tiny.cost_of(other) <= cost && other.score.latency_us < cutoff;
            for other in tiny.plans.iter().filter(is_below).take(200) {
                let layout = tiny.layout_of(&other.placement);
                for &pool in &other.pools {
                    let own = layout.iter().copied().filter(|&choice| model.site(choice).pool == pool);
                    assert!(kept.contains(&(pool, own.collect())), "seed {}", tiny.seed);
                }
            }
        }
    }
    assert!(dropped > 500, "only {dropped} were dropped");
}

#[test]
fn the_cu_search_finds_the_best_plan_of_each_layout() {
    for tiny in Tiny::each() {
        let mut best = BTreeMap::new();
        for plan in tiny.plans.iter().filter(|plan| tiny.cost_of(plan) == tiny.cost_of(&tiny.plans[0])) {
            best.entry((tiny.layout_of(&plan.placement), &plan.pools)).or_insert(plan);
        }
        for ((layout, pools), plan) in &best {
            let board = Board::new(Rc::clone(&tiny.board.network), Goal::Gap(0.0));
            board.prove_cost(tiny.cost_of(plan));
            // Any plan of the layout makes the search go on to the best.
            for _ in 0..2 {
                tiny.model.work.finish(place_cus(
                    &tiny.model,
                    &board,
                    Target::now(&board),
                    (layout, pools),
                    usize::MAX,
                ));
            }
            // A free pool may be left empty.
            let within = best
                .iter()
                .filter(|((other, used), _)| other == layout && used.iter().all(|pool| pools.contains(pool)));
            let least_us = within.map(|(_, plan)| plan.score.latency_us).fold(f64::MAX, f64::min);
            assert!((board.score().unwrap().latency_us - least_us).abs() < 2e-6, "seed {}", tiny.seed);
        }
    }
}

#[test]
fn an_lp_that_gives_no_number_rules_nothing_out_and_is_reported() {
    let mut searched = 0;
    for tiny in Tiny::each().filter(|tiny| tiny.plans.len() > 1 && tiny.seed % 4 == 0) {
        let (model, board, best) = (&tiny.model, &tiny.board, &tiny.plans[0]);
        let cheapest = tiny.plans.iter().rfind(|plan| tiny.cost_of(plan) == tiny.cost_of(best));
        board.offer(cheapest.unwrap().placement.clone());
        board.prove_cost(tiny.cost_of(best));
        let (bundles, target) = (board.work.finish(Bundles::list(model)), Target::now(board));
        let mut program = board.work.finish(LayoutProgram::new(model, &bundles, target)).unwrap();
        program.at_root.iter_mut().for_each(|variable| variable.cost = f64::NAN);
        board.work.finish(search_layouts(program, board, target));
        assert!(is_same(board.score().unwrap(), best.score), "seed {}", tiny.seed);
        assert_eq!(board.warnings(), [crate::solver::lp::NUMERICAL_TROUBLE], "seed {}", tiny.seed);
        searched += 1;
    }
    assert!(searched > 50, "only {searched} were searched");
}

#[test]
fn both_trees_agree_on_networks_beyond_brute_force() {
    for seed in 0..18 {
        let recipe = Recipe {
            seed,
            capacity_factor: 1.0 + (seed % 3) as f64 / 2.0,
            ..Recipe::new(Topology::Ring(5), 9)
        };
        let mut scenario = recipe.generate().unwrap();
        scenario.profiles.entry("default".into()).or_default().backhaul.limit_us =
            (seed % 2 == 0).then_some(125.0);
        for (pool, cost) in
            scenario.nodes.iter_mut().filter(|node| node.capacity.is_some()).zip([1.0, 2.5, 0.0, 1.5, 4.0])
        {
            pool.cost = (seed >= 12).then_some(cost);
        }
        let network = Rc::new(Network::new(&scenario).unwrap());
        let [by_lp, plainly] = [true, false].map(|with_bundles| {
            let board = Board::new(Rc::clone(&network), Goal::Gap(0.0));
            let model = board.work.finish(Model::new(Rc::clone(&network), Rc::clone(&board.work)));
            run_tree(&model, &board, with_bundles);
            board.score().unwrap()
        });
        assert!(is_same(by_lp, plainly), "seed {seed}");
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
        let mut unions = BTreeSet::from([0]);
        for pools in 0..5 {
            for wanted in (0..20).map(|_| random.below(512) as Clusters) {
                let expected = unions.iter().any(|union| wanted & !union == 0);
                assert_eq!(completion.can_cover(wanted, pools), expected, "seed {seed}");
            }
            unions = unions.iter().flat_map(|union| sets.iter().map(move |set| union | set)).collect();
        }
    }
}
