//! The words that cells use for kinds of node, for media, and for what is assumed.

use super::super::number::folded;
use crate::scenario::{Assumed, Assumption, Kind, Medium};

pub(crate) fn kind(text: &str) -> Option<Kind> {
    Some(match folded(text).as_str() {
        "switch" | "sw" | "ethernetswitch" | "router" | "bridge" | "junction" => Kind::Switch,
        "pool" | "pp" | "processingpool" | "dupool" | "bbupool" => Kind::Pool,
        "ru" | "oru" | "rru" | "rrh" | "radio" | "radiounit" => Kind::Ru,
        "dc" | "datacentre" | "datacenter" => Kind::Dc,
        _ => return None,
    })
}

pub(crate) fn medium(text: &str) -> Option<Medium> {
    let word = folded(text);
    let is = |starts: &[&str], wholes: &[&str]| {
        starts.iter().any(|start| word.starts_with(start)) || wholes.contains(&word.as_str())
    };
    if is(&["wireless", "microwave", "radio", "eband", "vband", "mmwave", "richtfunk"], &["mw", "fso", "air"])
    {
        Some(Medium::Wireless)
    } else {
        is(&["fibre", "fiber", "fibra", "optical", "darkfib", "glasfaser"], &["fo", "smf"])
            .then_some(Medium::Fibre)
    }
}

/// Reads a list such as `km gbps`, as our own exports write it.
pub(crate) fn assumptions(text: &str, possible: &[Assumption]) -> Assumed {
    let is_listed = |known: &Assumption| text.split([' ', ',', ';']).any(|word| word == known.name());
    possible.iter().copied().filter(is_listed).collect()
}
