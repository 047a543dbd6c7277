//! The LP that bounds all plans with a given number of pools.
//!
//! A column is a pool with one bundle and a number of uplink and of downlink CUs. It carries the
//! bundle's fronthaul latency, and what that fronthaul and the pool's own CU traffic cost each
//! other. Midhaul moves CUs from pools that have too few to pools that have more. Counters on the
//! arcs add the convex queueing of midhaul and backhaul. Demands of all profiles are counted
//! together, each as the cheapest of them.

mod assembly;

use std::ops::Range;

use index_vec::IndexVec;

use super::Target;
use super::deadline::Deadline;
use super::interference::{Footprint, footprints};
use crate::network::{ClusterId, PoolId};
use crate::solver::count::Bundles;
use crate::solver::lp::{Lp, Var, Variable};
use crate::solver::model::Model;
use assembly::Assembly;

const MOST_BUNDLES: usize = 30_000;

/// A bundle at a pool, with a column for each corner of the range of CUs that can join it.
pub(super) struct Offer {
    pub pool: PoolId,
    /// Positions in `LayoutProgram::footprints`.
    pub members: Vec<usize>,
    pub columns: Range<Var>,
}

/// The midhaul of one direction from one pool to another.
pub(super) struct Transfer {
    pub variable: Var,
    pub pools: [PoolId; 2],
}

pub(super) struct LayoutProgram<'m> {
    pub model: &'m Model,
    pub target: Target,
    pub lp: Lp,
    /// The variables as they are before any branching.
    pub at_root: Vec<Variable>,
    pub footprints: Vec<Footprint>,
    pub footprints_of: IndexVec<ClusterId, Range<usize>>,
    pub offers: Vec<Offer>,
    /// The CUs of each direction in each column.
    pub cus: Vec<[f64; 2]>,
    pub transfers: Vec<Transfer>,
    pub open: IndexVec<PoolId, Var>,
    /// The variables that count each pool's CUs of each direction.
    pub hosted: IndexVec<PoolId, [Var; 2]>,
    /// For each arc, the variable that counts its midhaul and backhaul flows.
    pub flows_on: Vec<Option<Var>>,
    /// The least rate of such a flow.
    pub least_gbps: f64,
    pub deadlines: Vec<Deadline>,
}

impl<'m> LayoutProgram<'m> {
    /// `None` where the bundles are too many.
    pub async fn new(model: &'m Model, bundles: &Bundles, target: Target) -> Option<Self> {
        if !bundles.are_all_listed() || bundles.iter().count() > MOST_BUNDLES {
            return None;
        }
        let footprints = footprints(model).await;
        let mut end = 0;
        let footprints_of: IndexVec<ClusterId, Range<usize>> = (model.clusters.iter())
            .map(|cluster| {
                end += cluster.sites.len();
                end - cluster.sites.len()..end
            })
            .collect();
        let mut assembly = Assembly::new(model, target);
        let transfers = assembly.add_transfers().await;
        let counted = assembly.add_arcs();
        let deadlines = assembly.add_deadlines(&counted);
        let (mut offers, mut cus) = (Vec::new(), vec![[0.0; 2]; assembly.lp.variables.len()]);
        for (pool, bundle) in bundles.iter() {
            let choices = bundle.choices(model, pool);
            let members: Vec<usize> =
                choices.map(|choice| footprints_of[choice.cluster].start + choice.site).collect();
            let first = cus.len();
            cus.extend(assembly.add_columns(pool, bundle, members.iter().map(|&member| &footprints[member])));
            if cus.len() > first {
                offers.push(Offer { pool, members, columns: first..cus.len() });
            }
            model.work.pause().await;
        }
        let onward = model.groups.iter().flat_map(|group| group.cu_kinds());
        Some(Self {
            model,
            target,
            at_root: assembly.lp.variables.clone(),
            open: assembly.open.iter().map(|row| row.sum).collect(),
            hosted: assembly.balances.iter().map(|ways| ways.map(|way| way.hosted.sum)).collect(),
            lp: assembly.lp.finish(),
            least_gbps: onward.map(|kind| kind.gbps).fold(f64::MAX, f64::min),
            footprints,
            footprints_of,
            offers,
            cus,
            transfers,
            deadlines,
            flows_on: counted.iter().map(|counts| counts.map(|counts| counts.all)).collect(),
        })
    }
}
