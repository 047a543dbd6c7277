//! A quick test of whether clusters can share a pool: their rates and waits as linear rows.
//!
//! It leaves out only blocking by fronthaul of a lower priority, so it errs only towards "yes".

use std::collections::BTreeMap;
use std::ops::Range;

use index_vec::IndexVec;

use crate::network::{ArcId, PoolId};
use crate::solver::cover::Packing;
use crate::solver::model::{Choice, Model, Stream, Traffic};
use crate::solver::tuning::{MOST_TABLE_CHOICES, MOST_TABLE_ENTRIES};

/// One pool's rows: the rates of arcs that could fill, then the waits of streams that could be late.
struct Table {
    arcs: Vec<ArcId>,
    /// For each choice, the rows that bind only once it is in.
    own_rows: Vec<Range<usize>>,
    /// For each choice, what it takes of each row.
    uses: Vec<f64>,
    /// With the network to itself.
    limits: Vec<f64>,
    /// During a dive: the limits beside the other traffic, and whether each choice alone would break
    /// a rule of that.
    beside: Option<(Vec<f64>, Vec<bool>)>,
}

impl Table {
    fn new(model: &Model, pool: PoolId) -> Self {
        let sites: Vec<_> =
            model.choices_at[pool].iter().map(|&choice| &model.site(choice).fronthaul).collect();
        let mut on_arc = BTreeMap::<ArcId, Vec<(usize, &Stream)>>::new();
        for (index, site) in sites.iter().enumerate() {
            for stream in site.iter() {
                stream.arcs.iter().for_each(|&arc| on_arc.entry(arc).or_default().push((index, stream)));
            }
        }
        let (mut arcs, mut limits, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        for (&arc, streams) in &on_arc {
            let (mut row, most_gbps) = (vec![0.0; sites.len()], model.arc_data[arc.index()].most_gbps);
            streams.iter().for_each(|&(index, stream)| row[index] += stream.gbps);
            if row.iter().sum::<f64>() > most_gbps {
                arcs.push(arc);
                limits.push(most_gbps);
                rows.push(row);
            }
        }
        let mut own_rows = Vec::new();
        for (own, site) in sites.iter().enumerate() {
            let start = rows.len();
            for stream in site.iter().filter(|stream| stream.can_be_late()) {
                let mut row = vec![0.0; sites.len()];
                for arc in &stream.arcs {
                    let queue_us = model.arc_data[arc.index()].queue_us;
                    row[own] -= queue_us * stream.class.frames;
                    for &(index, other) in
                        on_arc[arc].iter().filter(|(_, other)| other.class.rank >= stream.class.rank)
                    {
                        row[index] += queue_us * other.class.frames * other.flows;
                    }
                }
                limits.push(stream.spare_us);
                rows.push(row);
            }
            own_rows.push(start..rows.len());
        }
        let uses: Vec<f64> =
            (0..sites.len()).flat_map(|index| rows.iter().map(move |row| row[index])).collect();
        model.work.spend(300 * sites.len() + 3 * uses.len());
        Self { arcs, own_rows, uses, limits, beside: None }
    }

    fn uses_of(&self, index: usize) -> &[f64] {
        &self.uses[index * self.limits.len()..][..self.limits.len()]
    }
}

/// Tables where there is room for them, and the streams themselves elsewhere.
pub(in crate::solver) struct Tables<'m> {
    model: &'m Model,
    tables: IndexVec<PoolId, Option<Table>>,
    entries: usize,
    /// The pools whose tables mind other traffic.
    minding: Vec<PoolId>,
    /// Each choice's position among its pool's, by cluster and site.
    positions: Vec<Vec<u32>>,
    pool: PoolId,
    /// What is left of each row, after none of the members, after one, and so on.
    slacks: Vec<f64>,
    binding: Vec<usize>,
    traffic: (&'m Model, Traffic<'m>),
}

impl<'m> Tables<'m> {
    pub fn new(model: &'m Model) -> Self {
        let mut positions: Vec<_> =
            model.clusters.iter().map(|cluster| vec![0; cluster.sites.len()]).collect();
        for (choice, position) in model.choices_at.iter().flat_map(|choices| choices.iter().zip(0..)) {
            positions[choice.cluster.index()][choice.site] = position;
        }
        Self {
            model,
            tables: model.room.iter().map(|_| None).collect(),
            entries: 0,
            minding: Vec::new(),
            positions,
            pool: PoolId::new(0),
            slacks: Vec::new(),
            binding: Vec::new(),
            traffic: (model, Traffic::new(model)),
        }
    }

    /// Until [`Self::forget_traffic`], the pool's bundles must fit beside `traffic`, so they prove nothing.
    /// If `cautious`, they also leave time for the pool's own backhaul to block them.
    pub fn mind_traffic(
        &mut self,
        pool: PoolId,
        traffic: &mut Traffic,
        is_wanted: impl Fn(Choice) -> bool,
        cautious: bool,
    ) {
        let model = self.model;
        self.turn_to(pool);
        let Some(table) = &mut self.tables[pool] else { return };
        let backhaul =
            (0..model.groups.len()).filter(|_| cautious).filter_map(|group| model.backhaul(group, pool));
        let backhaul: Vec<_> = backhaul.collect();
        let (limits, is_barred) = table.beside.get_or_insert_with(|| {
            self.minding.push(pool);
            (table.limits.clone(), vec![false; table.own_rows.len()])
        });
        limits.iter_mut().zip(&table.arcs).for_each(|(limit, &arc)| *limit = traffic.spare_gbps(arc));
        for (index, &choice) in
            model.choices_at[pool].iter().enumerate().filter(|&(_, &choice)| is_wanted(choice))
        {
            let fronthaul = &model.site(choice).fronthaul;
            for (stream, row) in
                fronthaul.iter().filter(|stream| stream.can_be_late()).zip(table.own_rows[index].clone())
            {
                let waits_us = stream.arcs.iter().map(|&arc| {
                    let blockers = backhaul
                        .iter()
                        .filter(|other| other.class.rank < stream.class.rank && other.arcs.contains(&arc));
                    let frames = blockers
                        .map(|other| other.class.frames)
                        .fold(traffic.queue(arc).ahead_of(stream.class), f64::max);
                    frames * model.arc_data[arc.index()].queue_us
                });
                limits[row] = stream.spare_us - waits_us.sum::<f64>();
            }
            let meets_traffic =
                fronthaul.iter().flat_map(|stream| &stream.arcs).any(|&arc| !traffic.queue(arc).is_empty());
            is_barred[index] = meets_traffic && !traffic.fits(fronthaul);
            model.work.spend(30);
        }
    }

    pub fn forget_traffic(&mut self) {
        for pool in self.minding.drain(..) {
            self.tables[pool].iter_mut().for_each(|table| table.beside = None);
        }
    }

    fn position(&self, choice: Choice) -> usize {
        self.positions[choice.cluster.index()][choice.site] as usize
    }
}

impl Packing for Tables<'_> {
    fn turn_to(&mut self, pool: PoolId) {
        let (table, choices) = (&mut self.tables[pool], self.model.choices_at[pool].len());
        if table.is_none() && choices <= MOST_TABLE_CHOICES && self.entries < MOST_TABLE_ENTRIES {
            self.entries += table.insert(Table::new(self.model, pool)).uses.len();
        }
        self.pool = pool;
        if let Some(table) = table {
            self.slacks.clone_from(table.beside.as_ref().map_or(&table.limits, |(limits, _)| limits));
            self.binding.clear();
            self.binding.extend(0..table.arcs.len());
        }
    }

    fn put(&mut self, choice: Choice) {
        let Some(table) = &self.tables[self.pool] else { return self.traffic.put(choice) };
        let (index, top) = (self.position(choice), self.slacks.len());
        self.slacks.extend_from_within(top - table.limits.len()..);
        self.slacks[top..].iter_mut().zip(table.uses_of(index)).for_each(|(slack, used)| *slack -= used);
        self.binding.extend(table.own_rows[index].clone());
    }

    fn take_back(&mut self, choice: Choice) {
        let Some(table) = &self.tables[self.pool] else { return self.traffic.take_back(choice) };
        self.slacks.truncate(self.slacks.len() - table.limits.len());
        self.binding.truncate(self.binding.len() - table.own_rows[self.position(choice)].len());
    }

    fn has_room_for(&mut self, choice: Choice) -> bool {
        let Some(table) = &self.tables[self.pool] else { return self.traffic.has_room_for(choice) };
        let index = self.position(choice);
        let (uses, slacks) = (table.uses_of(index), &self.slacks[self.slacks.len() - table.limits.len()..]);
        let holds = |row: usize| uses[row] <= slacks[row];
        table.beside.as_ref().is_none_or(|(_, is_barred)| !is_barred[index])
            && table.own_rows[index].clone().all(holds)
            && self.binding.iter().rev().copied().all(holds)
    }
}
