//! Bundles: sets of clusters whose DUs fit one pool, and whose fronthaul keeps its rates and limits
//! with the network to itself. In any plan, the clusters of each pool are a bundle.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::network::PoolId;
use crate::solver::model::{Choice, Model, Traffic};
use crate::solver::tuning::{MOST_BUNDLES_IN_ALL, MOST_BUNDLES_OF_A_POOL};

#[derive(Clone, Copy, Debug)]
pub(in crate::solver) struct Bundle {
    /// A bit for each of the pool's `choices_at`.
    members: u64,
    /// No further cluster can join.
    pub is_maximal: bool,
}

impl Bundle {
    pub fn choices(self, model: &Model, pool: PoolId) -> impl Iterator<Item = Choice> {
        bits(self.members).map(move |bit| model.choices_at[pool][bit])
    }
}

/// The fronthaul of the clusters put into one pool so far.
pub(in crate::solver) trait Packing {
    /// Says which pool the next choices are at. Nothing is in at the time.
    fn turn_to(&mut self, _: PoolId) {}
    fn put(&mut self, choice: Choice);
    /// Takes back the one put in last.
    fn take_back(&mut self, choice: Choice);
    fn has_room_for(&mut self, choice: Choice) -> bool;
}

impl Packing for (&Model, Traffic<'_>) {
    fn put(&mut self, choice: Choice) {
        self.1.add(&self.0.site(choice).fronthaul, 1);
    }

    fn take_back(&mut self, choice: Choice) {
        self.1.remove(&self.0.site(choice).fronthaul, 1);
    }

    fn has_room_for(&mut self, choice: Choice) -> bool {
        self.1.fits(&self.0.site(choice).fronthaul)
    }
}

fn bits(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

/// Each pool's bundles, the empty one among them; `None` where it has too many to list.
pub(in crate::solver) struct Bundles(pub IndexVec<PoolId, Option<Vec<Bundle>>>);

impl Bundles {
    /// For the paper's problem, where a site's streams are all its fronthaul.
    pub async fn list(model: &Model) -> Self {
        Self::list_by(model, &mut (model, Traffic::new(model))).await
    }

    pub async fn list_by(model: &Model, packing: &mut impl Packing) -> Self {
        let mut left = MOST_BUNDLES_IN_ALL;
        let mut lists = IndexVec::new();
        for pool in model.room.indices() {
            let most = left.min(MOST_BUNDLES_OF_A_POOL);
            let list = if model.room[pool] < 0.0 {
                Some(Vec::new())
            } else if model.lists_all_sites && model.choices_at[pool].len() <= 64 {
                packing.turn_to(pool);
                let list = list_at(model, pool, packing, most).await;
                // Giving up costs a pool's worth several times over, so that a network of
                // hopeless pools is soon left alone.
                left = left.saturating_sub(list.as_ref().map_or(5 * most, Vec::len));
                list
            } else {
                None
            };
            lists.push(list);
        }
        Self(lists)
    }

    #[cfg(test)]
    pub fn unlisted(model: &Model) -> Self {
        Self(model.room.iter().map(|_| None).collect())
    }

    pub fn are_all_listed(&self) -> bool {
        self.0.iter().all(Option::is_some)
    }

    /// Whether all are listed, and there are so many at most.
    pub fn are_few(&self, most: usize) -> bool {
        self.are_all_listed() && self.0.iter().flatten().map(Vec::len).sum::<usize>() <= most
    }

    /// The listed bundles, each with its pool.
    pub fn iter(&self) -> impl Iterator<Item = (PoolId, Bundle)> {
        self.0
            .iter_enumerated()
            .flat_map(|(pool, list)| list.iter().flatten().map(move |&bundle| (pool, bundle)))
    }
}

/// Depth first. Every part of a bundle is a bundle, so a cluster that cannot join one set is not
/// tried on the sets that grow from it.
async fn list_at(
    model: &Model,
    pool: PoolId,
    packing: &mut impl Packing,
    most: usize,
) -> Option<Vec<Bundle>> {
    struct Level {
        members: u64,
        load: f64,
        /// The clusters that could each join, and have not yet been gone into.
        joiners: u64,
    }
    let choices = &model.choices_at[pool];
    let load_of = |bit: usize| model.clusters[choices[bit].cluster].du_load;
    let everyone = (0..choices.len()).fold(0, |set, bit| set | 1 << bit);
    let mut found = vec![0];
    let mut levels = vec![Level { members: 0, load: 0.0, joiners: everyone }];
    while let Some(level) = levels.last_mut() {
        let Some(bit) = bits(level.joiners).next().filter(|_| found.len() <= most) else {
            if let Some(last) = bits(level.members).last() {
                packing.take_back(choices[last]);
            }
            levels.pop();
            continue;
        };
        level.joiners &= !(1 << bit);
        let (members, load) = (level.members | 1 << bit, level.load + load_of(bit));
        packing.put(choices[bit]);
        let joiners = bits(level.joiners)
            .filter(|&other| {
                load + load_of(other) <= model.room[pool] && packing.has_room_for(choices[other])
            })
            .fold(0, |set, other| set | 1 << other);
        found.push(members);
        levels.push(Level { members, load, joiners });
        model.work.pause().await;
    }
    if found.len() > most {
        return None;
    }
    model.work.spend(20 * found.len());
    let parts: FxHashSet<u64> =
        found.iter().flat_map(|&set| bits(set).map(move |bit| set & !(1 << bit))).collect();
    Some(found.into_iter().map(|members| Bundle { members, is_maximal: !parts.contains(&members) }).collect())
}
