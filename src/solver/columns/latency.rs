//! The latency as the aim of the cover. A column is then a bundle with a number of CUs each way.
//!
//! It pays for its fronthaul, for its backhaul, and for what those and the midhaul that enters the
//! pool wait for its fronthaul. Two more sets of prices carry what pools do to each other:
//!
//! - Each pool has a *potential* for a CU. It pays that for each demand, and earns it for each CU that
//!   it runs. No two potentials differ by more than the midhaul between the pools takes, so the sum
//!   of those payments is at most the latency of all midhaul.
//! - Each arc has a *crowd* t. If pools send h1, h2, ... backhaul flows over it, n in all, then
//!   n^2 + t^2 = 2tn + (n - t)^2, which is at least the sum of 2th + max(0, h - t)^2 over the pools. That
//!   splits the n(n - 1) waits among them.

use std::rc::Rc;

use index_vec::{IndexVec, index_vec};

use super::column::Column;
use super::delays::{Delays, PoolDelays, Sums, demands_of};
use super::master::{Master, RowId};
use super::pricing::Toll;
use crate::network::{ArcId, ClusterId, PoolId};
use crate::scenario::Direction;
use crate::solver::model::Model;
use crate::solver::tuning::{
    BALANCE_STIFFNESS, CROWD_DAMPING, IDLE_TRANSFER_COST, LEAST_TRANSFER_GAIN, STIFFNESS,
};

const UP: usize = Direction::Up as usize;
const DOWN: usize = Direction::Down as usize;

/// CUs that leave one pool for a near one.
struct Transfer {
    from: PoolId,
    to: PoolId,
    way: usize,
    midhaul_us: f64,
    value: f64,
}

pub(super) struct Latency<'m> {
    model: &'m Model,
    delays: Rc<Delays>,
    /// The program's unit.
    pub unit_us: f64,
    /// About the CUs of one pool, each way. It keeps the rows of CUs at the scale of the others.
    usual_cus: f64,
    potentials_us: Rc<IndexVec<PoolId, [f64; 2]>>,
    crowds: Rc<IndexVec<ArcId, [f64; 2]>>,
    /// The waits that the crowds take off again.
    crowding_us: f64,
    /// `None` where potentials and crowds stay as they are.
    transfers: Option<Vec<Transfer>>,
    first_row: RowId,
}

impl<'m> Latency<'m> {
    /// The figures of some plan set the scale.
    pub async fn new(model: &'m Model, pools: usize, latency_us: f64) -> Self {
        let (unit_us, rus) = ((latency_us / pools as f64).max(1e-9), model.network.rus.len() as f64);
        let start_us = |pool: PoolId| [UP, DOWN].map(|way| 1.3 * model.least_to_dc_us[way][pool].min(1e9));
        let mut latency = Self {
            model,
            delays: Rc::new(Delays::new(model).await),
            unit_us,
            usual_cus: rus / pools as f64,
            potentials_us: Rc::new(model.room.indices().map(start_us).collect()),
            crowds: Rc::new(index_vec![[0.0; 2]; model.arc_data.len()]),
            crowding_us: 0.0,
            transfers: Some(Vec::new()),
            first_row: 0,
        };
        latency.level_potentials().await;
        latency
    }

    /// The same prices for a part of the network, which cannot tell how they should change.
    pub fn frozen(&self) -> Self {
        Self {
            delays: Rc::clone(&self.delays),
            potentials_us: Rc::clone(&self.potentials_us),
            crowds: Rc::clone(&self.crowds),
            transfers: None,
            ..*self
        }
    }

    /// About what the cluster's flows take.
    pub fn guess_for(&self, cluster: ClusterId) -> f64 {
        f64::from(demands_of(self.model, cluster)) / self.usual_cus
    }

    /// The part of the bound that no pool pays.
    pub fn constant(&self) -> f64 {
        -self.crowding_us / self.unit_us
    }

    /// What so many backhaul flows of a pool take, with no fronthaul; infinite where there can be none.
    fn backhaul_us(&self, pool: PoolId, way: usize, flows: f64) -> f64 {
        let Some(backhaul) = &self.delays.pools[pool].backhaul[way] else {
            return if flows > 0.0 { f64::INFINITY } else { 0.0 };
        };
        let waits_us = backhaul.arcs.iter().map(|&(arc, wait_us)| {
            let crowd = self.crowds[arc][way];
            let beyond = (flows - crowd).max(0.0);
            wait_us * ((2.0 * crowd - 1.0) * flows + beyond * beyond)
        });
        self.model.work.spend(2 + backhaul.arcs.len());
        flows * backhaul.alone_us + waits_us.sum::<f64>()
    }

    pub fn toll_at(&self, pool: PoolId) -> PoolToll<'_> {
        let most = (self.model.room[pool] / self.delays.least_cu_load.max(f64::MIN_POSITIVE) + 1e-9)
            .min(self.model.network.rus.len() as f64);
        let hosting_us = [UP, DOWN].map(|way| {
            let mut totals_us = vec![0.0];
            for cus in (1..=most as usize).map(|cus| cus as f64) {
                let total_us = self.backhaul_us(pool, way, cus) - cus * self.potentials_us[pool][way];
                if total_us - totals_us[totals_us.len() - 1] >= 0.0 {
                    break;
                }
                totals_us.push(total_us);
            }
            totals_us
        });
        PoolToll {
            latency: self,
            pool,
            delays: &self.delays.pools[pool],
            hosting_us,
            members: Vec::new(),
            sums: vec![Sums::default()],
        }
    }

    fn row(&self, pool: PoolId, way: usize) -> RowId {
        self.first_row + (2 * pool.index() + way) as RowId
    }

    /// For each pool and direction: it runs or sends away as many CUs as it has demands and is sent.
    pub fn add_rows(&mut self, master: &mut Master) {
        self.first_row = master.row_count();
        for potential_us in self.potentials_us.iter().flatten().filter(|_| self.transfers.is_some()) {
            master.add_row(0.0, STIFFNESS * BALANCE_STIFFNESS, potential_us * self.usual_cus / self.unit_us);
        }
    }

    pub fn add_column(
        &self,
        master: &mut Master,
        column: &Column,
        terms: impl Iterator<Item = (RowId, f64)>,
    ) {
        let (model, &Column { pool, cus, value, ref members }) = (self.model, column);
        let sums = self.delays.pools[pool].sums_of(&model.choices_at[pool], members);
        model.work.spend(10 * model.choices_at[pool].len());
        let latency_us = members.iter().map(|&choice| model.site(choice).alone_us).sum::<f64>()
            + waits_us(&sums, cus, true)
            + [UP, DOWN].map(|way| self.backhaul_us(pool, way, cus[way].into())).iter().sum::<f64>();
        let surplus = [UP, DOWN].map(|way| (way, f64::from(cus[way]) - f64::from(sums.demands[way])));
        if self.transfers.is_some() {
            let balances = surplus.map(|(way, surplus)| (self.row(pool, way), surplus / self.usual_cus));
            master.add_column(latency_us / self.unit_us, value, terms.chain(balances));
        } else {
            let earned_us: f64 =
                surplus.iter().map(|&(way, surplus)| surplus * self.potentials_us[pool][way]).sum();
            master.add_column((latency_us - earned_us) / self.unit_us, value, terms);
        }
    }

    pub fn add_transfers(&self, master: &mut Master) {
        for &Transfer { from, to, way, midhaul_us, value } in self.transfers.iter().flatten() {
            let terms = [(self.row(from, way), 1.0), (self.row(to, way), -1.0)];
            master.add_column(midhaul_us * self.usual_cus / self.unit_us, value, terms);
        }
    }

    /// Takes in the master's prices, and its values for the transfers and the columns.
    pub async fn learn(
        &mut self,
        price: impl Fn(RowId) -> f64,
        values: impl Iterator<Item = f64>,
        columns: &[Column],
    ) {
        let Some(transfers) = &mut self.transfers else { return };
        transfers.iter_mut().zip(values).for_each(|(transfer, value)| transfer.value = value);
        let (potentials_us, idle_us) =
            (&self.potentials_us, IDLE_TRANSFER_COST * self.unit_us / self.usual_cus);
        transfers.retain(|&Transfer { from, to, way, midhaul_us, value }| {
            value > 0.0 || midhaul_us + potentials_us[to][way] - potentials_us[from][way] < idle_us
        });
        let potential_us =
            |pool| [UP, DOWN].map(|way| price(self.row(pool, way)) * self.unit_us / self.usual_cus);
        self.potentials_us = Rc::new(self.model.room.indices().map(potential_us).collect());
        self.level_potentials().await;
        if let Some(transfers) = &mut self.transfers {
            transfers.sort_by_key(|transfer| (transfer.from, transfer.to, transfer.way));
            transfers.dedup_by_key(|transfer| (transfer.from, transfer.to, transfer.way));
        }
        self.move_crowds(columns);
    }

    /// Lowers each potential to what another's and the midhaul to it come to.
    async fn level_potentials(&mut self) {
        let (model, potentials_us) = (self.model, Rc::make_mut(&mut self.potentials_us));
        let gain_us = LEAST_TRANSFER_GAIN * self.unit_us / self.usual_cus;
        for direction in Direction::ALL {
            let way = direction as usize;
            for (pool, least_us) in model.pools_by_onward(direction, potentials_us) {
                if least_us < potentials_us[pool][way] - gain_us
                    && let Some(transfers) = &mut self.transfers
                {
                    let mut near = model
                        .pools_by_midhaul(pool)
                        .skip(1)
                        .take_while(|&(_, midhaul_us)| midhaul_us <= least_us);
                    let best = near.find(|&(to, midhaul_us)| {
                        midhaul_us + potentials_us[to][way] < least_us + gain_us / 2.0
                    });
                    transfers.extend(best.map(|(to, midhaul_us)| Transfer {
                        from: pool,
                        to,
                        way,
                        midhaul_us,
                        value: 0.0,
                    }));
                }
                potentials_us[pool][way] = least_us;
                model.work.pause().await;
            }
        }
    }

    /// For these columns the bound is highest where t is the sum of min(h, t), and above 0 if it can be.
    fn move_crowds(&mut self, columns: &[Column]) {
        let crowds = Rc::make_mut(&mut self.crowds);
        let mut sums = index_vec![[(0.0, 0.0); 2]; crowds.len()];
        for column in columns.iter().filter(|column| column.value > 0.0) {
            for (way, backhaul) in self.delays.pools[column.pool].backhaul.iter().enumerate() {
                for &(arc, wait_us) in backhaul.iter().flat_map(|backhaul| &backhaul.arcs) {
                    let counted = f64::from(column.cus[way]).min(crowds[arc][way].max(1.0));
                    sums[arc][way] = (sums[arc][way].0 + column.value * counted, wait_us);
                }
            }
        }
        self.crowding_us = 0.0;
        for (crowd, &(best, wait_us)) in crowds.iter_mut().flatten().zip(sums.iter().flatten()) {
            *crowd = if wait_us > 0.0 { *crowd + CROWD_DAMPING * (best - *crowd) } else { 0.0 };
            self.crowding_us += wait_us * *crowd * *crowd;
        }
        self.model.work.spend(3 * crowds.len() + 20 * columns.len());
    }
}

/// All that waits for a pool's fronthaul, if it runs so many CUs. Downlink midhaul enters a pool that
/// runs too few. Uplink midhaul enters one that runs more, but counts only `with_guests`.
fn waits_us(sums: &Sums, cus: [u32; 2], with_guests: bool) -> f64 {
    let guests = if with_guests { cus[UP].saturating_sub(sums.demands[UP]) } else { 0 };
    sums.queue_us
        + sums.entry_us * f64::from(guests + sums.demands[DOWN].saturating_sub(cus[DOWN]))
        + sums.backhaul_us[UP] * f64::from(cus[UP])
        + sums.backhaul_us[DOWN] * f64::from(cus[DOWN])
}

pub(super) struct PoolToll<'a> {
    latency: &'a Latency<'a>,
    pool: PoolId,
    delays: &'a PoolDelays,
    /// By direction, what no CU, one CU and so on take less what they earn, for as long as that falls.
    hosting_us: [Vec<f64>; 2],
    members: Vec<usize>,
    /// Of no members, of the first, and so on.
    sums: Vec<Sums>,
}

impl PoolToll<'_> {
    /// The CUs with which the members pay least. Each further CU costs no less than the one before.
    fn cheapest(&self, spare: f64, with_guests: bool) -> (f64, [u32; 2]) {
        let sums = &self.sums[self.members.len()];
        let step_us = |way: usize, cus: u32| {
            let entry_us = match (way, cus < sums.demands[way]) {
                (DOWN, true) => -sums.entry_us,
                (UP, false) if with_guests => sums.entry_us,
                _ => 0.0,
            };
            let totals_us = &self.hosting_us[way][cus as usize..];
            totals_us[1] - totals_us[0] + sums.backhaul_us[way] + entry_us
        };
        let mut cus = [UP, DOWN].map(|way| {
            let (mut low, mut high) = (0, self.hosting_us[way].len() as u32 - 1);
            while low < high {
                let middle = low.midpoint(high);
                if step_us(way, middle) < 0.0 { low = middle + 1 } else { high = middle }
            }
            low
        });
        let room = (spare / self.latency.delays.least_cu_load.max(f64::MIN_POSITIVE) + 1e-9) as u32;
        cus = cus.map(|cus| cus.min(room));
        self.latency.model.work.spend(25 + (cus[UP] + cus[DOWN]).saturating_sub(room) as usize);
        while cus[UP] + cus[DOWN] > room {
            let way = if step_us(UP, cus[UP] - 1) > step_us(DOWN, cus[DOWN] - 1) { UP } else { DOWN };
            cus[way] -= 1;
        }
        let hosting_us = self.hosting_us[UP][cus[UP] as usize] + self.hosting_us[DOWN][cus[DOWN] as usize];
        ((hosting_us + waits_us(sums, cus, with_guests)) / self.latency.unit_us, cus)
    }
}

impl Toll for PoolToll<'_> {
    fn each(&self, position: usize) -> f64 {
        let Latency { model, potentials_us, unit_us, .. } = self.latency;
        let (choice, [up_us, down_us]) = (model.choices_at[self.pool][position], potentials_us[self.pool]);
        (model.site(choice).alone_us + f64::from(demands_of(model, choice.cluster)) * (up_us + down_us))
            / unit_us
    }

    fn put(&mut self, position: usize) {
        self.sums.push(self.delays.joined(self.sums[self.members.len()], &self.members, position));
        self.members.push(position);
    }

    fn take_back(&mut self) {
        self.members.pop();
        self.sums.pop();
    }

    fn least(&self, spare: f64) -> f64 {
        self.cheapest(spare, false).0
    }

    fn exact(&self, spare: f64) -> (f64, [u32; 2]) {
        self.cheapest(spare, true)
    }
}
