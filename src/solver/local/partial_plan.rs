//! A plan under construction. It keeps every rule at all times, but may leave clusters out, and
//! every change since the last commit can be taken back.

use std::rc::Rc;

use index_vec::IndexVec;

use crate::network::{ClusterId, PoolId};
use crate::plan::Placement;
use crate::solver::costs::Cost;
use crate::solver::model::{Choice, CuKey, CuPath, GroupId, Model, Traffic};

/// CUs of one cluster and group that run in one pool.
#[derive(Clone)]
pub(super) struct Batch {
    pub group: GroupId,
    pub pool: PoolId,
    pub count: u32,
    path: Rc<CuPath>,
}

#[derive(Clone, Default)]
pub(super) struct PoolState {
    pub du_load: f64,
    pub load: f64,
    pub clusters: Vec<ClusterId>,
    /// The owner of each batch of CUs here.
    pub cu_owners: Vec<ClusterId>,
}

impl PoolState {
    pub fn is_open(&self) -> bool {
        !self.clusters.is_empty() || !self.cu_owners.is_empty()
    }
}

#[derive(Clone)]
enum Step {
    PlacedDus(ClusterId),
    RemovedDus(Choice),
    PlacedCus(ClusterId, Batch),
    RemovedCus(ClusterId, Batch),
}

#[derive(Clone)]
pub(super) struct PartialPlan<'m> {
    pub model: &'m Model,
    pub traffic: Traffic<'m>,
    pub pools: IndexVec<PoolId, PoolState>,
    /// The cost of the open pools.
    pub cost: Cost,
    sites: IndexVec<ClusterId, Option<usize>>,
    batches: IndexVec<ClusterId, Vec<Batch>>,
    journal: Vec<Step>,
    /// Since a mark, the steps that have been committed.
    since_mark: Option<Vec<Step>>,
}

fn remove_one(clusters: &mut Vec<ClusterId>, cluster: ClusterId) {
    if let Some(at) = clusters.iter().position(|&other| other == cluster) {
        clusters.swap_remove(at);
    }
}

impl<'m> PartialPlan<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self {
            model,
            traffic: Traffic::new(model),
            pools: model.room.iter().map(|_| PoolState::default()).collect(),
            cost: 0,
            sites: model.clusters.iter().map(|_| None).collect(),
            batches: model.clusters.iter().map(|_| Vec::new()).collect(),
            journal: Vec::new(),
            since_mark: None,
        }
    }

    pub fn du_pool(&self, cluster: ClusterId) -> Option<PoolId> {
        Some(self.model.clusters[cluster].sites[self.sites[cluster]?].pool)
    }

    pub fn batches(&self, cluster: ClusterId) -> &[Batch] {
        &self.batches[cluster]
    }

    pub fn placed_cus(&self, cluster: ClusterId, group: GroupId) -> u32 {
        self.batches[cluster].iter().filter(|batch| batch.group == group).map(|batch| batch.count).sum()
    }

    /// How many more CUs of the group the pool has room for.
    pub fn room_for(&self, pool: PoolId, group: GroupId) -> u32 {
        let spare = self.model.room[pool] - self.pools[pool].load;
        if spare < 0.0 { 0 } else { (spare / self.model.groups[group].cu_load.max(f64::MIN_POSITIVE)) as u32 }
    }

    /// Places a cluster's DUs if their fronthaul fits. The caller sees to the pool's capacity.
    pub fn try_place_dus(&mut self, choice: Choice) -> bool {
        let fits = self.traffic.try_add(&self.model.site(choice).fronthaul, 1);
        if fits {
            self.book_dus(choice);
            self.journal.push(Step::PlacedDus(choice.cluster));
        }
        fits
    }

    /// Places CUs of a cluster whose DUs are placed, if they and their flows fit.
    pub fn try_place_cus(&mut self, cluster: ClusterId, group: GroupId, pool: PoolId, count: u32) -> bool {
        let path = self.du_pool(cluster).and_then(|du| self.model.cu_path(CuKey { group, du, cu: pool }));
        let Some(path) = path.filter(|_| count > 0 && count <= self.room_for(pool, group)) else {
            return false;
        };
        let fits = self.traffic.try_add(&path.streams, count);
        if fits {
            let batch = Batch { group, pool, count, path };
            self.book_cus(cluster, batch.clone());
            self.journal.push(Step::PlacedCus(cluster, batch));
        }
        fits
    }

    /// Removes the cluster's batches of CUs that `chosen` picks.
    pub fn remove_cus(&mut self, cluster: ClusterId, mut chosen: impl FnMut(&Batch) -> bool) {
        for at in (0..self.batches[cluster].len()).rev() {
            if chosen(&self.batches[cluster][at]) {
                let batch = self.unbook_cus(cluster, at);
                self.journal.push(Step::RemovedCus(cluster, batch));
            }
        }
    }

    pub fn remove_cluster(&mut self, cluster: ClusterId) {
        self.remove_cus(cluster, |_| true);
        if let Some(choice) = self.unbook_dus(cluster) {
            self.journal.push(Step::RemovedDus(choice));
        }
    }

    pub fn commit(&mut self) {
        self.since_mark.iter_mut().for_each(|steps| steps.append(&mut self.journal));
        self.journal.clear();
    }

    /// Begins a trial that may have many commits.
    pub fn mark(&mut self) {
        self.commit();
        self.since_mark = Some(Vec::new());
    }

    /// Ends the trial, and unless it is to be kept, returns to the mark.
    pub fn keep_or_return(&mut self, keep: bool) {
        self.commit();
        self.journal = self.since_mark.take().filter(|_| !keep).unwrap_or_default();
        self.roll_back();
    }

    pub fn roll_back(&mut self) {
        while let Some(step) = self.journal.pop() {
            match step {
                Step::PlacedDus(cluster) => drop(self.unbook_dus(cluster)),
                Step::RemovedDus(choice) => {
                    self.traffic.add(&self.model.site(choice).fronthaul, 1);
                    self.book_dus(choice);
                }
                Step::PlacedCus(cluster, placed) => {
                    let same = |batch: &Batch| {
                        (batch.group, batch.pool, batch.count) == (placed.group, placed.pool, placed.count)
                    };
                    if let Some(at) = self.batches[cluster].iter().position(same) {
                        self.unbook_cus(cluster, at);
                    }
                }
                Step::RemovedCus(cluster, batch) => {
                    self.traffic.add(&batch.path.streams, batch.count);
                    self.book_cus(cluster, batch);
                }
            }
        }
    }

    /// The plan, if every cluster is placed.
    pub fn placement(&self) -> Option<Placement> {
        let dus: IndexVec<ClusterId, PoolId> =
            self.sites.indices().map(|cluster| self.du_pool(cluster)).collect::<Option<_>>()?;
        let mut left = self.batches.clone();
        Some(self.model.placement(
            |cluster| dus[cluster],
            |cluster, group| {
                match left[cluster].iter_mut().find(|batch| batch.group == group && batch.count > 0) {
                    Some(batch) => {
                        batch.count -= 1;
                        batch.pool
                    }
                    None => dus[cluster],
                }
            },
        ))
    }

    fn change_pool(&mut self, pool: PoolId, change: impl FnOnce(&mut PoolState)) {
        self.model.work.spend(10);
        let state = &mut self.pools[pool];
        if state.is_open() {
            self.cost -= self.model.costs.of(pool);
        }
        change(state);
        if state.is_open() {
            self.cost += self.model.costs.of(pool);
        } else {
            // No rounding outlives an empty pool.
            (state.du_load, state.load) = (0.0, 0.0);
        }
    }

    fn book_dus(&mut self, choice: Choice) {
        let load = self.model.clusters[choice.cluster].du_load;
        self.sites[choice.cluster] = Some(choice.site);
        self.change_pool(self.model.site(choice).pool, |state| {
            state.du_load += load;
            state.load += load;
            state.clusters.push(choice.cluster);
        });
    }

    fn unbook_dus(&mut self, cluster: ClusterId) -> Option<Choice> {
        let choice = Choice { cluster, site: self.sites[cluster].take()? };
        let (site, load) = (self.model.site(choice), self.model.clusters[cluster].du_load);
        self.traffic.remove(&site.fronthaul, 1);
        self.change_pool(site.pool, |state| {
            state.du_load -= load;
            state.load -= load;
            remove_one(&mut state.clusters, cluster);
        });
        Some(choice)
    }

    fn load_of(&self, batch: &Batch) -> f64 {
        f64::from(batch.count) * self.model.groups[batch.group].cu_load
    }

    fn book_cus(&mut self, cluster: ClusterId, batch: Batch) {
        let load = self.load_of(&batch);
        self.change_pool(batch.pool, |state| {
            state.load += load;
            state.cu_owners.push(cluster);
        });
        self.batches[cluster].push(batch);
    }

    fn unbook_cus(&mut self, cluster: ClusterId, at: usize) -> Batch {
        let batch = self.batches[cluster].swap_remove(at);
        let load = self.load_of(&batch);
        self.traffic.remove(&batch.path.streams, batch.count);
        self.change_pool(batch.pool, |state| {
            state.load -= load;
            remove_one(&mut state.cu_owners, cluster);
        });
        batch
    }
}
