//! Local search by ruin and recreate. It finds plans, and proves nothing.

mod annealing;
mod cost_search;
mod crossover;
mod ejection;
mod partial_plan;
mod recreate;
mod regions;
mod ruin;

pub(super) use annealing::lower_latency;
pub(super) use cost_search::lower_cost;
pub(super) use regions::{lower_cost_by_dives, lower_latency_by_regions};

use crate::network::{PoolId, RuId};
use crate::plan::PlanRow;
use crate::scenario::Direction;
use crate::solver::board::Board;
use partial_plan::PartialPlan;
use recreate::RuinAndRecreate;

impl RuinAndRecreate<'_> {
    /// Starts afresh from as much of an earlier plan as still fits, and leaves the rest waiting.
    /// Each item is an RU's DU pool and its CU pools, as far as they are known.
    async fn start_from(&mut self, hosts: impl Fn(RuId) -> [Option<PoolId>; 3]) {
        let model = self.plan.model;
        self.plan = PartialPlan::new(model);
        for (id, cluster) in model.network.clusters.iter_enumerated() {
            let choice = cluster.rus.iter().find_map(|&ru| model.choice(id, hosts(ru)[0]?));
            let has_room =
                |pool: PoolId| self.plan.pools[pool].load + model.clusters[id].du_load <= model.room[pool];
            let choice = choice.filter(|&choice| has_room(model.site(choice).pool));
            if !choice.is_some_and(|choice| self.plan.try_place_dus(choice)) {
                self.waiting.push(id);
            }
            model.work.pause().await;
        }
        for (id, ru) in model.network.rus.iter_enumerated() {
            for direction in Direction::ALL {
                let (group, cu) = (model.group_of(id, direction), hosts(id)[1 + direction as usize]);
                if !cu.is_some_and(|cu| self.plan.try_place_cus(ru.cluster, group, cu, 1)) {
                    self.waiting_cus.push(ru.cluster);
                }
            }
            model.work.pause().await;
        }
        self.plan.commit();
    }

    async fn start_from_rows(&mut self, rows: &[PlanRow]) {
        let network = &self.plan.model.network;
        let mut hosts = index_vec::index_vec![[None; 3]; network.rus.len()];
        for row in rows {
            if let Some(ru) = network.ru_named(&row.ru) {
                hosts[ru] = [&row.du, &row.cu_up, &row.cu_down].map(|id| network.pool_named(id));
            }
        }
        self.start_from(|ru| hosts[ru]).await;
    }

    /// Starts afresh from the best plan. False if there is none, or it cannot be taken up whole.
    async fn start_from_best(&mut self, board: &Board) -> bool {
        let Some(best) = board.best() else { return false };
        let hosts = &best.placement.0;
        self.start_from(|ru| [hosts[ru].du, hosts[ru].cu[0], hosts[ru].cu[1]].map(Some)).await;
        let whole = self.recreate(|_| 1.0, 0.0);
        self.plan.commit();
        whole
    }

    /// Shows the partial plan to the board, if it is whole and looks better.
    fn offer(&self, board: &Board) {
        if board.would_improve(self.plan.cost, self.plan.traffic.latency_us)
            && let Some(placement) = self.plan.placement()
        {
            board.offer(placement);
        }
    }
}
