//! Remembers the answers of a slow packing, as each round of pricing asks much the same.

use rustc_hash::FxHashMap;

use crate::network::PoolId;
use crate::solver::cover::Packing;
use crate::solver::model::{Choice, Model};
use crate::solver::tuning::MOST_KNOWN_BUNDLES;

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
        }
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
        let key = self
            .bit(choice)
            .map(|bit| self.set | bit)
            .map(|set| (self.pool, [set as u64, (set >> 64) as u64]));
        if let Some(&fits) = key.and_then(|key| self.fits.get(&key)) {
            return fits;
        }
        self.members[self.packed..].iter().for_each(|&member| self.packing.put(member));
        self.packed = self.members.len();
        let fits = self.packing.has_room_for(choice);
        self.fits.extend(key.map(|key| (key, fits)));
        fits
    }
}
