//! Remembers the answers of a slow packing, as each round of pricing asks much the same. They also answer
//! for other sets: every part of a bundle fits, and no set does that has a part which does not.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::network::PoolId;
use crate::solver::cover::Packing;
use crate::solver::model::{Choice, Model};
use crate::solver::tuning::{MOST_COMPARED_BUNDLES, MOST_KNOWN_BUNDLES};

pub(in crate::solver) struct Memo<'m, P> {
    model: &'m Model,
    packing: P,
    pool: PoolId,
    members: Vec<Choice>,
    /// A bit for each of the pool's choices that is a member.
    set: u128,
    /// How many of the members `packing` has. It gets them only once it must be asked.
    packed: usize,
    fits: FxHashMap<(PoolId, [u64; 2]), bool>,
    frontiers: IndexVec<PoolId, Frontier>,
}

/// The largest sets that are known to fit one pool, and the smallest that are known not to.
#[derive(Clone, Default)]
struct Frontier {
    fitting: Vec<u128>,
    failing: Vec<u128>,
}

impl Frontier {
    fn len(&self) -> usize {
        self.fitting.len() + self.failing.len()
    }

    fn answer(&self, set: u128) -> Option<bool> {
        if self.fitting.iter().rev().any(|&known| set & !known == 0) {
            return Some(true);
        }
        self.failing.iter().rev().any(|&known| known & !set == 0).then_some(false)
    }

    fn learn(&mut self, set: u128, fits: bool) {
        let sets = if fits { &mut self.fitting } else { &mut self.failing };
        sets.retain(|&known| if fits { known & !set != 0 } else { set & !known != 0 });
        if sets.len() == MOST_COMPARED_BUNDLES {
            sets.drain(..MOST_COMPARED_BUNDLES / 2);
        }
        sets.push(set);
    }
}

impl<'m, P: Packing> Memo<'m, P> {
    pub fn new(model: &'m Model, packing: P) -> Self {
        Self {
            model,
            packing,
            pool: PoolId::new(0),
            members: Vec::new(),
            set: 0,
            packed: 0,
            fits: FxHashMap::default(),
            frontiers: index_vec![Frontier::default(); model.room.len()],
        }
    }

    fn ask(&mut self, choice: Choice) -> bool {
        self.members[self.packed..].iter().for_each(|&member| self.packing.put(member));
        self.packed = self.members.len();
        self.packing.has_room_for(choice)
    }

    /// `None` at a pool with more choices than a set has bits.
    fn bit(&self, choice: Choice) -> Option<u128> {
        let choices =
            Some(&self.model.choices_at[self.pool]).filter(|choices| choices.len() <= u128::BITS as usize)?;
        Some(1 << choices.iter().position(|&other| other == choice)?)
    }
}

impl<P: Packing> Packing for Memo<'_, P> {
    fn turn_to(&mut self, pool: PoolId) {
        self.pool = pool;
        self.packing.turn_to(pool);
        if self.fits.len() > MOST_KNOWN_BUNDLES {
            self.fits.clear();
        }
    }

    fn put(&mut self, choice: Choice) {
        self.members.push(choice);
        self.set |= self.bit(choice).unwrap_or(0);
    }

    fn take_back(&mut self, choice: Choice) {
        self.members.pop();
        self.set &= !self.bit(choice).unwrap_or(0);
        if self.packed > self.members.len() {
            self.packing.take_back(choice);
            self.packed -= 1;
        }
    }

    fn has_room_for(&mut self, choice: Choice) -> bool {
        self.model.work.spend(10);
        let Some(set) = self.bit(choice).map(|bit| self.set | bit) else { return self.ask(choice) };
        let key = (self.pool, [set as u64, (set >> 64) as u64]);
        if let Some(&fits) = self.fits.get(&key) {
            return fits;
        }
        self.model.work.spend(self.frontiers[self.pool].len() / 4);
        let fits = self.frontiers[self.pool].answer(set).unwrap_or_else(|| {
            let fits = self.ask(choice);
            self.frontiers[self.pool].learn(set, fits);
            fits
        });
        self.fits.insert(key, fits);
        fits
    }
}
