//! The fields of nodes and links, described once for the inspector and the tables.

use std::rc::Rc;

use yew::prelude::*;

use super::entry::{Apply, Control, Field};
use crate::scenario::edit::{Edit, LinkField, NodeField};
use crate::scenario::{DEFAULT_PROFILE, E_BAND_GBPS, Fault, Kind, Link, Medium, Node, Place, Scenario};
use crate::ui::widgets::parse_number;
use crate::words::capitalised;

pub(super) const KINDS: [(Kind, &str); 4] =
    [(Kind::Switch, "Switch"), (Kind::Ru, "RU"), (Kind::Pool, "Pool"), (Kind::Dc, "DC")];

pub(super) fn kind_name(kind: Kind) -> &'static str {
    KINDS.iter().find(|(other, _)| *other == kind).map_or("", |(_, name)| name)
}

/// A key of the file, with its label and its unit.
pub(super) type Key = (&'static str, &'static str, Option<&'static str>);

pub(super) const NODE_KEYS: [Key; 12] = [
    ("id", "Id", None),
    ("kind", "Kind", None),
    ("capacity", "Capacity", Some("PU")),
    ("cost", "Cost", None),
    ("forbidden", "Forbidden", None),
    ("cluster", "Cluster", None),
    ("profile", "Profile", None),
    ("name", "Name", None),
    ("x", "x", None),
    ("y", "y", None),
    ("lat", "Latitude", Some("°")),
    ("lon", "Longitude", Some("°")),
];

pub(super) const LINK_KEYS: [Key; 7] = [
    ("km", "Length", Some("km")),
    ("gbps", "Rate", Some("Gb/s")),
    ("medium", "Medium", None),
    ("us_per_km", "Propagation", Some("µs/km")),
    ("extra_us", "Extra delay", Some("µs")),
    ("a", "From", None),
    ("b", "To", None),
];

/// What a link's failures are.
pub(super) const FAILURE_KEYS: [Key; 2] =
    [("risks", "Ducts", None), ("faded_gbps", "Rate in rain", Some("Gb/s"))];

/// What every field needs to know.
pub(super) struct Form<'a> {
    pub scenario: &'a Scenario,
    pub clusters: Vec<Option<&'a str>>,
    pub faults: &'a [Fault],
    pub apply: &'a Apply,
}

impl Form<'_> {
    /// A field that is empty and has no fault.
    pub fn field(
        &self,
        (name, label, unit): (impl Into<AttrValue>, &'static str, Option<&'static str>),
        control: Control,
        read: impl Fn(&str) -> Result<Edit, String> + 'static,
    ) -> Field {
        Field {
            name: name.into(),
            label: label.into(),
            unit,
            control,
            value: Some(String::new()),
            placeholder: None,
            fault: None,
            cell_label: None,
            read: Rc::new(read),
            apply: self.apply.clone(),
        }
    }

    /// The cause of the first fault of this key in one of these places.
    pub fn fault(&self, key: &str, is_here: impl Fn(&Place) -> bool) -> Option<String> {
        let fault =
            self.faults.iter().find(|fault| fault.key.as_deref() == Some(key) && is_here(&fault.place))?;
        Some(fault.message.rsplit_once(&format!(": `{key}`")).map_or_else(
            || fault.message.replace('`', ""),
            |(_, cause)| format!("This{}.", cause.replace('`', "")),
        ))
    }

    /// Shows the value of the `shown` nodes, and sets it on the `targets`; both are in order.
    /// `None` where no shown node has such a field.
    pub fn node_field(&self, key: Key, shown: &[usize], targets: &Rc<[usize]>) -> Option<Field> {
        let name = key.0;
        let nodes =
            || shown.iter().filter_map(|&at| self.scenario.nodes.get(at)).filter(|node| has(node, name));
        let first = nodes().next()?;
        let (node, targets) = (shown[0], targets.clone());
        let control = match name {
            "id" | "name" if shown.len() > 1 => return None,
            "id" | "name" => Control::Text(None),
            "kind" => Control::Choice(KINDS.map(|(_, name)| (name.into(), name.into())).into()),
            "forbidden" => Control::Tick,
            "cluster" => Control::Text(Some("cluster-names")),
            "profile" => Control::Choice(self.profile_choices(first)),
            "capacity" | "cost" => Control::Number,
            _ => Control::SignedNumber,
        };
        let read = move |text: &str| {
            let word = (!text.is_empty()).then(|| text.to_owned());
            let field = match name {
                "id" => return Ok(Edit::Rename { node, id: text.to_owned() }),
                "kind" => {
                    NodeField::Kind(KINDS.iter().find(|kind| kind.1 == text).ok_or("Choose a kind.")?.0)
                }
                "capacity" => NodeField::Capacity(optional_number(text)?),
                "cost" => NodeField::Cost(optional_number(text)?),
                "name" => NodeField::Name(word),
                "forbidden" => NodeField::Forbidden(text == "true"),
                "cluster" => NodeField::Cluster(word),
                "profile" => NodeField::Profile(word.filter(|name| name != DEFAULT_PROFILE)),
                "x" => NodeField::X(number(text)?),
                "y" => NodeField::Y(number(text)?),
                "lat" => NodeField::Lat(degrees(text, 90.0)?),
                _ => NodeField::Lon(degrees(text, 180.0)?),
            };
            Ok(Edit::SetNodes(targets.to_vec(), field))
        };
        Some(Field {
            value: common(nodes().map(|node| node_text(node, name))),
            placeholder: match name {
                "cost" => Some("1".into()),
                "x" | "y" => Some("auto".into()),
                "cluster" => common(shown.iter().filter_map(|&at| self.clusters[at])).map(str::to_owned),
                _ => None,
            },
            fault: self
                .fault(name, |place| matches!(place, Place::Node(at) if shown.binary_search(at).is_ok())),
            ..self.field(key, control, read)
        })
    }

    /// As [`Self::node_field`]. The ends of a link are set on one link only.
    pub fn link_field(&self, key: Key, shown: &[usize], targets: &Rc<[usize]>) -> Option<Field> {
        let (name, link, targets) = (key.0, *shown.first()?, targets.clone());
        let is_end = matches!(name, "a" | "b");
        if is_end && shown.len() > 1 {
            return None;
        }
        let read = move |text: &str| {
            let field = match name {
                "a" => LinkField::A(text.to_owned()),
                "b" => LinkField::B(text.to_owned()),
                "km" => LinkField::Km(number(text)?),
                "gbps" => LinkField::Gbps(number(text)?),
                "medium" => LinkField::Medium(
                    Medium::ALL.into_iter().find(|it| it.name() == text).unwrap_or_default(),
                ),
                "us_per_km" => LinkField::UsPerKm(optional_number(text)?),
                "faded_gbps" => LinkField::FadedGbps(optional_number(text)?),
                "risks" => LinkField::Risks(
                    text.split(',')
                        .map(str::trim)
                        .filter(|name| !name.is_empty())
                        .map(String::from)
                        .collect(),
                ),
                _ => LinkField::ExtraUs(optional_number(text)?),
            };
            Ok(Edit::SetLinks(if is_end { vec![link] } else { targets.to_vec() }, field))
        };
        let control = match name {
            "a" | "b" | "risks" => Control::Text(None),
            "medium" => {
                Control::Choice(Medium::ALL.map(|it| (it.name().into(), capitalised(it.name()))).into())
            }
            _ => Control::Number,
        };
        let links = || shown.iter().filter_map(|&at| self.scenario.links.get(at));
        let physics = self.scenario.resolved_physics();
        let of_medium = |link: &Link| physics.us_per_km_of(&Link { us_per_km: None, ..link.clone() });
        Some(Field {
            value: common(links().map(|link| link_text(link, name))),
            placeholder: match name {
                "us_per_km" => Some(spelt(common(links().map(of_medium)))),
                "extra_us" => Some("0".into()),
                "faded_gbps" => Some(spelt(common(links().map(|link| link.gbps)))),
                "risks" => Some("none".into()),
                _ => None,
            },
            fault: self
                .fault(name, |place| matches!(place, Place::Link(at) if shown.binary_search(at).is_ok())),
            ..self.field(key, control, read)
        })
    }

    /// The usual rates of wireless links, if all these links are wireless.
    pub fn e_band_field(&self, links: &[usize]) -> Option<Field> {
        let chosen = || links.iter().filter_map(|&at| self.scenario.links.get(at));
        common(chosen().map(|link| link.medium)).filter(|medium| *medium == Medium::Wireless)?;
        let rate = common(chosen().map(|link| link.gbps)).filter(|gbps| E_BAND_GBPS.contains(gbps));
        let presets = E_BAND_GBPS.map(|gbps| (gbps.to_string(), format!("{gbps} Gb/s")));
        let choices = rate.is_none().then(|| (String::new(), "Choose…".into())).into_iter().chain(presets);
        let links = links.to_vec();
        let read = move |text: &str| Ok(Edit::SetLinks(links.clone(), LinkField::Gbps(number(text)?)));
        let field = self.field(("e-band", "E-band rate", None), Control::Choice(choices.collect()), read);
        Some(Field { value: Some(spelt(rate)), ..field })
    }

    /// A name that the node gives is offered even if there is no such profile, so that it shows.
    fn profile_choices(&self, node: &Node) -> Vec<(String, String)> {
        let mut names = profile_names(self.scenario);
        names.extend(node.profile.clone().filter(|name| !names.contains(name)));
        names.into_iter().map(|name| (name.clone(), name)).collect()
    }
}

/// The default profile first.
pub(super) fn profile_names(scenario: &Scenario) -> Vec<String> {
    let others = scenario.profiles.keys().filter(|name| *name != DEFAULT_PROFILE).cloned();
    [DEFAULT_PROFILE.to_owned()].into_iter().chain(others).collect()
}

/// A value that a node of this kind should not have still shows, so that it can be cleared.
fn has(node: &Node, key: &str) -> bool {
    match key {
        "capacity" => node.kind == Kind::Pool || node.capacity.is_some(),
        "cost" => node.kind == Kind::Pool || node.cost.is_some(),
        "forbidden" => node.kind == Kind::Pool || node.forbidden,
        "cluster" => node.kind == Kind::Ru || node.cluster.is_some(),
        "profile" => node.kind == Kind::Ru || node.profile.is_some(),
        _ => true,
    }
}

fn node_text(node: &Node, key: &str) -> String {
    match key {
        "id" => node.id.clone(),
        "kind" => kind_name(node.kind).into(),
        "capacity" => spelt(node.capacity),
        "cost" => spelt(node.cost),
        "name" => node.name.clone().unwrap_or_default(),
        "forbidden" => node.forbidden.to_string(),
        "cluster" => node.cluster.clone().unwrap_or_default(),
        "profile" => node.profile.as_deref().unwrap_or(DEFAULT_PROFILE).into(),
        "x" => spelt(node.x),
        "y" => spelt(node.y),
        "lat" => spelt(node.lat),
        _ => spelt(node.lon),
    }
}

fn link_text(link: &Link, key: &str) -> String {
    match key {
        "a" => link.a.clone(),
        "b" => link.b.clone(),
        "km" => spelt(Some(link.km)),
        "gbps" => spelt(Some(link.gbps)),
        "medium" => link.medium.name().into(),
        "us_per_km" => spelt(link.us_per_km),
        "faded_gbps" => spelt(link.faded_gbps),
        "risks" => link.risks.join(", "),
        _ => spelt(link.extra_us),
    }
}

/// The value that all share.
pub(super) fn common<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)
}

/// With every digit, so that a field shows exactly what is stored.
pub(super) fn spelt(number: Option<f64>) -> String {
    match number {
        None => String::new(),
        Some(number) if number == 0.0 || (1e-6..1e15).contains(&number.abs()) => (number + 0.0).to_string(),
        Some(number) => format!("{number:e}"),
    }
}

fn number(text: &str) -> Result<f64, String> {
    parse_number(text).ok_or_else(|| "Enter a number, such as 2.5 or 2,5.".into())
}

pub(super) fn optional_number(text: &str) -> Result<Option<f64>, String> {
    (!text.is_empty()).then(|| number(text)).transpose()
}

fn degrees(text: &str, most: f64) -> Result<Option<f64>, String> {
    match optional_number(text)? {
        Some(degrees) if degrees.abs() > most => Err(format!("Enter degrees from -{most} to {most}.")),
        degrees => Ok(degrees),
    }
}
