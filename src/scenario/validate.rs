//! The rules that a scenario must keep before it can be planned.

use rustc_hash::{FxHashMap, FxHashSet};

use super::wording::{link_label, node_label, profile_label};
use super::*;

/// The values that a number may take. The ends keep every sum and quotient finite.
#[derive(Clone, Copy)]
struct Range {
    least: f64,
    most: f64,
}

const ABOVE_ZERO: f64 = 1e-12;
/// Room for the 1e30 that other solvers' users write for "no limit".
const CEILING: f64 = 1e30;
const AMOUNT: Range = Range { least: 0.0, most: 1e12 };
const POSITIVE_AMOUNT: Range = Range { least: ABOVE_ZERO, ..AMOUNT };
const CAPACITY: Range = Range { least: 0.0, most: CEILING };
const POSITIVE_LIMIT: Range = Range { least: ABOVE_ZERO, most: CEILING };
const SIGNED: Range = Range { least: -CEILING, most: CEILING };
/// A route's whole metres must fit 48 bits.
const LENGTH: Range = Range { least: 0.0, most: 1e6 };

/// Comparing a name with every other is slow, so only the first faults get a guess.
const MOST_GUESSES: usize = 30;

impl Range {
    /// What `value` must be, if it is not.
    fn unmet(self, value: f64) -> Option<String> {
        Some(match self.least {
            _ if !value.is_finite() => "a finite number".into(),
            _ if value > self.most => format!("at most {}", spelt(self.most)),
            least if value >= least => return None,
            0.0 => "0 or more".into(),
            ABOVE_ZERO if value <= 0.0 => "above 0".into(),
            least => format!("at least {}", spelt(least)),
        })
    }
}

fn spelt(number: f64) -> String {
    if number == 0.0 || (1e-6..1e9).contains(&number.abs()) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}

impl Scenario {
    /// Everything that keeps this scenario from being planned.
    pub(crate) fn faults(&self) -> Vec<Fault> {
        if self.nodes.len() > MOST_NODES {
            return vec![Fault::too_many("nodes")];
        }
        let mut checker = Checker { scenario: self, by_id: FxHashMap::default(), faults: Vec::new() };
        checker.check_nodes();
        checker.check_links();
        checker.check_settings();
        checker.check_pins();
        checker.check_survival();
        Fault::capped(checker.faults)
    }
}

struct Checker<'a> {
    scenario: &'a Scenario,
    by_id: FxHashMap<&'a str, usize>,
    faults: Vec<Fault>,
}

impl Checker<'_> {
    fn fault(&mut self, place: &Place, key: Option<&str>, cause: &str) {
        if self.faults.len() > MOST_FAULTS {
            return;
        }
        let Scenario { nodes, links, .. } = self.scenario;
        let label = match place {
            Place::Whole => return self.faults.push(Fault::new(Place::Whole, key, cause)),
            Place::Node(index) => node_label(*index, &nodes[*index].id),
            Place::Link(index) => link_label(*index, &links[*index].a, &links[*index].b),
            Place::Physics => "physics".into(),
            Place::Profile(name) => profile_label(name),
            Place::Pin(cluster) => format!("pin of {}", quoted(cluster)),
        };
        self.faults.push(Fault::new(place.clone(), key, format!("{label}: {cause}")));
    }

    fn number(&mut self, place: &Place, key: &str, value: Option<f64>, range: Range) {
        if let Some((value, wanted)) = value.and_then(|value| Some((value, range.unmet(value)?))) {
            self.fault(place, Some(key), &format!("`{key}` is {}, but must be {wanted}", spelt(value)));
        }
    }

    fn no_such<'n>(&self, what: &str, name: &str, known: impl IntoIterator<Item = &'n str>) -> String {
        let guess = if self.faults.len() < MOST_GUESSES { did_you_mean(name, known) } else { String::new() };
        format!("there is no {what} {}{guess}", quoted(name))
    }

    fn check_nodes(&mut self) {
        let scenario = self.scenario;
        for (index, node) in scenario.nodes.iter().enumerate() {
            let place = &Place::Node(index);
            let first = *self.by_id.entry(&node.id).or_insert(index);
            if node.id.is_empty() {
                self.fault(place, Some("id"), "`id` is empty");
            } else if first != index {
                self.fault(place, Some("id"), &format!("the id is repeated: node {} has it too", first + 1));
            }
            self.check_keys_of_kind(place, node);
            for (key, value) in [("x", node.x), ("y", node.y), ("lat", node.lat), ("lon", node.lon)] {
                self.number(place, key, value, SIGNED);
            }
        }
        if scenario.nodes.iter().all(|node| node.kind != Kind::Dc) {
            self.fault(&Place::Whole, None, "there is no DC: at least one node must have the kind `dc`");
        }
    }

    fn check_keys_of_kind(&mut self, place: &Place, node: &Node) {
        for (key, given, kind, owners) in [
            ("capacity", node.capacity.is_some(), Kind::Pool, "pools"),
            ("cost", node.cost.is_some(), Kind::Pool, "pools"),
            ("forbidden", node.forbidden, Kind::Pool, "pools"),
            ("cluster", node.cluster.is_some(), Kind::Ru, "RUs"),
            ("profile", node.profile.is_some(), Kind::Ru, "RUs"),
        ] {
            if given && node.kind != kind {
                self.fault(
                    place,
                    Some(key),
                    &format!("`{key}` is only for {owners}: remove it, or change `kind`"),
                );
            }
        }
        self.number(place, "cost", node.cost.filter(|_| node.kind == Kind::Pool), AMOUNT);
        let profiles = &self.scenario.profiles;
        match (node.kind, &node.profile) {
            (Kind::Pool, _) if node.capacity.is_none() => {
                self.fault(place, Some("capacity"), "`capacity` is missing, which a pool needs");
            }
            (Kind::Pool, _) => self.number(place, "capacity", node.capacity, CAPACITY),
            (Kind::Ru, Some(name)) if name != DEFAULT_PROFILE && !profiles.contains_key(name) => {
                let known = profiles.keys().map(String::as_str).chain([DEFAULT_PROFILE]);
                self.fault(place, Some("profile"), &self.no_such("profile", name, known));
            }
            _ => {}
        }
    }

    fn check_links(&mut self) {
        let scenario = self.scenario;
        let mut joined = FxHashSet::default();
        for (index, link) in scenario.links.iter().enumerate() {
            let place = &Place::Link(index);
            let ends = [("a", &link.a), ("b", &link.b)].map(|(key, id)| {
                let node = self.by_id.get(id.as_str()).copied();
                if node.is_none() {
                    let known = scenario.nodes.iter().map(|node| node.id.as_str());
                    self.fault(place, Some(key), &self.no_such("node", id, known));
                }
                node.filter(|_| !id.is_empty())
            });
            match ends {
                [Some(a), Some(b)] if a == b => self.fault(place, Some("b"), "it joins a node to itself"),
                [Some(a), Some(b)] if !joined.insert((a.min(b), a.max(b))) => {
                    self.fault(place, None, "the link is repeated: one link carries both directions");
                }
                _ => {}
            }
            self.check_delays(place, link);
            self.number(place, "gbps", Some(link.gbps), POSITIVE_LIMIT);
            self.number(place, "faded_gbps", link.faded_gbps, POSITIVE_LIMIT);
            if let Some(faded) = link.faded_gbps.filter(|&faded| faded > link.gbps && faded <= CEILING) {
                let cause = format!(
                    "`faded_gbps` is {}, but must be at most its `gbps`, {}",
                    spelt(faded),
                    spelt(link.gbps)
                );
                self.fault(place, Some("faded_gbps"), &cause);
            }
            if link.risks.iter().any(String::is_empty) {
                self.fault(place, Some("risks"), "a name in `risks` is empty");
            }
        }
    }

    fn check_delays(&mut self, place: &Place, link: &Link) {
        let before = self.faults.len();
        self.number(place, "km", Some(link.km), LENGTH);
        self.number(place, "us_per_km", link.us_per_km, AMOUNT);
        self.number(place, "extra_us", link.extra_us, AMOUNT);
        let physics = self.scenario.resolved_physics();
        if self.faults.len() == before && physics.routing_km(link) > LENGTH.most {
            let cause = format!(
                "its delay of {} µs is that of more than {} km of fibre, which is the limit",
                spelt(physics.flight_us(link)),
                spelt(LENGTH.most)
            );
            self.fault(place, Some(if link.extra_us.is_some() { "extra_us" } else { "us_per_km" }), &cause);
        }
    }

    fn check_settings(&mut self) {
        let Scenario { physics, profiles, .. } = self.scenario;
        self.number(&Place::Physics, "us_per_km", physics.us_per_km, AMOUNT);
        self.number(&Place::Physics, "switch_us", physics.switch_us, AMOUNT);
        self.number(&Place::Physics, "frame_bytes", physics.frame_bytes, POSITIVE_AMOUNT);
        for (name, profile) in profiles {
            let place = &Place::Profile(name.clone());
            self.number(place, "du_load", profile.du_load, AMOUNT);
            self.number(place, "cu_load", profile.cu_load, AMOUNT);
            for (section, service) in
                Section::ALL.into_iter().zip([profile.fronthaul, profile.midhaul, profile.backhaul])
            {
                let key = |rest: &str| format!("{}.{rest}", section.name());
                self.number(place, &key("limit_us"), service.limit_us, POSITIVE_LIMIT);
                self.number(place, &key("priority"), service.priority, SIGNED);
                for (direction, traffic) in [("up", service.up), ("down", service.down)] {
                    self.number(place, &key(&format!("{direction}.gbps")), traffic.gbps, POSITIVE_AMOUNT);
                    let frames = traffic.frames.map(f64::from);
                    self.number(
                        place,
                        &key(&format!("{direction}.frames")),
                        frames,
                        Range { least: 1.0, ..AMOUNT },
                    );
                }
            }
        }
    }

    fn check_survival(&mut self) {
        let scenario = self.scenario;
        self.number(
            &Place::Whole,
            "routes",
            scenario.routes.map(f64::from),
            Range { least: 1.0, most: MOST_ROUTES.into() },
        );
        if scenario.unprotected.is_empty() {
            return;
        }
        let clusters: BTreeSet<&str> = scenario.cluster_names().into_iter().flatten().collect();
        for name in scenario.unprotected.iter().filter(|name| !clusters.contains(name.as_str())) {
            let cause = format!("`unprotected`: {}", self.no_such("cluster", name, clusters.iter().copied()));
            self.fault(&Place::Whole, Some("unprotected"), &cause);
        }
    }

    fn check_pins(&mut self) {
        let scenario = self.scenario;
        if scenario.pins.is_empty() {
            return;
        }
        let clusters: BTreeSet<&str> = scenario.cluster_names().into_iter().flatten().collect();
        for (cluster, pool) in &scenario.pins {
            let place = &Place::Pin(cluster.clone());
            if !clusters.contains(cluster.as_str()) {
                self.fault(place, None, &self.no_such("cluster", cluster, clusters.iter().copied()));
            }
            if self.by_id.get(pool.as_str()).is_none_or(|&node| scenario.nodes[node].kind != Kind::Pool) {
                let pools = scenario.nodes.iter().filter(|node| node.kind == Kind::Pool);
                self.fault(place, None, &self.no_such("pool", pool, pools.map(|node| node.id.as_str())));
            }
        }
    }
}
