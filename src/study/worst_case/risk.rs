//! Whether a plan that keeps the paper's formula could be late on real switches.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::network::{Network, OutageId};
use crate::plan::{Evaluation, Placement, Violation};
use crate::scenario::{Direction, Section};
use crate::words::{counted, figure_over};

/// The flow whose bound is furthest over its limit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Risk {
    pub ru: String,
    pub section: Section,
    pub direction: Direction,
    /// `None` where no bound can be proved.
    pub bound_us: Option<f64>,
    pub limit_us: f64,
    /// The failure that it takes, if it takes one.
    pub after: Option<String>,
    /// How many flows could be late, this one among them.
    pub flows: usize,
}

impl Risk {
    /// `None` where the plan is proved in time on real switches, or was made for them.
    pub fn of(network: &Network, placement: &Placement) -> Option<Self> {
        let network = (!network.is_guaranteed()).then(|| network.on_real_switches())?;
        let Evaluation { violations, breaches, .. } = Evaluation::new(&network, placement);
        let broken = (violations.into_iter().map(|rule| (None, rule)))
            .chain(breaches.into_iter().map(|(outage, rule)| (Some(outage), rule)));
        let late = broken.filter_map(|(outage, rule): (Option<OutageId>, _)| match rule {
            Violation::Late { ru, section, direction, latency_us } => {
                let limit_us = network.profile_of(ru).service(section).limit_us;
                Some(((ru, section, direction), latency_us, limit_us, outage))
            }
            _ => None,
        });
        let late: Vec<_> = late.collect();
        let &((ru, section, direction), bound_us, limit_us, outage) =
            late.iter().min_by(|a, b| (b.1 - b.2).total_cmp(&(a.1 - a.2)))?;
        Some(Self {
            ru: network.ru_name(ru).to_owned(),
            section,
            direction,
            bound_us: bound_us.is_finite().then(|| figure_over(bound_us, limit_us)),
            limit_us,
            after: outage.map(|outage| network.outages[outage].describe(&network)),
            flows: late.iter().map(|late| late.0).collect::<std::collections::BTreeSet<_>>().len(),
        })
    }
}

impl fmt::Display for Risk {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { ru, section, direction, bound_us, limit_us, after, flows } = self;
        write!(
            out,
            "On real switches {} could be late: {}the {}link {} of `{ru}` {}, against a limit of {limit_us} µs.",
            counted(*flows, "flow"),
            after.as_ref().map(|failure| format!("after {failure}, ")).unwrap_or_default(),
            direction.name(),
            section.name(),
            bound_us.map_or("has no bound".into(), |us| format!("may take {us} µs")),
        )
    }
}
