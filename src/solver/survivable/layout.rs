//! The DUs and standbys decided so far, as sets, with a quick test of what could join them.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::assignment::Variable;
use super::packer::Packer;
use super::problem::Problem;
use super::set::{Set, members, only, set_of};
use crate::network::{ClusterId, PoolId};
use crate::solver::tuning::MOST_KNOWN_BUNDLES;

/// Clusters that work in a pool, and clusters that move to it when one other pool is lost.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Bundle {
    pub pool: PoolId,
    pub working: Set,
    pub moved: Set,
}

pub(super) struct Layout<'p> {
    problem: &'p Problem,
    packer: Packer<'p>,
    known: FxHashMap<Bundle, bool>,
    protected: Set,
    /// Each cluster's pool, while it has one.
    pub du: IndexVec<ClusterId, Option<PoolId>>,
    working: IndexVec<PoolId, Set>,
    /// For each pool, the clusters that stand by there, by their working pool.
    standing_by: IndexVec<PoolId, Vec<(PoolId, Set)>>,
}

impl<'p> Layout<'p> {
    pub fn new(problem: &'p Problem) -> Self {
        let model = &problem.model;
        Self {
            problem,
            packer: Packer::new(problem),
            known: FxHashMap::default(),
            protected: set_of(model.clusters.indices().filter(|&cluster| problem.needs_standby(cluster))),
            du: index_vec![None; model.clusters.len()],
            working: index_vec![0; model.room.len()],
            standing_by: index_vec![Vec::new(); model.room.len()],
        }
    }

    /// Records a decision, or forgets it if it was recorded.
    pub fn toggle(&mut self, variable: Variable, pool: PoolId) {
        match variable {
            Variable::Du(cluster) => {
                self.working[pool] ^= only(cluster);
                self.du[cluster] = self.du[cluster].xor(Some(pool));
            }
            Variable::StandbyDu(cluster) => {
                let (Some(from), groups) = (self.du[cluster], &mut self.standing_by[pool]) else { return };
                match groups.iter_mut().find(|(own, _)| *own == from) {
                    Some((_, moved)) => *moved ^= only(cluster),
                    None => groups.push((from, only(cluster))),
                }
                groups.retain(|&(_, moved)| moved != 0);
            }
            _ => {}
        }
    }

    pub fn is_possible(&mut self, mut bundle: Bundle) -> bool {
        self.problem.model.work.spend(8);
        if bundle.moved != 0 && self.problem.model.network.route_choices == 1 {
            // All take their first route, so it is the same question whichever of them moved.
            (bundle.working, bundle.moved) = (0, bundle.working | bundle.moved);
        }
        if self.known.len() > MOST_KNOWN_BUNDLES {
            self.known.clear();
        }
        *self.known.entry(bundle).or_insert_with(|| {
            self.packer.could_share(bundle.pool, members(bundle.working), members(bundle.moved))
        })
    }

    /// An impossible bundle that deciding so would make.
    pub fn obstacle(&mut self, variable: Variable, pool: PoolId) -> Option<Bundle> {
        let impossible = |layout: &mut Self, working, moved| {
            Some(Bundle { pool, working, moved }).filter(|&bundle| !layout.is_possible(bundle))
        };
        match variable {
            Variable::Du(cluster) => {
                let working = self.working[pool] | only(cluster);
                let mut groups = 0..self.standing_by[pool].len();
                impossible(self, working, 0).or_else(|| {
                    groups.find_map(|at| {
                        impossible(self, working & self.protected, self.standing_by[pool][at].1)
                    })
                })
            }
            Variable::StandbyDu(cluster) => {
                let group = self.standing_by[pool].iter().find(|&&(from, _)| Some(from) == self.du[cluster]);
                let moved = group.map_or(0, |&(_, moved)| moved) | only(cluster);
                impossible(self, self.working[pool] & self.protected, moved)
            }
            _ => None,
        }
    }
}
