//! Net2Plan's `.n2p`, from the first version, with its `physicalTopology`, to those with layers.

use rustc_hash::FxHashSet;

use super::super::notes::{Fallible, Tally, quoted};
use super::super::number::{Unit, folded};
use super::super::options::{Holds, RateUnit};
use super::super::report::Problem;
use super::super::table::{Origin, Table};
use super::contents::{Contents, Context};
use super::xml::{Element, Xml};

const MOST_LAYERS: usize = 100;

struct Layer {
    links: Table,
    /// How likely it is to be the fibre, which is what we plan on.
    rank: u8,
    /// False where capacity counts wavelengths or slots.
    has_rates: bool,
}

pub(super) fn read(xml: &mut Xml, root: &Element, context: &mut Context) -> Fallible<Contents> {
    let mut nodes = Table::new(Holds::Nodes, Origin::Graph);
    nodes.conventions.labelled = true;
    let mut layers = vec![Layer { links: Table::new(Holds::Links, Origin::Graph), rank: 0, has_rates: true }];
    let (mut helpers, mut dropped) = (FxHashSet::default(), Tally::default());
    while let Some(element) = xml.next_within(root)? {
        let last = layers.len() - 1;
        match element.name() {
            "node" => {
                // The first version numbers nodes by their order.
                let id = element.get("id")?.unwrap_or(nodes.row_count().to_string());
                let details = details(xml, &element)?;
                // Since version 0.6.4, its own tags have `$$$` before them.
                let is_virtual =
                    |tag: &str| tag.trim_start_matches('$').starts_with("TAGNODE_INDICATIONVIRTUAL");
                if details.iter().any(|(key, _)| is_virtual(key)) {
                    let name = element.get_or_empty("name")?;
                    dropped.add(|| quoted(&name));
                    helpers.insert(id);
                    continue;
                }
                nodes.put("id", &id);
                for name in ["name", "xCoord", "yCoord"] {
                    nodes.put(name, element.get_or_empty(name)?.trim());
                }
                details.iter().for_each(|(key, value)| nodes.put(key, value));
                nodes.end_row(element.line)?;
            }
            "layer" if last == MOST_LAYERS => {
                return Err(Problem::at_line(
                    element.line,
                    format!("there are more than {MOST_LAYERS} layers"),
                ));
            }
            "layer" => layers.push(layer(&element, last + 1, context)?),
            "link" => link(xml, &element, &mut layers[last], &helpers)?,
            "demand" | "route" | "sourceRouting" | "hopByHopRouting" | "srg" | "resource" => {
                xml.skip(&element)?
            }
            _ => {}
        }
    }
    context.warn(dropped.sentence("Left out {} of Net2Plan's own, which stand for no place", "anycast node"));
    layers.retain(|layer| layer.links.row_count() > 0);
    let best = (0..layers.len()).rev().max_by_key(|index| layers[*index].rank);
    let several = layers.len() > 1;
    let links = layers.into_iter().enumerate().map(|(index, Layer { mut links, .. })| {
        links.wanted = Some(index) == best;
        links.part = links.part.filter(|_| several);
        links
    });
    Ok(Contents::new("a Net2Plan design", &root.get_or_empty("name")?, [nodes].into_iter().chain(links)))
}

fn layer(element: &Element, number: usize, context: &mut Context) -> Fallible<Layer> {
    let mut links = Table::new(Holds::Links, Origin::Graph);
    let name = element.get("name")?.filter(|name| !name.is_empty()).unwrap_or(format!("layer {number}"));
    let unit = element.get_or_empty("linkCapacityUnitsName")?;
    links.conventions.rate_unit = RateUnit::spelt(&folded(&unit));
    let is_optical = ["wdm", "optical", "fibre", "fiber"].iter().any(|word| folded(&name).contains(word));
    let has_rates = links.conventions.rate_unit.is_some() || unit.trim().is_empty() && !is_optical;
    if !has_rates {
        let counts = if unit.trim().is_empty() { "optical channels".into() } else { quoted(&unit) };
        context.warn(Some(format!(
            "The capacities of {} count {counts}, so they are not taken as rates.",
            quoted(&name)
        )));
    }
    let is_default = element.get_or_empty("isDefaultLayer")? == "true";
    let rank = if is_optical || folded(&name).contains("physical") { 2 } else { u8::from(is_default) };
    links.part = Some(name);
    Ok(Layer { links, rank, has_rates })
}

fn link(xml: &mut Xml, link: &Element, layer: &mut Layer, helpers: &FxHashSet<String>) -> Fallible {
    let ends = [link.require("originNodeId")?, link.require("destinationNodeId")?];
    xml.skip(link)?;
    if ends.iter().any(|end| helpers.contains(end)) {
        return Ok(());
    }
    layer.links.put("originNodeId", &ends[0]);
    layer.links.put("destinationNodeId", &ends[1]);
    link.each_attribute(|name, value| match name {
        "lengthInKm" | "linkLengthInKm" => layer.links.put(name, value),
        // The largest number stands for no limit.
        "capacity" | "linkCapacityInErlangs" if layer.has_rates && value.parse() != Ok(f64::MAX) => {
            layer.links.put("capacity", value);
        }
        _ => {}
    })?;
    layer.links.end_row(link.line)
}

/// An element's own attributes, and its tags as keys with no value.
fn details(xml: &mut Xml, element: &Element) -> Fallible<Vec<(String, String)>> {
    let mut details = Vec::new();
    while let Some(child) = xml.next_child(element)? {
        match child.name() {
            "attribute" => details.push((child.require("key")?, child.get_or_empty("value")?)),
            "tag" => details.push((child.require("value")?, String::new())),
            _ => {}
        }
    }
    Ok(details)
}
