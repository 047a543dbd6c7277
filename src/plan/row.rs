//! One RU's part of a plan, in the scenario's own names.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::scenario::{Direction, Section, quoted};

/// The pools, by id, that serve one RU.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlanRow {
    /// The RU.
    pub ru: String,
    /// The pool of its DUs.
    pub du: String,
    /// The pool of its uplink CU.
    pub cu_up: String,
    /// The pool of its downlink CU.
    pub cu_down: String,
    /// Where each goes if its pool is down. A protected RU has this just if the plan must survive `pools`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub standby: Option<Standby>,
    /// Its flows that do not take their first route. A plan file lists those of all RUs together.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) routes: Vec<ChosenRoute>,
}

/// The standby pools, by id, of one RU.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Standby {
    /// For its DUs.
    pub du: String,
    /// For its uplink CU.
    pub cu_up: String,
    /// For its downlink CU.
    pub cu_down: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ChosenRoute {
    pub section: Section,
    pub direction: Direction,
    /// The ids of its nodes, from the source.
    pub via: Vec<String>,
}

impl PlanRow {
    /// A row of a placement of your own, to be checked.
    pub fn new(ru: &str, du: &str, cu_up: &str, cu_down: &str) -> Self {
        let (ru, du, cu_up, cu_down) = (ru.into(), du.into(), cu_up.into(), cu_down.into());
        Self { ru, du, cu_up, cu_down, standby: None, routes: Vec::new() }
    }

    /// The same row with standbys.
    #[must_use]
    pub fn with_standby(self, du: &str, cu_up: &str, cu_down: &str) -> Self {
        Self {
            standby: Some(Standby { du: du.into(), cu_up: cu_up.into(), cu_down: cu_down.into() }),
            ..self
        }
    }
}

/// Hands each route of a plan file's list to the row of its RU.
pub(super) fn give_routes(
    rows: &mut [PlanRow],
    routes: impl IntoIterator<Item = (String, ChosenRoute)>,
) -> Result<(), String> {
    let mut routes = routes.into_iter().peekable();
    if routes.peek().is_none() {
        return Ok(());
    }
    let mut lists: FxHashMap<_, _> = rows.iter_mut().map(|row| (row.ru.as_str(), &mut row.routes)).collect();
    routes.try_for_each(|(ru, route)| {
        let list = lists.get_mut(ru.as_str());
        list.map(|list| list.push(route))
            .ok_or_else(|| format!("`routes` names RU {}, which has no row in `placement`", quoted(&ru)))
    })
}
