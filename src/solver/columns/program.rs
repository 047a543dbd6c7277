//! The best fractional cover of the clusters by bundles, and the Lagrangian bound of its prices.
//!
//! Give each cluster a price and each unit of capacity another, none negative. A plan's pools cover
//! every cluster and hold the whole load, so together they earn at least the sum of all prices. A pool
//! earns at most its best bundle and its capacity. Hence, whatever the prices,
//!
//! ```text
//! cost >= sum of all prices - sum over pools of max(0, most that it earns - its cost)
//! ```
//!
//! Other rows enter in the same way: a set of pools of which two must open, a cut, and for the latency
//! a budget.

use std::rc::Rc;

use index_vec::{IndexVec, index_vec};

use super::column::Column;
use super::cuts::Cuts;
use super::latency::Latency;
use super::master::{Master, RowId};
use super::pricing::{NoToll, Pricing};
use super::separation::broken_cuts;
use crate::network::{ClusterId, PoolId};
use crate::random::Random;
use crate::solver::costs::Cost;
use crate::solver::cover::Packing;
use crate::solver::model::Model;
use crate::solver::tuning::{
    CUT_STIFFNESS, CutSearch, HIGHEST_DIVE_LOAD_PRICE, HIGHEST_PRICE, IDLE_COLUMN_COST, STIFF_POOLS,
    STIFFNESS,
};

/// Something that open pools must add up to.
#[derive(Clone)]
struct Need {
    amount: f64,
    price: f64,
}

/// It covers `clusters` from `pools`. Its unit is the cost of a typical pool, or about its latency.
pub(super) struct Program<'m> {
    pub model: &'m Model,
    pub clusters: Vec<ClusterId>,
    pub pools: Vec<PoolId>,
    pub columns: Vec<Column>,
    cuts: Cuts,
    /// 0 for those that need no cover.
    pub prices: IndexVec<ClusterId, f64>,
    /// The price of each pool's "one bundle at most".
    rents: IndexVec<PoolId, f64>,
    /// The load, then the sets needed twice, and last any budget.
    needs: Vec<Need>,
    /// What each pool gives to the needs, if it opens.
    gives: Rc<IndexVec<PoolId, Vec<(usize, f64)>>>,
    /// Whether it is what is left of a whole network's, for a dive.
    is_part: bool,
    /// With this, the aim is the least latency and not the least cost.
    pub latency: Option<Latency<'m>>,
    /// What the master last came to. It is no bound.
    pub estimate: f64,
}

impl<'m> Program<'m> {
    pub fn of_cost(model: &'m Model, needed_twice: &[Vec<PoolId>]) -> Self {
        let pools: Vec<_> = model.usable_pools().collect();
        let mean_room =
            (pools.iter().map(|&pool| model.useful_room(pool)).sum::<f64>() / pools.len() as f64).max(1e-9);
        let mut needs = vec![Need { amount: model.total_load / mean_room, price: 0.0 }];
        let mut gives: IndexVec<PoolId, _> =
            model.room.indices().map(|pool| vec![(0, model.useful_room(pool) / mean_room)]).collect();
        for set in needed_twice {
            set.iter().for_each(|&pool| gives[pool].push((needs.len(), 1.0)));
            needs.push(Need { amount: 2.0, price: 0.0 });
        }
        Self {
            model,
            clusters: model.clusters.indices().collect(),
            pools,
            columns: Vec::new(),
            cuts: Cuts::none(model.clusters.len()),
            // High enough that the first pricing finds bundles.
            prices: model
                .clusters
                .iter()
                .map(|cluster| (1.6 * cluster.du_load / mean_room).clamp(0.01, 1.0))
                .collect(),
            rents: index_vec![0.0; model.room.len()],
            needs,
            gives: gives.into(),
            latency: None,
            is_part: false,
            estimate: f64::INFINITY,
        }
    }

    /// It needs [`Self::set_budget`].
    pub fn of_latency(model: &'m Model, latency: Latency<'m>) -> Self {
        let mut program = Self::of_cost(model, &[]);
        for (pool, gives) in Rc::make_mut(&mut program.gives).iter_mut_enumerated() {
            gives.push((program.needs.len(), -model.costs.scaled(model.costs.of(pool))));
        }
        program.needs.push(Need { amount: 0.0, price: 1.0 });
        program
            .prices
            .iter_mut_enumerated()
            .for_each(|(cluster, price)| *price += latency.guess_for(cluster));
        Self { latency: Some(latency), ..program }
    }

    pub fn set_budget(&mut self, budget: Cost) {
        if let (Some(need), Some(_)) = (self.needs.last_mut(), &self.latency) {
            need.amount = -self.model.costs.scaled(budget);
        }
    }

    /// The problem that is left once some pools are taken and some clusters covered. It leaves out a
    /// cluster that then has no pool.
    pub fn rest(&self, taken: &[PoolId], is_covered: impl Fn(ClusterId) -> bool) -> Self {
        let model = self.model;
        let (mut needs, mut is_left) = (self.needs.clone(), index_vec![false; model.room.len()]);
        self.pools.iter().for_each(|&pool| is_left[pool] = true);
        for &pool in taken {
            is_left[pool] = false;
            self.gives[pool].iter().for_each(|&(need, given)| needs[need].amount -= given);
        }
        let sites_left = |id: ClusterId| {
            model.clusters[id].sites.iter().map(|site| site.pool).filter(|&pool| is_left[pool])
        };
        let clusters: Vec<_> = self
            .clusters
            .iter()
            .copied()
            .filter(|&id| !is_covered(id) && sites_left(id).next().is_some())
            .collect();
        let mut pools: Vec<_> = clusters.iter().flat_map(|&id| sites_left(id)).collect();
        pools.sort_unstable();
        pools.dedup();
        let (mut prices, mut is_wanted) =
            (index_vec![0.0; model.clusters.len()], index_vec![false; model.clusters.len()]);
        clusters.iter().for_each(|&id| (prices[id], is_wanted[id]) = (self.prices[id], true));
        let columns = self.columns.iter().filter(|column| is_left[column.pool]).filter_map(|column| {
            let members: Vec<_> =
                column.members.iter().copied().filter(|choice| is_wanted[choice.cluster]).collect();
            (!members.is_empty()).then_some(Column { members, ..*column })
        });
        model.work.spend(10 * self.columns.len() + 40 * clusters.len() + 3 * model.room.len());
        Self {
            model,
            columns: columns.collect(),
            cuts: self.cuts.those(|cut| cut.clusters.iter().all(|&id| is_wanted[id])),
            rents: self.rents.clone(),
            gives: Rc::clone(&self.gives),
            latency: self.latency.as_ref().map(Latency::frozen),
            estimate: f64::INFINITY,
            is_part: true,
            clusters,
            pools,
            prices,
            needs,
        }
    }

    /// What the pools of the fractional cover cost.
    pub fn fractional_cost(&self) -> f64 {
        let costs = &self.model.costs;
        match self.latency {
            Some(_) => self
                .columns
                .iter()
                .map(|column| column.value * costs.scaled(costs.of(column.pool)))
                .sum::<f64>(),
            None => self.estimate,
        }
    }

    /// The size of the terms of its bound, which sets that of their rounding errors.
    pub fn size(&self) -> f64 {
        self.prices.iter().sum::<f64>()
            + self.needs.iter().map(|need| need.amount.abs() * need.price).sum::<f64>()
    }

    /// Takes out of each column the clusters that it has no room for.
    pub fn trim_columns(&mut self, packing: &mut impl Packing) {
        for Column { pool, members, .. } in &mut self.columns {
            packing.turn_to(*pool);
            members.retain(|&choice| packing.has_room_for(choice).then(|| packing.put(choice)).is_some());
            members.iter().rev().for_each(|&choice| packing.take_back(choice));
            self.model.work.spend(20 * members.len());
        }
    }

    fn opening_cost(&self, pool: PoolId) -> f64 {
        if self.latency.is_some() { 0.0 } else { self.model.costs.scaled(self.model.costs.of(pool)) }
    }

    /// Adds each pool's best new bundles at the present prices, and returns the bound of those prices.
    pub async fn price(&mut self, pricing: &mut Pricing<'_, impl Packing>) -> f64 {
        let model = self.model;
        // A cluster whose sites are cut might go to a pool that is not searched for it.
        let whole = self.clusters.iter().filter(|&&cluster| model.clusters[cluster].has_all_sites);
        let mut bound = whole.map(|&cluster| self.prices[cluster]).sum::<f64>()
            + self.needs.iter().map(|need| need.amount * need.price).sum::<f64>()
            - self.cuts.all.iter().map(|cut| cut.price * cut.most_score()).sum::<f64>()
            + self.latency.as_ref().map_or(0.0, Latency::constant);
        self.columns.sort_by_key(|column| column.pool);
        let mut new = Vec::new();
        for &pool in &self.pools {
            let given = self.gives[pool].iter().map(|&(need, given)| given * self.needs[need].price);
            let net_cost = self.opening_cost(pool) - given.sum::<f64>();
            let most = match &self.latency {
                Some(latency) => {
                    pricing.search(pool, &self.prices, &self.cuts, &mut latency.toll_at(pool), net_cost)
                }
                None => pricing.search(pool, &self.prices, &self.cuts, &mut NoToll, net_cost),
            };
            bound -= most - net_cost;
            let from = &self.columns[self.columns.partition_point(|column| column.pool < pool)..];
            let known = &from[..from.partition_point(|column| column.pool == pool)];
            new.extend(
                pricing.take_found().filter(|found| !known.iter().any(|column| column.is_like(found))),
            );
            model.work.pause().await;
        }
        self.columns.append(&mut new);
        bound
    }

    /// Brings the values and the prices nearer to the best for the columns that there are.
    pub async fn improve(&mut self, moves: usize) {
        let (model, mut master) = (self.model, Master::default());
        let mut cluster_rows = index_vec![0; model.clusters.len()];
        let mut pool_rows = index_vec![0; model.room.len()];
        // The cuts come first, so that each has the row of its own number.
        self.cuts
            .all
            .iter()
            .for_each(|cut| _ = master.add_row(-cut.most_score(), STIFFNESS * CUT_STIFFNESS, cut.price));
        self.clusters
            .iter()
            .for_each(|&id| cluster_rows[id] = master.add_row(1.0, STIFFNESS, self.prices[id]));
        self.pools.iter().for_each(|&id| pool_rows[id] = master.add_row(-1.0, STIFFNESS, self.rents[id]));
        let need_rows: Vec<_> = (self.needs.iter())
            .map(|need| {
                master.add_row(
                    need.amount,
                    STIFFNESS / (need.amount.abs() / STIFF_POOLS).max(1.0),
                    need.price,
                )
            })
            .collect();
        self.latency.iter_mut().for_each(|latency| latency.add_rows(&mut master));
        let mut scratch = Vec::new();
        for column @ Column { pool, members, .. } in &self.columns {
            let covers = members.iter().map(|choice| (cluster_rows[choice.cluster], 1.0));
            let cuts = self.cuts.scores_of(column, &mut scratch).map(|(cut, score)| (cut, -score));
            let gives = self.gives[*pool].iter().map(|&(need, given)| (need_rows[need], given));
            let terms = covers.chain(cuts).chain(gives).chain([(pool_rows[*pool], -1.0)]);
            match &self.latency {
                Some(latency) => latency.add_column(&mut master, column, terms),
                None => master.add_column(self.opening_cost(*pool), column.value, terms),
            }
            model.work.pause().await;
        }
        self.latency.iter().for_each(|latency| latency.add_transfers(&mut master));
        if self.is_part {
            master.add_column(HIGHEST_DIVE_LOAD_PRICE, 0.0, [(need_rows[0], 1.0)]);
        }

        let prices = master.improve(&model.work, moves).await;
        let price = |row: RowId| prices[row as usize].min(HIGHEST_PRICE);
        self.cuts.all.iter_mut().zip(0..).for_each(|(cut, row)| cut.price = price(row));
        // Pricing skips a cluster with no price. That loses nothing unless a member can lower the toll.
        let least = if self.latency.is_some() { f64::MIN_POSITIVE } else { 0.0 };
        self.clusters.iter().for_each(|&id| self.prices[id] = price(cluster_rows[id]).max(least));
        self.pools.iter().for_each(|&id| self.rents[id] = price(pool_rows[id]));
        self.needs.iter_mut().zip(need_rows).for_each(|(need, row)| need.price = price(row));
        self.estimate = master.objective() + self.latency.as_ref().map_or(0.0, Latency::constant);
        let mut solved = master.columns(&prices);
        self.columns.retain_mut(|column| {
            let (value, reduced_cost) = solved.next().unwrap_or_default();
            column.value = value;
            value > 0.0 || reduced_cost < IDLE_COLUMN_COST
        });
        if let Some(latency) = &mut self.latency {
            latency.learn(price, solved.map(|(value, _)| value), &self.columns).await;
        }
    }

    /// Drops the cuts that have no price, and adds some that are broken.
    pub async fn renew_cuts(&mut self, search: &CutSearch, random: &mut Random) {
        self.cuts = self.cuts.those(|cut| cut.price > 0.0);
        let Model { work, clusters, .. } = self.model;
        let found = broken_cuts(work, clusters.len(), &self.columns, search, random).await;
        self.cuts.add_some(found, search.most_each);
    }
}
