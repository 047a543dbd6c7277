//! Partition crossover. Two plans of a large network differ in separate places, and each place can
//! be taken from either. So searches that gain in different regions keep each other's gains.

use std::collections::BTreeMap;
use std::rc::Rc;

use petgraph::unionfind::UnionFind;

use super::partial_plan::PartialPlan;
use super::recreate::RuinAndRecreate;
use crate::network::{ClusterId, PoolId};
use crate::plan::Placement;
use crate::scenario::Direction;
use crate::solver::board::{Board, Incumbent};
use crate::solver::model::{GroupId, Model};
use crate::solver::tuning::WORK_FOR_EACH_CHECK;

/// A cluster's part of a plan.
struct Part {
    cluster: ClusterId,
    du: PoolId,
    /// One for each demand, sorted.
    cus: Vec<(GroupId, PoolId)>,
}

impl Part {
    fn of(model: &Model, Placement(hosts): &Placement, cluster: ClusterId) -> Self {
        let rus = &model.network.clusters[cluster].rus;
        let cus = |&ru| {
            Direction::ALL.map(|direction| (model.group_of(ru, direction), hosts[ru].cu[direction as usize]))
        };
        let mut cus: Vec<_> = rus.iter().flat_map(cus).collect();
        cus.sort_unstable();
        Self { cluster, du: hosts[rus[0]].du, cus }
    }

    fn pools(&self) -> impl Iterator<Item = PoolId> {
        self.cus.iter().map(|&(_, pool)| pool).chain([self.du])
    }
}

impl PartialPlan<'_> {
    /// Takes each place where `other` is cheaper or, if `latency_counts`, as cheap and faster. This plan
    /// must be whole.
    pub async fn take_better_parts(&mut self, other: &Placement, latency_counts: bool) {
        let (model, Some(own)) = (self.model, self.placement()) else { return };
        let (mut places, mut differing) = (UnionFind::new(model.room.len()), Vec::new());
        for cluster in model.clusters.indices() {
            let [own, other] = [&own, other].map(|plan| Part::of(model, plan, cluster));
            if (own.du, &own.cus) != (other.du, &other.cus) {
                own.pools()
                    .chain(other.pools())
                    .for_each(|pool| _ = places.union(own.du.index(), pool.index()));
                differing.push(other);
            }
        }
        model.work.spend(60 * model.network.rus.len());
        let mut by_place = BTreeMap::<usize, Vec<Part>>::new();
        differing
            .into_iter()
            .for_each(|part| by_place.entry(places.find(part.du.index())).or_default().push(part));
        for parts in by_place.values() {
            let before =
                (self.cost, if latency_counts { self.traffic.latency_us } else { f64::NEG_INFINITY });
            if self.try_parts(parts).await && (self.cost, self.traffic.latency_us) < before {
                self.commit();
            } else {
                self.roll_back();
            }
        }
    }

    async fn try_parts(&mut self, parts: &[Part]) -> bool {
        let model = self.model;
        parts.iter().for_each(|part| self.remove_cluster(part.cluster));
        for &Part { cluster, du, ref cus } in parts {
            let has_room = self.pools[du].load + model.clusters[cluster].du_load <= model.room[du];
            let mut batches = cus.chunk_by(|a, b| a == b);
            if !(has_room
                && model.choice(cluster, du).is_some_and(|choice| self.try_place_dus(choice))
                && batches
                    .all(|batch| self.try_place_cus(cluster, batch[0].0, batch[0].1, batch.len() as u32)))
            {
                return false;
            }
            model.work.pause().await;
        }
        true
    }
}

/// Keeps one search's plan in step with the board and the rest of the team.
#[derive(Default)]
pub(super) struct Exchange {
    best: Option<Rc<Incumbent>>,
    heard: Rc<[Placement]>,
    next_offer: u64,
}

impl Exchange {
    /// Takes the better parts of the plans that are new, and offers the result unless it has just done so.
    pub async fn swap(&mut self, search: &mut RuinAndRecreate<'_>, board: &Board, latency_counts: bool) {
        let heard = board.heard();
        if !Rc::ptr_eq(&heard, &self.heard) {
            for other in heard.iter() {
                search.plan.take_better_parts(other, latency_counts).await;
            }
            self.heard = heard;
        }
        if let Some(best) =
            board.best().filter(|best| self.best.as_ref().is_none_or(|seen| !Rc::ptr_eq(seen, best)))
        {
            search.plan.take_better_parts(&best.placement, latency_counts).await;
            let best_us =
                if latency_counts { best.evaluation.latency_us * (1.0 + 1e-3) } else { f64::INFINITY };
            // Its parts may clash with ours on some link.
            if (best.cost, best_us) < (search.plan.cost, search.plan.traffic.latency_us) {
                let own = search.plan.placement();
                search.start_from_best(board).await;
                if let Some(own) = own {
                    search.plan.take_better_parts(&own, latency_counts).await;
                }
            }
            self.best = Some(best);
        }
        let (started, before) = (board.work.spent(), board.score());
        if started >= self.next_offer {
            search.offer(board);
            self.next_offer = started + WORK_FOR_EACH_CHECK * (board.work.spent() - started);
            if board.score() != before {
                self.best = board.best();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::RuinAndRecreate;
    use crate::network::{Network, PoolId};
    use crate::plan::{Hosts, Placement};
    use crate::scenario::{Kind, Link, Node, Scenario};
    use crate::solver::Goal;
    use crate::solver::board::Board;
    use crate::solver::model::Model;

    /// Two islands, each with an RU, a near pool and a far one.
    #[test]
    fn two_plans_that_are_each_better_in_one_place_give_one_that_is_better_in_both() {
        let mut scenario = Scenario { nodes: vec![Node::new("dc", Kind::Dc)], ..Scenario::default() };
        for island in ["a", "b"] {
            let [ru, near, far] = ["ru", "near", "far"].map(|name| format!("{island}-{name}"));
            let nodes = [Node::new(&ru, Kind::Ru), Node::pool(&near, 12.0), Node::pool(&far, 12.0)];
            scenario.nodes.extend([Node::new(island, Kind::Switch)].into_iter().chain(nodes));
            let links = [(&*ru, 0.3), (&near, 0.3), (&far, 3.0), ("dc", 10.0)];
            scenario.links.extend(links.map(|(id, km)| Link::new(id, island, km, 100.0)));
        }
        let board = Board::new(Rc::new(Network::new(&scenario).unwrap()), Goal::Gap(0.0));
        let model = board.work.finish(Model::new(Rc::clone(&board.network), Rc::clone(&board.work)));
        let plan = |pools: [usize; 2]| {
            Placement(pools.map(PoolId::new).map(|pool| Hosts::new(pool, [pool; 2])).into_iter().collect())
        };
        board.offer(plan([0, 3]));
        let mut search = RuinAndRecreate::new(&model, 0);
        assert!(board.work.finish(search.start_from_best(&board)));
        board.work.finish(search.plan.take_better_parts(&plan([1, 2]), false));
        assert_eq!(search.plan.placement(), Some(plan([0, 3])));
        board.work.finish(search.plan.take_better_parts(&plan([1, 2]), true));
        assert_eq!(search.plan.placement(), Some(plan([0, 2])));
    }
}
