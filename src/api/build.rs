//! A scenario built in code.

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::scenario::{Fault, Faults, Place, Scenario, quoted};

/// Builds a [`Scenario`] node by node. Start with [`Scenario::builder`].
///
/// The optional keys are those of the scenario file, with the same names and rules.
///
/// ```
/// let scenario = xhaul::Scenario::builder()
///     .switch("s1")
///     .ru("r1")
///     .pool("p1", 12.0).with("cost", 2.5)
///     .dc("dc")
///     .link("r1", "s1", 0.4, 25.0)
///     .link("p1", "s1", 0.4, 400.0)
///     .link("dc", "s1", 4.0, 25.6).with("medium", "wireless")
///     .set("profiles.default.fronthaul.limit_us", 75)
///     .build()?;
/// assert_eq!(xhaul::solve(&scenario, &Default::default())?.cost, Some(2.5));
/// # Ok::<(), xhaul::Faults>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ScenarioBuilder {
    settings: Map<String, Value>,
    /// Each with the list that it belongs to.
    items: Vec<(&'static str, Value)>,
    faults: Vec<Fault>,
}

impl Scenario {
    /// Starts a scenario with no nodes.
    pub fn builder() -> ScenarioBuilder {
        ScenarioBuilder::default()
    }
}

impl ScenarioBuilder {
    fn add(mut self, list: &'static str, item: Value) -> Self {
        self.items.push((list, item));
        self
    }

    /// Adds a switch.
    pub fn switch(self, id: &str) -> Self {
        self.add("nodes", json!({"id": id, "kind": "switch"}))
    }

    /// Adds a radio unit.
    pub fn ru(self, id: &str) -> Self {
        self.add("nodes", json!({"id": id, "kind": "ru"}))
    }

    /// Adds a pool that holds `capacity` processing units.
    pub fn pool(self, id: &str, capacity: f64) -> Self {
        self.add("nodes", json!({"id": id, "kind": "pool"})).with("capacity", capacity)
    }

    /// Adds a data centre.
    pub fn dc(self, id: &str) -> Self {
        self.add("nodes", json!({"id": id, "kind": "dc"}))
    }

    /// Joins two nodes, with `gbps` in each direction.
    pub fn link(self, a: &str, b: &str, km: f64, gbps: f64) -> Self {
        self.add("links", json!({"a": a, "b": b})).with("km", km).with("gbps", gbps)
    }

    /// Gives the node or link added last a key, such as `cost`, `cluster` or `extra_us`.
    pub fn with(mut self, key: &str, value: impl Serialize) -> Self {
        match (self.items.last_mut(), as_json(value)) {
            (Some((_, item)), Some(value)) => item[key] = value,
            (Some((_, item)), None) => {
                let ids: Vec<_> =
                    ["id", "a", "b"].iter().filter_map(|key| item[key].as_str()).map(quoted).collect();
                self.refuse(key, &format!("of {} {NO_VALUE}", ids.join(" to ")));
            }
            (None, _) => self.refuse(key, "comes before any node or link"),
        }
        self
    }

    /// Gives the scenario a key, such as `name` or `pins`. Dots lead into objects: `physics.switch_us`.
    pub fn set(mut self, key: &str, value: impl Serialize) -> Self {
        let (path, last) = key.rsplit_once('.').unwrap_or(("", key));
        let object = path.split_terminator('.').try_fold(&mut self.settings, |object, step| {
            object.entry(step).or_insert_with(|| json!({})).as_object_mut()
        });
        match (object, as_json(value)) {
            _ if matches!(key.split('.').next(), Some("nodes" | "links")) => {
                self.refuse(key, "cannot be set: add nodes and links one by one");
            }
            (Some(object), Some(value)) => _ = object.insert(last.into(), value),
            (_, None) => self.refuse(key, NO_VALUE),
            (None, _) => self.refuse(key, "leads into a value that is not an object"),
        }
        self
    }

    fn refuse(&mut self, key: &str, cause: &str) {
        self.faults.push(Fault::new(Place::Whole, Some(key), format!("{} {cause}", quoted(key))));
    }

    /// The scenario, ready to plan.
    ///
    /// # Errors
    /// Every fault, each with its node or link and its cause.
    pub fn build(self) -> Result<Scenario, Faults> {
        let Self { settings: mut file, items, faults } = self;
        if !faults.is_empty() {
            return Err(Faults(faults));
        }
        for list in ["nodes", "links"] {
            let listed = items.iter().filter(|(own, _)| *own == list).map(|(_, item)| item.clone());
            file.insert(list.into(), listed.collect());
        }
        Scenario::from_json(&Value::Object(file).to_string()).map_err(|Faults(faults)| {
            Faults(faults.into_iter().map(|fault| Fault { line: None, ..fault }).collect())
        })
    }
}

const NO_VALUE: &str = "must be a finite number, text, a list or an object";

/// JSON spells NaN as `null`, which a file may use for "no value", so that is refused.
fn as_json(value: impl Serialize) -> Option<Value> {
    serde_json::to_value(value).ok().filter(|value| !value.is_null())
}
