//! Setting one field on many nodes or links. A value out of range is kept, and shows as a fault.

use super::selection::Selection;
use super::{finite, gone};
use crate::scenario::{Assumption, Kind, Medium, Node, Scenario};

/// A field and its new value. Nodes of a kind that has no such field are passed over, unless
/// the value clears it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NodeField {
    Kind(Kind),
    Name(Option<String>),
    Capacity(Option<f64>),
    Cost(Option<f64>),
    Forbidden(bool),
    Cluster(Option<String>),
    Profile(Option<String>),
    X(f64),
    Y(f64),
    Lat(Option<f64>),
    Lon(Option<f64>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum LinkField {
    A(String),
    B(String),
    Km(f64),
    Gbps(f64),
    Medium(Medium),
    UsPerKm(Option<f64>),
    ExtraUs(Option<f64>),
    FadedGbps(Option<f64>),
    Risks(Vec<String>),
}

impl NodeField {
    pub(super) fn disturbs_layout(&self) -> bool {
        matches!(self, Self::Kind(_) | Self::X(_) | Self::Y(_) | Self::Lat(_) | Self::Lon(_))
    }

    /// What is the user's own word from now on.
    fn settles(&self, node: &Node) -> &'static [Assumption] {
        match self {
            Self::Kind(kind) if *kind != node.kind => &Assumption::OF_NODES,
            Self::Capacity(_) => &[Assumption::Capacity],
            _ => &[],
        }
    }

    fn set(&self, node: &mut Node, usual_capacity: f64) {
        for settled in self.settles(node) {
            node.assumed.remove(settled);
        }
        let (is_pool, is_ru) = (node.kind == Kind::Pool, node.kind == Kind::Ru);
        match self {
            &Self::Kind(kind) if kind != node.kind => {
                let capacity = (kind == Kind::Pool).then_some(node.capacity.unwrap_or(usual_capacity));
                *node = Node {
                    kind,
                    capacity,
                    cost: node.cost.filter(|_| kind == Kind::Pool),
                    forbidden: false,
                    cluster: None,
                    profile: None,
                    ..node.clone()
                };
            }
            &Self::Capacity(capacity) if is_pool || capacity.is_none() => node.capacity = capacity,
            &Self::Cost(cost) if is_pool || cost.is_none() => node.cost = cost,
            Self::Name(name) => node.name.clone_from(name),
            &Self::Forbidden(forbidden) if is_pool || !forbidden => node.forbidden = forbidden,
            Self::Cluster(name) if is_ru || name.is_none() => node.cluster.clone_from(name),
            Self::Profile(name) if is_ru || name.is_none() => node.profile.clone_from(name),
            &Self::X(x) => node.x = Some(x),
            &Self::Y(y) => node.y = Some(y),
            &Self::Lat(lat) => node.lat = lat,
            &Self::Lon(lon) => node.lon = lon,
            _ => {}
        }
    }
}

impl LinkField {
    fn settles(&self) -> Option<Assumption> {
        match self {
            Self::Km(_) => Some(Assumption::Km),
            Self::Gbps(_) => Some(Assumption::Gbps),
            _ => None,
        }
    }
}

impl Scenario {
    pub(super) fn confirm(&mut self, selection: &Selection) -> Result<(), String> {
        for &node in &selection.nodes {
            self.nodes.get_mut(node).ok_or_else(gone)?.assumed.clear();
        }
        for &link in &selection.links {
            self.links.get_mut(link).ok_or_else(gone)?.assumed.clear();
        }
        Ok(())
    }

    pub(super) fn set_nodes(&mut self, nodes: &[usize], field: &NodeField) -> Result<(), String> {
        use NodeField::{Capacity, Cost, Lat, Lon, X, Y};
        if let Capacity(Some(value))
        | Cost(Some(value))
        | X(value)
        | Y(value)
        | Lat(Some(value))
        | Lon(Some(value)) = *field
        {
            finite(value)?;
        }
        if nodes.iter().any(|&node| node >= self.nodes.len()) {
            return Err(gone());
        }
        let usual_capacity = self.usual_capacity();
        self.keeping_pins(|scenario| {
            nodes.iter().for_each(|&node| field.set(&mut scenario.nodes[node], usual_capacity));
        });
        Ok(())
    }

    pub(super) fn set_links(&mut self, links: &[usize], field: &LinkField) -> Result<(), String> {
        for &index in links {
            let mut link = self.links.get(index).ok_or_else(gone)?.clone();
            match field {
                LinkField::Km(km) => self.links[index].km = finite(*km)?,
                LinkField::Gbps(gbps) => self.links[index].gbps = finite(*gbps)?,
                LinkField::Medium(medium) => self.links[index].medium = *medium,
                LinkField::UsPerKm(us) => self.links[index].us_per_km = us.map(finite).transpose()?,
                LinkField::ExtraUs(us) => self.links[index].extra_us = us.map(finite).transpose()?,
                LinkField::FadedGbps(gbps) => self.links[index].faded_gbps = gbps.map(finite).transpose()?,
                LinkField::Risks(names) => self.links[index].risks.clone_from(names),
                LinkField::A(id) => link.a.clone_from(id),
                LinkField::B(id) => link.b.clone_from(id),
            }
            if let LinkField::A(id) | LinkField::B(id) = field
                && link != self.links[index]
            {
                if !self.nodes.iter().any(|node| node.id == *id) {
                    return Err(format!("There is no node {id}."));
                }
                self.check_new_ends(&link.a, &link.b)?;
                link.assumed.remove(&Assumption::Link);
                self.keeping_pins(|scenario| scenario.links[index] = link);
            }
            self.links[index].assumed.retain(|assumption| Some(*assumption) != field.settles());
        }
        Ok(())
    }
}
