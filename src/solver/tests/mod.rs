//! The solver as a whole, and its parts, held against brute force and reference optima.

mod against_brute_force;
mod bounds;
mod contradictions;
mod reference_cases;
mod running;
mod team;

use std::rc::Rc;
use std::sync::OnceLock;

pub(super) use reference_cases::expected;

use super::Goal;
use super::board::Board;
use super::costs::Cost;
use super::first_bounds::prove_first_bounds;
use super::model::{Choice, CuKey, Model};
use crate::network::{Network, PoolId};
use crate::plan::{Placement, Score};
use crate::scenario::Direction;
use crate::testing::{each_valid_placement, random_scenario, random_scenario_with_costs};

/// A valid plan, with the checker's figures.
pub(super) struct Known {
    pub placement: Placement,
    pub pools: Vec<PoolId>,
    pub score: Score,
}

/// The best first.
type Plans = [Known];

/// The first of these have the paper's keys alone; the rest have costs, DCs and delays too.
const PLAIN_SEEDS: u64 = 400;
const SEEDS: usize = 800;

/// Brute force takes most of these tests' time, so they share its results.
static PLANS: [OnceLock<Box<Plans>>; SEEDS] = [const { OnceLock::new() }; SEEDS];

/// A random tiny network with every valid plan that it has, and a board on which nothing is known.
pub(super) struct Tiny {
    pub seed: u64,
    pub board: Board,
    pub model: Model,
    pub plans: &'static Plans,
}

impl Tiny {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..SEEDS as u64).map(Self::new)
    }

    /// Those that take a search to settle.
    pub fn each() -> impl Iterator<Item = Self> {
        Self::all().filter(|tiny| {
            let scratch = Board::new(Rc::clone(&tiny.board.network), Goal::Gap(0.0));
            prove_first_bounds(&tiny.model, &scratch);
            assert!(!scratch.is_infeasible() || tiny.plans.is_empty(), "seed {}", tiny.seed);
            !scratch.is_infeasible()
        })
    }

    fn new(seed: u64) -> Self {
        let scenario =
            if seed < PLAIN_SEEDS { random_scenario(seed) } else { random_scenario_with_costs(seed) };
        let network = Rc::new(Network::new(&scenario).unwrap());
        let plans = PLANS[seed as usize].get_or_init(|| {
            let mut plans = Vec::new();
            each_valid_placement(&network, |placement, checked| {
                let pools = checked.pools_in_use().collect();
                plans.push(Known { placement: placement.clone(), pools, score: checked.score() });
            });
            let rank = |plan: &Known| ((plan.score.cost * 1e6).round(), plan.score.latency_us);
            plans.sort_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap());
            plans.into()
        });
        let board = Board::new(Rc::clone(&network), Goal::Gap(0.0));
        let model = board.work.finish(Model::new(network, Rc::clone(&board.work)));
        Self { seed, board, model, plans }
    }

    pub fn cost_of(&self, plan: &Known) -> Cost {
        self.model.costs.sum(plan.pools.iter().copied())
    }

    /// Fails if a valid plan uses a site that the model has not listed.
    pub fn layout_of(&self, placement: &Placement) -> Vec<Choice> {
        let clusters = self.model.network.clusters.iter_enumerated();
        clusters.map(|(id, cluster)| self.model.choice(id, placement.0[cluster.rus[0]].du).unwrap()).collect()
    }

    pub fn assert_board_has_the_optimum(&self) {
        match (self.plans.first(), self.board.score()) {
            (Some(best), Some(found)) => assert!(
                is_same(found, best.score) && self.board.is_optimal() && self.board.warnings().is_empty(),
                "seed {}: {found:?} for {:?}",
                self.seed,
                best.score
            ),
            (best, found) => {
                assert!(best.is_none() && found.is_none() && self.board.is_infeasible(), "seed {}", self.seed)
            }
        }
    }
}

/// Where each demand's DU and CU run.
pub(super) fn cu_keys(model: &Model, placement: &Placement) -> impl Iterator<Item = CuKey> {
    placement.0.iter_enumerated().flat_map(|(ru, hosts)| {
        Direction::ALL.map(|way| CuKey {
            group: model.group_of(ru, way),
            du: hosts.du,
            cu: hosts.cu[way as usize],
        })
    })
}

pub(super) fn is_same(a: Score, b: Score) -> bool {
    (a.cost - b.cost).abs() < 1e-6 && (a.latency_us - b.latency_us).abs() < 2e-6 + 1e-10 * b.latency_us
}
