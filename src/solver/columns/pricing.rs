//! The pricing problem: the bundles of one pool that earn most, by branch and bound.

use index_vec::IndexVec;

use super::column::Column;
use super::cuts::Cuts;
use crate::network::{ClusterId, PoolId};
use crate::solver::cover::Packing;
use crate::solver::model::{Choice, Model};
use crate::solver::tuning::{MOST_PRICING_WORK, NEW_COLUMNS_OF_A_POOL};

/// What a bundle pays out of its earnings. Choices go by their position among the pool's.
pub(super) trait Toll {
    /// The part that each member pays whatever the others are.
    fn each(&self, _position: usize) -> f64 {
        0.0
    }

    fn put(&mut self, _position: usize) {}

    fn take_back(&mut self) {}

    /// The least that the members pay together, whoever joins them. `spare` is the pool's room.
    fn least(&self, _spare: f64) -> f64 {
        0.0
    }

    /// What they pay as they are, and the CUs with which they do.
    fn exact(&self, _spare: f64) -> (f64, [u32; 2]) {
        (0.0, [0; 2])
    }
}

pub(super) struct NoToll;

impl Toll for NoToll {}

#[derive(Clone, Copy)]
struct Candidate {
    choice: Choice,
    position: usize,
    price: f64,
    load: f64,
}

pub(super) struct Pricing<'m, P> {
    model: &'m Model,
    pub packing: P,
    pool: PoolId,
    /// The candidates of each open node, one list after another, the dearest for their load first.
    candidates: Vec<Candidate>,
    members: Vec<Choice>,
    /// The members' weight in each cut, less whole divisors.
    remainders: Vec<u8>,
    /// With their earnings, the best first.
    found: Vec<(f64, Column)>,
    /// What a bundle must earn to be among those.
    threshold: f64,
    /// The most that could be earned where the search was cut short.
    unexplored: f64,
    /// How many times the usual work a search may take, and how many searches have needed more than that.
    pub effort: u64,
    pub long_searches: u64,
    work_ends: u64,
}

impl<'m, P: Packing> Pricing<'m, P> {
    pub fn new(model: &'m Model, packing: P) -> Self {
        Self {
            model,
            packing,
            pool: PoolId::new(0),
            candidates: Vec::new(),
            members: Vec::new(),
            remainders: Vec::new(),
            found: Vec::new(),
            threshold: 0.0,
            unexplored: 0.0,
            effort: 1,
            long_searches: 0,
            work_ends: 0,
        }
    }

    /// Finds the best few bundles that earn more than `threshold`. Returns an amount, at least
    /// `threshold`, that no bundle of clusters with a price earns more than.
    pub fn search(
        &mut self,
        pool: PoolId,
        prices: &IndexVec<ClusterId, f64>,
        cuts: &Cuts,
        toll: &mut impl Toll,
        threshold: f64,
    ) -> f64 {
        let model = self.model;
        let candidate = |(position, &choice): (usize, &Choice)| Candidate {
            choice,
            position,
            price: prices[choice.cluster] - toll.each(position),
            load: model.clusters[choice.cluster].du_load,
        };
        self.candidates.clear();
        self.candidates.extend(
            model.choices_at[pool]
                .iter()
                .enumerate()
                .filter(|(_, choice)| prices[choice.cluster] > 0.0)
                .map(candidate),
        );
        let value = |one: &Candidate| one.price / one.load.max(f64::MIN_POSITIVE);
        self.candidates.sort_by(|a, b| value(b).total_cmp(&value(a)));
        self.found.clear();
        self.remainders.resize(cuts.all.len(), 0);
        (self.pool, self.threshold, self.unexplored) = (pool, threshold, threshold);
        self.packing.turn_to(pool);
        self.candidates.retain(|one| self.packing.has_room_for(one.choice));
        model.work.spend(20 + 5 * model.choices_at[pool].len());
        let started = model.work.spent();
        self.work_ends = started + self.effort * MOST_PRICING_WORK;
        self.branch(cuts, toll, 0, 0.0, model.room[pool]);
        self.long_searches += u64::from(model.work.spent() > started + MOST_PRICING_WORK);
        self.found.first().map_or(self.unexplored, |best| best.0.max(self.unexplored))
    }

    pub fn take_found(&mut self) -> impl Iterator<Item = Column> {
        self.found.drain(..).map(|(_, column)| column)
    }

    /// Goes into each of the candidates from `first` on, all of which could join the members.
    fn branch(&mut self, cuts: &Cuts, toll: &mut impl Toll, first: usize, earned: f64, spare: f64) {
        let (work, end) = (&self.model.work, self.candidates.len());
        let kept = earned - toll.least(spare);
        if kept > self.threshold {
            let (paid, cus) = toll.exact(spare);
            self.keep(earned - paid, cus);
        }
        for at in first..end {
            let most = kept + knapsack_bound(&self.candidates[at..], spare);
            if most <= self.threshold {
                return;
            }
            // The first descent always ends, so that even a pool with very many bundles gives one.
            if at > first && work.spent() > self.work_ends {
                self.unexplored = self.unexplored.max(most);
                return;
            }
            let Candidate { choice, position, price, load } = self.candidates[at];
            work.spend(10 + 3 * (end - at) + cuts.of[choice.cluster].len());
            let fine = cuts.put(choice.cluster, &mut self.remainders);
            if most + price.min(0.0) - fine <= self.threshold {
                cuts.take_back(choice.cluster, &mut self.remainders);
                continue;
            }
            self.packing.put(choice);
            toll.put(position);
            self.members.push(choice);
            for next in at + 1..end {
                let next = self.candidates[next];
                if next.load <= spare - load && self.packing.has_room_for(next.choice) {
                    self.candidates.push(next);
                }
            }
            self.branch(cuts, toll, end, earned + price - fine, spare - load);
            self.candidates.truncate(end);
            cuts.take_back(choice.cluster, &mut self.remainders);
            self.members.pop();
            toll.take_back();
            self.packing.take_back(choice);
        }
    }

    fn keep(&mut self, earned: f64, cus: [u32; 2]) {
        if earned > self.threshold {
            self.model.work.spend(30 + 3 * self.members.len());
            let mut members = self.members.clone();
            members.sort_unstable();
            let rank = self.found.partition_point(|other| other.0 >= earned);
            self.found.insert(rank, (earned, Column { pool: self.pool, members, cus, value: 0.0 }));
            self.found.truncate(NEW_COLUMNS_OF_A_POOL);
            if let Some(last) = self.found.get(NEW_COLUMNS_OF_A_POOL - 1) {
                self.threshold = last.0;
            }
        }
    }
}

/// What the candidates earn if they are taken in turn, and the last in part.
fn knapsack_bound(candidates: &[Candidate], mut spare: f64) -> f64 {
    let mut earned = 0.0;
    for &Candidate { price, load, .. } in candidates.iter().take_while(|one| one.price > 0.0) {
        if load > spare {
            return earned + price * spare / load;
        }
        (earned, spare) = (earned + price, spare - load);
    }
    earned
}
