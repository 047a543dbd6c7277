//! All that the answer rests on: the model, the traffic, the user's own rules, and what was made up.

use super::document::{Document, known_as};
use crate::formats::numbers::short;
use crate::formats::plan_gis::Deployment;
use crate::scenario::{Assumption, Link, Medium, Node, Profile, Section};

pub(super) fn write(document: &mut Document, Deployment { scenario, network, .. }: Deployment) {
    document.heading("Assumptions");
    let physics = network.physics;
    let routes = match network.route_choices {
        1 => "its shortest route".into(),
        choices => format!("one of its {choices} shortest routes"),
    };
    let model = match network.is_guaranteed() {
        true => {
            "Latencies are guaranteed on real switches, which forward frame by frame, in strict order of priority."
        }
        false => {
            "Latencies are by the paper’s formula, that of Klinkowski (2020). Real switches can exceed it."
        }
    };
    document.paragraph(&format!(
        "{model} Each flow takes {routes}. \
         Fibre takes {} µs a kilometre and a switch {} µs, and a frame has {} bytes. \
         The RUs of a cluster have their DUs in one pool. Loads are in processing units (PU).",
        short(physics.us_per_km, 3),
        short(physics.switch_us, 3),
        short(physics.frame_bytes, 0),
    ));
    let rows = network
        .profiles
        .iter()
        .flat_map(|(name, profile)| Section::ALL.map(|section| service_row(name, profile, section)));
    let heads =
        ["Profile", "Section", ">Limit, µs", ">Priority", ">Gb/s up, down", ">Frames a burst", ">PU an RU"];
    document.table(heads, rows);

    let pins = scenario
        .pins
        .iter()
        .map(|(cluster, pool)| [format!("Cluster {cluster}"), format!("Its DUs must run in {pool}")]);
    let bans = scenario
        .nodes
        .iter()
        .filter(|node| node.forbidden)
        .map(|node| [format!("Pool {}", known_as(node)), "May not be used".into()]);
    let exposed = scenario
        .unprotected
        .iter()
        .map(|cluster| [format!("Cluster {cluster}"), "Need not survive failures".into()]);
    let links = scenario.links.iter().filter_map(|link| {
        let is_plain = link.medium == Medium::Fibre && link.us_per_km.is_none() && link.extra_us.is_none();
        let delay = (!is_plain).then(|| format!("{} µs from end to end", short(physics.flight_us(link), 2)));
        let fade = link.faded_gbps.map(|gbps| format!("{} Gb/s in a fade", short(gbps, 2)));
        let risks = (!link.risks.is_empty()).then(|| format!("cut with all of {}", link.risks.join(", ")));
        let words: Vec<String> = [delay, fade, risks].into_iter().flatten().collect();
        (!words.is_empty()).then(|| [link_name(link), crate::words::capitalised(&words.join("; "))])
    });
    let rules: Vec<_> = pins.chain(bans).chain(exposed).chain(links).collect();
    if !rules.is_empty() {
        document.table(["Set for", "Rule"], rules);
    }

    let made_up: Vec<_> = scenario
        .nodes
        .iter()
        .filter_map(node_row)
        .chain(scenario.links.iter().filter_map(link_row))
        .collect();
    if !made_up.is_empty() {
        document.paragraph(
            "The network’s files did not give the following. Each was filled in, and has not been confirmed.",
        );
        document.table(["Node or link", "Assumed"], made_up);
    }
}

fn service_row(name: &str, profile: &Profile, section: Section) -> [String; 7] {
    let service = profile.service(section);
    // An RU has a DU and a CU for each direction.
    let load = match section {
        Section::Fronthaul => format!("DU {}", short(2.0 * profile.du_load, 3)),
        Section::Midhaul => format!("CU {}", short(2.0 * profile.cu_load, 3)),
        Section::Backhaul => String::new(),
    };
    [
        name.into(),
        section.name().into(),
        short(service.limit_us, 3),
        short(service.priority, 3),
        format!("{}, {}", short(service.up.gbps, 3), short(service.down.gbps, 3)),
        format!("{}, {}", service.up.frames, service.down.frames),
        load,
    ]
}

fn link_name(link: &Link) -> String {
    format!("Link {} – {}", link.a, link.b)
}

fn row(name: String, words: impl Iterator<Item = String>) -> Option<[String; 2]> {
    let words = words.collect::<Vec<_>>().join("; ");
    (!words.is_empty()).then_some([name, words])
}

fn node_row(node: &Node) -> Option<[String; 2]> {
    let words = node.assumed.iter().map(|assumption| match assumption {
        Assumption::Capacity => format!("{} PU", short(node.capacity.unwrap_or_default(), 3)),
        _ => "that it exists".into(),
    });
    row(format!("{} {}", ["Switch", "Pool", "RU", "DC"][node.kind as usize], known_as(node)), words)
}

fn link_row(link: &Link) -> Option<[String; 2]> {
    let words = link.assumed.iter().map(|assumption| match assumption {
        Assumption::Km => format!("{} km", short(link.km, 3)),
        Assumption::Gbps => format!("{} Gb/s", short(link.gbps, 3)),
        _ => "that it exists".into(),
    });
    row(link_name(link), words)
}
