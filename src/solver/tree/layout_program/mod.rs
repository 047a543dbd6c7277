//! The LP that bounds all plans within a budget.
//!
//! A column is a pool with one bundle and a number of uplink and of downlink CUs. It carries the
//! bundle's fronthaul latency, and what that fronthaul and the pool's own CU traffic cost each
//! other. Midhaul moves CUs from pools that have too few to pools that have more. Counters on the
//! arcs add the convex queueing of midhaul and backhaul. Demands of all profiles are counted
//! together, each as the cheapest of them.

mod assembly;

use std::ops::Range;

use index_vec::IndexVec;

use super::interference::{Interference, interference_of_sites};
use super::latency_rows::BackhaulLimit;
use crate::network::{ClusterId, PoolId};
use crate::solver::cover::Bundles;
use crate::solver::lp::{Lp, Var, Variable};
use crate::solver::model::Model;
use crate::solver::target::Target;
use crate::solver::tuning::MOST_LP_BUNDLES;
use assembly::Assembly;

/// A bundle at a pool, with a column for each corner of the range of CUs that can join it.
pub(super) struct PoolBundle {
    pub pool: PoolId,
    /// Positions in `LayoutProgram::sites`.
    pub members: Vec<usize>,
    pub columns: Range<Var>,
}

/// The midhaul of one direction from one pool to another.
pub(super) struct Midhaul {
    pub variable: Var,
    pub pools: [PoolId; 2],
}

pub(super) struct LayoutProgram<'m> {
    pub model: &'m Model,
    pub target: Target,
    pub lp: Lp,
    /// The bound that goes with the LP's reduced costs.
    pub last_bound: f64,
    /// The variables as they are before any branching.
    pub at_root: Vec<Variable>,
    pub sites: Vec<Interference>,
    pub sites_of: IndexVec<ClusterId, Range<usize>>,
    pub bundles: Vec<PoolBundle>,
    /// The CUs of each direction in each column.
    pub cus: Vec<[f64; 2]>,
    pub midhauls: Vec<Midhaul>,
    pub open: IndexVec<PoolId, Var>,
    /// The variables that count each pool's CUs of each direction.
    pub hosted: IndexVec<PoolId, [Var; 2]>,
    /// For each arc, the variable that counts its midhaul and backhaul flows.
    pub flows_on: Vec<Option<Var>>,
    /// The least rate of such a flow.
    pub least_gbps: f64,
    pub backhaul_limits: Vec<BackhaulLimit>,
}

impl<'m> LayoutProgram<'m> {
    /// `None` where the bundles are too many.
    pub async fn new(model: &'m Model, listed: &Bundles, target: Target) -> Option<Self> {
        if !listed.are_all_listed() || listed.iter().count() > MOST_LP_BUNDLES {
            return None;
        }
        let sites = interference_of_sites(model).await;
        let mut end = 0;
        let sites_of: IndexVec<ClusterId, Range<usize>> = (model.clusters.iter())
            .map(|cluster| {
                end += cluster.sites.len();
                end - cluster.sites.len()..end
            })
            .collect();
        let mut assembly = Assembly::new(model, target);
        let midhauls = assembly.add_midhauls().await;
        let counted = assembly.add_arcs();
        let backhaul_limits = assembly.add_backhaul_limits(&counted);
        let (mut bundles, mut cus) = (Vec::new(), vec![[0.0; 2]; assembly.lp.variables.len()]);
        for (pool, bundle) in listed.iter() {
            let choices = bundle.choices(model, pool);
            let members: Vec<usize> =
                choices.map(|choice| sites_of[choice.cluster].start + choice.site).collect();
            let first = cus.len();
            cus.extend(assembly.add_columns(pool, bundle, members.iter().map(|&member| &sites[member])));
            if cus.len() > first {
                bundles.push(PoolBundle { pool, members, columns: first..cus.len() });
            }
            model.work.pause().await;
        }
        let onward = model.groups.iter().flat_map(|group| group.cu_kinds());
        Some(Self {
            model,
            target,
            last_bound: 0.0,
            at_root: assembly.lp.variables.clone(),
            open: assembly.open.iter().map(|row| row.sum).collect(),
            hosted: assembly.balances.iter().map(|ways| ways.map(|way| way.hosted.sum)).collect(),
            lp: assembly.lp.finish(),
            least_gbps: onward.map(|kind| kind.gbps).fold(f64::MAX, f64::min),
            sites,
            sites_of,
            bundles,
            cus,
            midhauls,
            backhaul_limits,
            flows_on: counted.iter().map(|counts| counts.map(|counts| counts.all)).collect(),
        })
    }
}
