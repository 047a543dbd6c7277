//! Reads a scenario file.

use std::collections::BTreeMap;

use super::json::{self, Findings, Object, Value};
use super::wording::{link_label, node_label, profile_label};
use super::*;

const KEYS: &[&str] = &[
    "version",
    "name",
    "nodes",
    "links",
    "physics",
    "profiles",
    "pins",
    "routes",
    "survive",
    "unprotected",
    "latency_model",
];
const NODE_KEYS: &[&str] = &[
    "id",
    "kind",
    "name",
    "capacity",
    "cost",
    "forbidden",
    "cluster",
    "profile",
    "x",
    "y",
    "lat",
    "lon",
    "assumed",
];
const LINK_KEYS: &[&str] =
    &["a", "b", "km", "gbps", "medium", "us_per_km", "extra_us", "faded_gbps", "risks", "assumed"];
const PROFILE_KEYS: &[&str] = &["du_load", "cu_load", "fronthaul", "midhaul", "backhaul"];
const KINDS: [(&str, Kind); 4] =
    [("switch", Kind::Switch), ("pool", Kind::Pool), ("ru", Kind::Ru), ("dc", Kind::Dc)];

impl Scenario {
    /// Reads a scenario that is ready to plan.
    ///
    /// # Errors
    /// Every fault of the text, each with its line, place and cause.
    pub fn from_json(text: &str) -> Result<Self, Faults> {
        let mut reader = Reader::read(text)?;
        reader.validate();
        reader.findings.finish(reader.scenario)
    }

    /// Reads a scenario that may be half drawn. It fails only where the text cannot be kept whole, and
    /// then with every fault, as [`Self::from_json`] does.
    pub(crate) fn draft_from_json(text: &str) -> Result<Self, Faults> {
        let mut reader = Reader::read(text)?;
        if !reader.findings.is_empty() {
            reader.validate();
        }
        reader.findings.finish(reader.scenario)
    }
}

struct Reader<'a> {
    findings: Findings<'a>,
    /// With a stand-in for each value that could not be read.
    scenario: Scenario,
    /// Where each part stands in the text.
    nodes: Vec<Value<'a>>,
    links: Vec<Value<'a>>,
    physics: Option<Value<'a>>,
    profiles: BTreeMap<String, Value<'a>>,
    pins: BTreeMap<String, Value<'a>>,
    unprotected: Option<Value<'a>>,
}

impl<'a> Reader<'a> {
    fn read(text: &'a str) -> Result<Self, Faults> {
        let root = json::parse(text, "scenario")?;
        let mut findings = Findings::new(text);
        let mut file = Object::open(&mut findings, root, Place::Whole, KEYS);
        let is_version = |number: &f64| *number >= 1.0 && number.fract() == 0.0;
        let version =
            file.take("version", "a whole number from 1", |value| value.number().filter(is_version));
        if let (Some(at), true) = (file.get("version"), version > Some(VERSION.into())) {
            let cause = format!(
                "`version` is {}, but this release reads up to version {VERSION}: use a newer Xhaul Planner",
                at.shown()
            );
            file.fault(at, Some("version"), &cause);
            return Err(findings.into_faults());
        }
        if file.get("nodes").is_none() && root.get("status").or_else(|| root.get("placement")).is_some() {
            return Err(Fault::new(Place::Whole, None, "this is a plan, where a scenario is needed").into());
        }
        file.check_keys(&["nodes", "links"]);
        file.allow_null(&["name", "routes", "survive", "unprotected", "latency_model"]);
        let is_count = |number: &f64| (1.0..=MOST_ROUTES.into()).contains(number) && number.fract() == 0.0;
        let routes = file.take("routes", &format!("a whole number from 1 to {MOST_ROUTES}"), |value| {
            value.number().filter(is_count)
        });
        let models = LatencyModel::ALL.map(|model| (model.name(), model));
        let scenario = Scenario {
            name: file.text("name").unwrap_or_default(),
            routes: routes.map(|routes| routes as u32),
            survive: file.words("survive", &Hazard::ALL.map(|hazard| (hazard.name(), hazard))),
            unprotected: file.names("unprotected").into_iter().collect(),
            latency_model: file.word("latency_model", &models).unwrap_or_default(),
            ..Scenario::default()
        };
        let unprotected = file.get("unprotected");
        let (nodes, links) = (file.list("nodes"), file.list("links"));
        let physics = file.object("physics");
        let (profiles, pins) = (read_names(&mut file, "profiles"), read_names(&mut file, "pins"));

        let mut reader = Self {
            findings,
            scenario,
            nodes: Vec::new(),
            links: Vec::new(),
            physics,
            profiles,
            pins,
            unprotected,
        };
        nodes.inspect(|list| list.each_item(|value| reader.read_node(value)));
        links.inspect(|list| list.each_item(|value| reader.read_link(value)));
        reader.read_settings();
        Ok(reader)
    }

    /// False where reading should not go on.
    fn read_node(&mut self, value: Value<'a>) -> bool {
        let index = self.nodes.len();
        if index == MOST_NODES {
            self.findings.add(Some(value), Fault::too_many("nodes"));
            return false;
        }
        let mut object = Object::open(&mut self.findings, value, Place::Node(index), NODE_KEYS);
        object.label = node_label(index, &object.get("id").and_then(Value::text).unwrap_or_default());
        object.allow_null(&NODE_KEYS[2..]);
        object.check_keys(&["id", "kind"]);
        // Clusters are often numbered.
        let is_number = |value: &Value| value.number().is_some();
        let numbered = object.get("cluster").filter(is_number).map(|value| value.spelling().to_owned());
        self.scenario.nodes.push(Node {
            id: object.text("id").unwrap_or_default(),
            kind: object.word("kind", &KINDS).unwrap_or(Kind::Switch),
            name: object.text("name"),
            capacity: object.number("capacity"),
            cost: object.number("cost"),
            forbidden: object.take("forbidden", "`true` or `false`", |value| value.spelling().parse().ok())
                == Some(true),
            cluster: numbered.or_else(|| object.text("cluster")),
            profile: object.text("profile"),
            x: object.number("x"),
            y: object.number("y"),
            lat: object.number("lat"),
            lon: object.number("lon"),
            assumed: read_assumed(&mut object, &Assumption::OF_NODES),
        });
        self.nodes.push(value);
        self.findings.has_room()
    }

    fn read_link(&mut self, value: Value<'a>) -> bool {
        let index = self.links.len();
        let mut object = Object::open(&mut self.findings, value, Place::Link(index), LINK_KEYS);
        let [a, b] = ["a", "b"].map(|key| object.get(key).and_then(Value::text).unwrap_or_default());
        object.label = link_label(index, &a, &b);
        let (needed, optional) = LINK_KEYS.split_at(4);
        object.allow_null(optional);
        object.check_keys(needed);
        let [a, b] = ["a", "b"].map(|key| object.text(key).unwrap_or_default());
        let [km, gbps] = ["km", "gbps"].map(|key| object.number(key).unwrap_or(1.0));
        let media = Medium::ALL.map(|medium| (medium.name(), medium));
        self.scenario.links.push(Link {
            medium: object.word("medium", &media).unwrap_or_default(),
            us_per_km: object.number("us_per_km"),
            extra_us: object.number("extra_us"),
            faded_gbps: object.number("faded_gbps"),
            risks: object.names("risks"),
            assumed: read_assumed(&mut object, &Assumption::OF_LINKS),
            ..Link::new(a, b, km, gbps)
        });
        self.links.push(value);
        self.findings.has_room()
    }

    fn read_settings(&mut self) {
        if let Some(value) = self.physics {
            const KEYS: [&str; 3] = ["us_per_km", "switch_us", "frame_bytes"];
            let mut object = Object::open(&mut self.findings, value, Place::Physics, &KEYS);
            object.label = "physics".into();
            object.check_keys(&[]);
            let [us_per_km, switch_us, frame_bytes] = KEYS.map(|key| object.number(key));
            self.scenario.physics = PhysicsPatch { us_per_km, switch_us, frame_bytes };
        }
        for (name, &value) in &self.profiles {
            if self.findings.has_room() {
                let place = Place::Profile(name.clone());
                let mut object = Object::open(&mut self.findings, value, place, PROFILE_KEYS);
                object.label = profile_label(name);
                self.scenario.profiles.insert(name.clone(), read_profile(&mut object));
            }
        }
        for (cluster, &value) in &self.pins {
            if let Some(pool) = value.text() {
                self.scenario.pins.insert(cluster.clone(), pool);
            } else {
                let cause =
                    format!("pin of {}: {} must be a pool's id, in quotes", quoted(cluster), value.shown());
                self.findings.add(Some(value), Fault::new(Place::Pin(cluster.clone()), None, cause));
            }
        }
    }

    /// Adds the scenario's own faults, but for those that only follow from a stand-in.
    fn validate(&mut self) {
        let unread = |place: &Place, key: Option<&str>| self.findings.covers(place, key);
        if !self.findings.has_room() || ["nodes", "links"].iter().any(|key| unread(&Place::Whole, Some(key)))
        {
            return;
        }
        let kind_unread = |place: &Place| unread(place, Some("kind")) || unread(place, None);
        let any_kind_unread = (0..self.nodes.len()).any(|index| kind_unread(&Place::Node(index)));
        let mut faults = self.scenario.faults();
        faults.retain(|Fault { place, key, .. }| match (place, key.as_deref()) {
            (Place::Whole | Place::Pin(_), _) => !any_kind_unread,
            (Place::Node(_), Some("profile"))
                if self.profiles.is_empty() && unread(&Place::Whole, Some("profiles")) =>
            {
                false
            }
            (_, key) => !(kind_unread(place) || unread(place, key)),
        });
        for fault in faults {
            let item = match &fault.place {
                Place::Whole => self.unprotected.filter(|_| fault.key.as_deref() == Some("unprotected")),
                Place::Node(index) => self.nodes.get(*index).copied(),
                Place::Link(index) => self.links.get(*index).copied(),
                Place::Physics => self.physics,
                Place::Profile(name) => self.profiles.get(name).copied(),
                Place::Pin(cluster) => self.pins.get(cluster).copied(),
            };
            let path = fault.key.iter().flat_map(|key| key.split('.'));
            self.findings.add(item.map(|item| path.fold(item, |at, key| at.get(key).unwrap_or(at))), fault);
        }
    }
}

/// An object whose keys are the user's own names.
fn read_names<'a>(file: &mut Object<'_, 'a>, key: &str) -> BTreeMap<String, Value<'a>> {
    let mut entries = BTreeMap::new();
    let Some(object) = file.object(key) else { return entries };
    object.each_entry(|name, value| {
        if entries.len() == MOST_NODES {
            file.findings.add(Some(value), Fault::too_many(key));
            return false;
        }
        if entries.insert(name.clone(), value).is_some() {
            file.fault(value, Some(key), &format!("{key}: {} is given twice: keep one", quoted(&name)));
        }
        file.findings.has_room()
    });
    entries
}

fn read_assumed(object: &mut Object, possible: &[Assumption]) -> Assumed {
    let words: Vec<_> = possible.iter().map(|&assumption| (assumption.name(), assumption)).collect();
    object.words("assumed", &words)
}

fn read_profile(object: &mut Object) -> ProfilePatch {
    object.check_keys(&[]);
    let (du_load, cu_load) = (object.number("du_load"), object.number("cu_load"));
    let mut profile = ProfilePatch { du_load, cu_load, ..ProfilePatch::default() };
    for section in Section::ALL {
        let Some(mut object) = object.part(section.name(), &["limit_us", "priority", "up", "down"]) else {
            continue;
        };
        let service = profile.service_mut(section);
        (service.limit_us, service.priority) = (object.number("limit_us"), object.number("priority"));
        for direction in Direction::ALL {
            let Some(mut object) = object.part(direction.name(), &["gbps", "frames"]) else { continue };
            let whole = |value: Value| value.number().filter(|&number| f64::from(number as u32) == number);
            let frames = object.take("frames", &format!("a whole number from 1 to {}", u32::MAX), whole);
            *service.traffic_mut(direction) =
                TrafficPatch { gbps: object.number("gbps"), frames: frames.map(|frames| frames as u32) };
        }
    }
    profile
}
