use std::rc::Rc;

use index_vec::IndexVec;

use super::column::Column;
use super::cuts::{Cut, Cuts};
use super::pricing::{NoToll, Pricing};
use super::separation::broken_cuts;
use super::{Memo, Relaxation, Tables};
use crate::network::{ClusterId, Network, PoolId};
use crate::plan::Status;
use crate::random::Random;
use crate::scenario::{Irregular, Kind, Link, Node, Recipe, Scenario, Topology};
use crate::solver::board::Board;
use crate::solver::cover::Bundles;
use crate::solver::model::{Choice, Model, Traffic};
use crate::solver::tests::{Tiny, expected};
use crate::solver::tuning::{QUICK_CUTS, SiteLimits, THOROUGH_CUTS};
use crate::solver::work::Work;
use crate::solver::{Goal, Solver};
use crate::testing::case;

fn model_of(scenario: &Scenario) -> (Model, Board) {
    let board = Board::new(Rc::new(Network::new(scenario).unwrap()), Goal::Gap(0.0));
    (board.work.finish(Model::new(Rc::clone(&board.network), Rc::clone(&board.work))), board)
}

fn score(cut: &Cut, members: &[ClusterId]) -> f64 {
    let weight = cut.clusters.iter().filter(|cluster| members.contains(cluster)).count();
    (weight as f64 / f64::from(cut.divisor)).floor()
}

fn bound_cost(model: &Model, board: &Board) {
    board.work.finish(Relaxation::of_cost(model, Tables::new(model), &[]).tighten(board, f64::INFINITY));
}

fn bound_latency(model: &Model, board: &Board) {
    let mut relaxation = board.work.finish(Relaxation::of_latency(model, board)).unwrap();
    board.work.finish(relaxation.tighten(board, f64::INFINITY));
}

#[test]
fn no_plan_costs_less_than_the_bound_with_all_sites_or_some() {
    for (limits, expected) in [(SiteLimits::USUAL, 30), (SiteLimits { most_pairs: 0, fewest_sites: 1 }, 5)] {
        let mut met = 0;
        for tiny in Tiny::each().filter(|tiny| !tiny.plans.is_empty()) {
            let (board, least) = (&tiny.board, tiny.cost_of(&tiny.plans[0]));
            let model = board.work.finish(Model::with_sites_cut_at(
                Rc::clone(&board.network),
                Rc::clone(&board.work),
                limits,
            ));
            let before = board.cost_bound();
            bound_cost(&model, board);
            assert!(board.cost_bound() <= least && !board.is_infeasible(), "seed {}", tiny.seed);
            met += usize::from(before < least && board.cost_bound() == least);
        }
        assert!(met > expected, "only {met} bounds rose to the optimum");
    }
}

#[test]
fn no_plan_within_the_budget_has_less_latency_than_the_bound() {
    let (mut tried, mut close) = (0, 0);
    for tiny in Tiny::each().filter(|tiny| !tiny.plans.is_empty()) {
        for known in [&tiny.plans[0], &tiny.plans[tiny.plans.len() - 1]] {
            let board = Board::new(Rc::clone(&tiny.board.network), Goal::Gap(0.0));
            board.offer(known.placement.clone());
            let model = board.work.finish(Model::new(Rc::clone(&board.network), Rc::clone(&board.work)));
            bound_latency(&model, &board);
            let within = tiny.plans.iter().filter(|plan| tiny.cost_of(plan) <= tiny.cost_of(known));
            let least_us = within.map(|plan| plan.score.latency_us).fold(f64::MAX, f64::min);
            assert!(board.latency_bound() <= least_us + 1e-8 && !board.is_withdrawn(), "seed {}", tiny.seed);
            (tried, close) = (tried + 1, close + usize::from(board.latency_bound() > 0.97 * least_us));
        }
    }
    assert!(2 * close > tried && tried > 400, "{close} of {tried} bounds were close");
}

/// These have queues and crowds, which networks small enough for brute force hardly do.
#[test]
fn the_bounds_lie_just_below_the_reference_plans_of_the_papers_networks() {
    for (name, known) in expected("paper") {
        let scenario = case(&format!("paper/{name}"));
        let (model, board) = model_of(&scenario);
        let mut solver = Solver::new(Rc::clone(&board.network), Goal::Gap(0.0), &[]);
        while solver.summary().pools.map(|pools| pools as u64) != known["pools"].as_u64() {
            solver.advance(1);
        }
        board.offer(solver.best().unwrap().0.clone());
        bound_cost(&model, &board);
        bound_latency(&model, &board);
        let share = board.latency_bound() / known["latency_us"].as_f64().unwrap();
        assert!((0.75..=1.0).contains(&share) && !board.is_withdrawn(), "{name}: {share}");
    }
}

#[test]
fn pricing_finds_what_the_best_listed_bundle_earns() {
    let mut priced = 0;
    for seed in 0..40 {
        let scenario = match seed % 2 {
            0 => Recipe { seed, ..Recipe::new(Topology::Mesh20, 40) }.generate(),
            _ => Irregular { rus: None, seed }.generate(),
        };
        let ((model, board), random) = (model_of(&scenario.unwrap()), &mut Random::new(seed));
        let prices: IndexVec<ClusterId, f64> =
            model.clusters.iter().map(|_| random.between(-0.2, 1.0).max(0.0)).collect();
        let mut cuts = Cuts::none(model.clusters.len());
        for (size, divisor) in [(3, 2), (3, 2), (5, 2), (5, 3), (8, 3), (11, 4), (14, 5)] {
            let drawn = (0..size).map(|_| ClusterId::new(random.below(model.clusters.len())));
            cuts.add(Cut { clusters: drawn.collect(), divisor, price: random.between(0.0, 0.3) });
        }
        let (bundles, mut pricing) =
            (board.work.finish(Bundles::list(&model)), Pricing::new(&model, Tables::new(&model)));
        let mut remembering = Pricing::new(&model, Memo::new(&model, (&model, Traffic::new(&model))));
        for pool in model.usable_pools() {
            let earned = bundles.0[pool].iter().flatten().map(|bundle| {
                let members: Vec<_> = bundle.choices(&model, pool).map(|choice| choice.cluster).collect();
                members.iter().map(|&member| prices[member]).sum::<f64>()
                    - cuts.all.iter().map(|cut| cut.price * score(cut, &members)).sum::<f64>()
            });
            let (best, found) =
                (earned.fold(0.0, f64::max), pricing.search(pool, &prices, &cuts, &mut NoToll, 0.0));
            for _ in 0..2 {
                assert!(
                    (remembering.search(pool, &prices, &cuts, &mut NoToll, 0.0) - best).abs() < 1e-9,
                    "seed {seed}"
                );
            }
            // A table leaves out blocking by fronthaul of another priority.
            let is_exact = model.network.profiles.len() == 1;
            assert!(
                found > best - 1e-9 && (!is_exact || found < best + 1e-9),
                "seed {seed}: {found} for {best}"
            );
            priced += usize::from(is_exact && best > 0.0);
        }
    }
    assert!(priced > 300, "only {priced} pools were compared");
}

#[test]
fn each_cut_found_is_broken_and_no_partition_breaks_it() {
    let (work, mut found) = (Work::default(), [0; 6]);
    let all: Vec<_> = (0..7).map(ClusterId::new).collect();
    for seed in 0..60 {
        // Every so many neighbours on a ring of seven, in shares that cover each cluster once.
        let (random, size) = (&mut Random::new(seed), 2 + seed as usize % 4);
        let bundle = |first: usize| (0..size).map(|at| all[(first + at) % 7]).collect::<Vec<_>>();
        let column = |first| Column {
            pool: PoolId::new(first),
            members: bundle(first).into_iter().map(|cluster| Choice { cluster, site: 0 }).collect(),
            cus: [0; 2],
            value: 1.0 / size as f64,
        };
        let columns: Vec<_> = (0..7).map(column).collect();
        let search = if seed < 20 { &QUICK_CUTS } else { &THOROUGH_CUTS };
        for cut in work.finish(broken_cuts(&work, 7, &columns, search, random)) {
            let scored: f64 = (0..7).map(|first| score(&cut, &bundle(first)) / size as f64).sum();
            assert!(scored > cut.most_score() + 0.01, "seed {seed}: {cut:?}");
            let mut cuts = Cuts::none(7);
            cuts.add(cut.clone());
            for (first, column) in columns.iter().enumerate() {
                let told: f64 = cuts.scores_of(column, &mut Vec::new()).map(|(_, score)| score).sum();
                assert_eq!(told, score(&cut, &bundle(first)));
            }
            for split in 0..3_usize.pow(7) {
                let is_in = |part, cluster: &ClusterId| split / 3_usize.pow(cluster.raw()) % 3 == part;
                let part = |part| all.iter().copied().filter(|it| is_in(part, it)).collect::<Vec<_>>();
                assert!((0..3).map(|at| score(&cut, &part(at))).sum::<f64>() <= cut.most_score());
            }
            found[usize::from(cut.divisor)] += 1;
        }
    }
    assert!(found[2..].iter().all(|&count| count > 10), "{found:?}");
}

#[test]
fn thorough_cuts_raise_the_bound_further_but_not_past_a_plan() {
    let recipe = Recipe { seed: 2, ..Recipe::new(Topology::Mesh(Topology::usual_switches(500)), 500) };
    let (model, board) = model_of(&recipe.generate().unwrap());
    let mut relaxation = Relaxation::of_cost(&model, Tables::new(&model), &[]);
    board.work.finish(relaxation.raise_bound(&board));
    let quick = board.pools_bound();
    board.work.finish(relaxation.tighten(&board, f64::INFINITY));
    let mut solver = Solver::new(Rc::clone(&board.network), Goal::Gap(0.0), &[]);
    solver.advance(200_000_000);
    assert!((quick + 1..=solver.summary().pools.unwrap()).contains(&board.pools_bound()));
}

/// Each RU reaches only the pools on the two switches beside its own, so a pool serves two. Five RUs in
/// a ring take two and a half pools in a fractional cover, and three in truth.
#[test]
fn cuts_prove_that_each_odd_ring_needs_a_whole_pool_more() {
    let mut scenario = Scenario { nodes: vec![Node::new("dc", Kind::Dc)], ..Scenario::default() };
    for (ring, at) in (0..4).flat_map(|ring| (0..10).map(move |at| (ring, at))) {
        let [switch, next, leaf] =
            [format!("s{ring}-{at}"), format!("s{ring}-{}", (at + 1) % 10), format!("x{ring}-{at}")];
        let (node, gbps) =
            if at % 2 == 0 { (Node::new(&leaf, Kind::Ru), 25.0) } else { (Node::pool(&leaf, 100.0), 400.0) };
        scenario.nodes.extend([Node::new(&switch, Kind::Switch), node]);
        scenario.links.extend([Link::new(&leaf, &switch, 0.3, gbps), Link::new(&switch, next, 5.0, 100.0)]);
        scenario.links.extend((at == 0).then(|| Link::new("dc", &switch, 10.0, 400.0)));
    }
    let (model, board) = model_of(&scenario);
    assert!(model.clusters.iter().all(|cluster| cluster.sites.len() == 2));
    bound_cost(&model, &board);
    assert_eq!(board.cost_bound(), 12);
}

#[test]
fn a_large_network_with_no_cover_is_proved_to_have_no_plan() {
    // Every cluster has a pool that it could use alone, and there is room for the whole load. But two
    // RUs far from the rest share a pool that holds one.
    let mut scenario = Recipe::new(Topology::Mesh(64), 160).generate().unwrap();
    scenario.nodes.extend([Node::new("far", Kind::Switch), Node::pool("small", 12.0)]);
    scenario.links.extend([Link::new("far", "s1", 50.0, 100.0), Link::new("small", "far", 0.3, 400.0)]);
    for id in ["a", "b"] {
        scenario.nodes.push(Node { cluster: Some(id.into()), ..Node::new(id, Kind::Ru) });
        scenario.links.push(Link::new(id, "far", 0.3, 25.0));
    }
    let mut solver = Solver::new(Rc::new(Network::new(&scenario).unwrap()), Goal::Gap(0.0), &[]);
    solver.advance(500_000_000);
    assert_eq!(solver.summary().status, Status::Infeasible);
}

#[test]
fn a_mesh_with_and_without_costs_gets_a_plan_near_its_bounds() {
    let mut scenario = Recipe::new(Topology::Mesh(64), 160).generate().unwrap();
    for has_costs in [false, true] {
        let random = &mut Random::new(1);
        for pool in scenario.nodes.iter_mut().filter(|node| has_costs && node.kind == Kind::Pool) {
            pool.cost = Some(random.pick(&[1.0, 1.5, 2.5]));
        }
        let mut solver = Solver::new(Rc::new(Network::new(&scenario).unwrap()), Goal::Gap(0.0), &[]);
        solver.advance(300_000_000);
        let plan = solver.plan();
        assert_eq!((plan.status, plan.warnings.len()), (Status::Feasible, 0));
        assert!(plan.cost.unwrap() < 1.1 * plan.cost_bound, "{:?} for {}", plan.cost, plan.cost_bound);
        assert!(plan.latency_gap().unwrap() < 0.2, "{:?}", plan.latency_gap());
    }
}
