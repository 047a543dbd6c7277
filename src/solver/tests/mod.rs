//! The solver as a whole, and its parts, held against brute force and reference optima.

mod against_brute_force;
mod count_bounds;
mod reference_cases;
mod running;

use std::rc::Rc;
use std::sync::OnceLock;

use super::Goal;
use super::board::Board;
use super::first_bounds::prove_first_bounds;
use super::model::{Choice, Model};
use crate::network::Network;
use crate::plan::Placement;
use crate::testing::{each_valid_placement, random_scenario};

/// Valid plans, each with its pool count and latency, the best first.
type Plans = [(Placement, usize, f64)];

const SEEDS: usize = 400;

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
        let network = Rc::new(Network::new(&random_scenario(seed)).unwrap());
        let plans = PLANS[seed as usize].get_or_init(|| {
            let mut plans = Vec::new();
            each_valid_placement(&network, |placement, checked| {
                plans.push((placement.clone(), checked.pools, checked.latency_us))
            });
            plans.sort_by(|a, b| a.1.cmp(&b.1).then(a.2.total_cmp(&b.2)));
            plans.into()
        });
        let board = Board::new(Rc::clone(&network), Goal::Gap(0.0));
        let model = board.work.finish(Model::new(network, Rc::clone(&board.work)));
        Self { seed, board, model, plans }
    }

    /// Fails if a valid plan uses a site that the model has not listed.
    pub fn layout_of(&self, placement: &Placement) -> Vec<Choice> {
        let clusters = self.model.network.clusters.iter_enumerated();
        clusters.map(|(id, cluster)| self.model.choice(id, placement.0[cluster.rus[0]].du).unwrap()).collect()
    }

    pub fn assert_board_has_the_optimum(&self) {
        match (self.plans.first(), self.board.score()) {
            (Some(&(_, pools, latency_us)), Some(found)) => {
                let same = found.0 == pools && (found.1 - latency_us).abs() < 2e-6;
                assert!(
                    same && self.board.is_optimal(),
                    "seed {}: {found:?} for {pools}, {latency_us}",
                    self.seed
                );
            }
            (best, found) => {
                assert!(best.is_none() && found.is_none() && self.board.is_infeasible(), "seed {}", self.seed)
            }
        }
    }
}
