//! A plan's figures for each profile, which is how slices are told apart.

use std::collections::BTreeSet;

use crate::network::{Network, ProfileId};
use crate::plan::{Evaluation, Placement};
use crate::scenario::Section;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Slice {
    pub name: String,
    pub rus: usize,
    /// The pools that run any of its DUs or CUs.
    pub pools: usize,
    /// In processing units.
    pub load: f64,
    /// From an RU to its DC, or back.
    pub mean_latency_us: f64,
    pub together_share: f64,
    /// These two are indexed by `Section`. There is no worst where it has no flow.
    pub worst_us: [Option<f64>; 3],
    pub limit_us: [f64; 3],
}

impl Slice {
    /// One for each profile that some RU has, in the order of the network's profiles.
    pub fn all(network: &Network, placement: &Placement, evaluation: &Evaluation) -> Vec<Self> {
        network.profiles.indices().map(|profile| Self::new(network, placement, evaluation, profile)).collect()
    }

    fn new(network: &Network, placement: &Placement, evaluation: &Evaluation, id: ProfileId) -> Self {
        let (name, profile) = &network.profiles[id];
        let hosts: Vec<_> =
            network.rus.iter().zip(&placement.0).filter(|(ru, _)| ru.profile == id).map(|it| it.1).collect();
        let pools: BTreeSet<_> =
            hosts.iter().flat_map(|hosts| [hosts.du, hosts.cu[0], hosts.cu[1]]).collect();
        let together = hosts.iter().flat_map(|hosts| hosts.cu.iter().filter(|&&cu| cu == hosts.du)).count();
        let flows = || evaluation.flows.iter().filter(|flow| network.rus[flow.ru].profile == id);
        let worst = |section| {
            flows().filter(|flow| flow.section == section).map(|flow| flow.latency_us()).reduce(f64::max)
        };
        let demands = 2.0 * hosts.len() as f64;
        Self {
            name: name.clone(),
            rus: hosts.len(),
            pools: pools.len(),
            load: demands * (profile.du_load + profile.cu_load),
            mean_latency_us: flows().map(|flow| flow.latency_us()).sum::<f64>() / demands,
            together_share: together as f64 / demands,
            worst_us: Section::ALL.map(worst),
            limit_us: Section::ALL.map(|section| profile.service(section).limit_us),
        }
    }

    /// Such as "41.2 of 50", in µs.
    pub fn worst_of_limit(&self, section: Section) -> String {
        let limit_us = self.limit_us[section as usize];
        self.worst_us[section as usize]
            .map_or("none".into(), |worst_us| format!("{worst_us:.1} of {limit_us}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::PoolId;
    use crate::plan::Hosts;
    use crate::scenario::{Direction, Example, Kind, Link, Node};
    use crate::study::radio::Radio;
    use crate::testing::one_site;
    use crate::words::rounded;

    #[test]
    fn each_profile_has_its_own_figures() {
        // Both fronthauls down take 40.4568 µs at 0.4 km, and 5 µs more for each km.
        let mut scenario = one_site();
        scenario.nodes.push(Node { profile: Some("far".into()), ..Node::new("r2", Kind::Ru) });
        scenario.links.push(Link::new("r2", "s1", 2.4, 25.0));
        let far = scenario.profiles.entry("far".into()).or_default();
        (far.du_load, far.fronthaul.limit_us) = (Some(2.0), Some(60.0));
        let network = Network::new(&scenario).unwrap();
        let placement = Placement([Hosts::new(PoolId::new(0), [PoolId::new(0); 2]); 2].into_iter().collect());
        let slices = Slice::all(&network, &placement, &Evaluation::new(&network, &placement));
        let figures: Vec<_> =
            slices.iter().map(|it| (&*it.name, it.load, it.worst_of_limit(Section::Fronthaul))).collect();
        assert_eq!(figures, [("default", 12.0, "40.5 of 100".into()), ("far", 6.0, "50.5 of 60".into())]);
        assert_eq!(rounded(slices[1].mean_latency_us - slices[0].mean_latency_us, 6), 10.0);
        assert_eq!((slices[1].rus, slices[1].pools, slices[1].worst_us[1]), (1, 1, None));
    }

    #[test]
    fn the_examples_low_latency_slice_is_the_calculators_40_mhz_radio() {
        let profile = Example::named("slices").unwrap().scenario().resolved_profile("low-latency");
        let rates = Radio { bandwidth_mhz: 40, ..Radio::USUAL }.rates(1542.0).unwrap();
        for (section, direction) in
            Section::ALL.into_iter().flat_map(|it| Direction::ALL.map(|way| (it, way)))
        {
            let (stated, worked) =
                (profile.service(section).traffic(direction), rates.traffic(section, direction));
            assert_eq!((stated.frames, stated.gbps), (worked.frames, rounded(worked.gbps, 3)));
        }
    }
}
