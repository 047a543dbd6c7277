//! Turns rows into links: one for each pair of nodes, each with a length and a rate.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::geo::{self, Spot, to_the_metre};
use super::super::report::{Fallible, Tally, quoted};
use super::super::table::{Origin, Row};
use super::super::{Role, Setting};
use super::directory::{Lookup, is_same_name};
use super::{Builder, Source, lines};
use crate::scenario::{Kind, Link, Node, Scenario, did_you_mean};

struct Joined {
    ends: [usize; 2],
    km: Option<f64>,
    gbps: Option<f64>,
    /// The length is that of a drawn line.
    measured: bool,
}

#[derive(Default)]
pub(super) struct Links {
    joined: Vec<Joined>,
    by_ends: FxHashMap<(u32, u32), u32>,
    /// Nodes that only links name.
    implied: FxHashSet<usize>,
    merged: Tally,
    loops: Tally,
    unlisted: Tally,
    loosely_matched: Tally,
    lookalikes: Tally,
    zero_rates: Tally,
    placed_by_lines: Tally,
    pub junctions: Tally,
    pub snapped: Tally,
    pub cuts: Tally,
}

fn between(scenario: &Scenario, [a, b]: [usize; 2]) -> String {
    format!("{}–{}", quoted(&scenario.nodes[a].id), quoted(&scenario.nodes[b].id))
}

impl Links {
    pub fn add(
        &mut self,
        scenario: &Scenario,
        ends: [usize; 2],
        km: Option<f64>,
        gbps: Option<f64>,
        measured: bool,
    ) {
        let [a, b] = ends.map(|node| node as u32);
        if a == b {
            return self.loops.add(|| quoted(&scenario.nodes[ends[0]].id));
        }
        if gbps == Some(0.0) {
            self.zero_rates.add(|| between(scenario, ends));
        }
        let gbps = gbps.filter(|gbps| *gbps != 0.0);
        let index = *self.by_ends.entry((a.min(b), a.max(b))).or_insert(self.joined.len() as u32);
        let Some(known) = self.joined.get_mut(index as usize) else {
            return self.joined.push(Joined { ends, km, gbps, measured });
        };
        if km.is_some_and(|km| known.km.is_none_or(|known| km < known)) {
            (known.km, known.measured) = (km, measured);
        }
        known.gbps = known.gbps.into_iter().chain(gbps).reduce(f64::max);
        self.merged.add(|| between(scenario, ends));
    }
}

impl Builder<'_> {
    pub(super) fn add_links(&mut self, source: &Source) -> Fallible {
        let plane = self.plane_of_shapes(source);
        let measures = self.measures(source, plane)?;
        for row in source.table.rows() {
            let names = [Role::From, Role::To].map(|role| source.roles.text(row, role));
            let paths = lines::paths(source, row, plane)?;
            let drawn: f64 = paths.iter().map(|path| geo::path_km(path)).sum();
            let mut pieces = Vec::new();
            if names == [None, None] && !paths.is_empty() {
                for path in &paths {
                    pieces.extend(self.pieces(path).map_err(|cause| row.problem(cause))?);
                }
            } else {
                let places =
                    [paths.first().and_then(|path| path.first()), paths.last().and_then(|path| path.last())];
                let [from, to] = self.turned(source, row, names, places.map(Option::<&Spot>::copied));
                pieces.push((
                    [
                        self.end(source, row, Role::From, from, drawn)?,
                        self.end(source, row, Role::To, to, drawn)?,
                    ],
                    drawn,
                ));
            }
            let (stated, gbps, count) = (measures.km(row)?, measures.gbps(row)?, pieces.len());
            for (ends, km) in pieces {
                let share =
                    |stated| if count == 1 { stated } else { to_the_metre(stated * km / drawn.max(1e-9)) };
                let km = stated.map(share).or((!paths.is_empty()).then(|| to_the_metre(km)));
                self.links.add(&self.draft.scenario, ends, km, gbps, stated.is_none());
            }
        }
        Ok(())
    }

    /// A line's two ends in the order of the link's, since people draw from either end.
    fn turned(
        &self,
        source: &Source,
        row: Row,
        names: [Option<&str>; 2],
        places: [Option<Spot>; 2],
    ) -> [Option<Spot>; 2] {
        let [Some(first), Some(last)] = places else { return places };
        let network = source.roles.text(row, Role::Network).unwrap_or_default();
        let miss = |name: Option<&str>, place: Spot| match self.directories[source.scope].find(network, name?)
        {
            Lookup::Exact(node) => self.draft.spots[node]?.km_to(place),
            _ => None,
        };
        let total = |a, b| miss(names[0], a).unwrap_or(0.0) + miss(names[1], b).unwrap_or(0.0);
        if total(last, first) < total(first, last) { [Some(last), Some(first)] } else { places }
    }

    fn end(
        &mut self,
        source: &Source,
        row: Row,
        role: Role,
        place: Option<Spot>,
        line_km: f64,
    ) -> Fallible<usize> {
        let problem = |cause| match source.roles.of(role) {
            Some(column) => row.cell_problem(column, cause),
            None => row.problem(cause),
        };
        let node = match (source.roles.text(row, role), place) {
            (Some(name), _) => self.node_named(source, row, name, place).map_err(problem)?,
            (None, Some(place)) => self.node_at(place, line_km).map_err(problem)?,
            (None, None) => {
                return Err(problem("the link lacks this end; fill it in, or remove the row".into()));
            }
        };
        if let Some(place) = place.filter(|_| self.draft.spots[node].is_none()) {
            self.locate(node, place);
            self.links.placed_by_lines.add(|| self.draft.name(node));
        }
        Ok(node)
    }

    fn node_named(&mut self, source: &Source, row: Row, name: &str, place: Option<Spot>) -> Fallible<usize> {
        let network = source.roles.text(row, Role::Network).unwrap_or_default();
        let directory = &self.directories[source.scope];
        // A line may call its end by a name that the point there does not have.
        let at_its_place = || {
            let node = self.places.within(place?, lines::TOUCH_KM)?;
            (!self.links.implied.contains(&node)).then_some(Lookup::Loose(node))
        };
        let found = match directory.find(network, name) {
            Lookup::Unknown => at_its_place().unwrap_or(Lookup::Unknown),
            found => found,
        };
        match found {
            Lookup::Exact(node) => return Ok(node),
            Lookup::Several => {
                return Err(format!("several nodes are called {}; give each its own id", quoted(name)).into());
            }
            Lookup::Loose(node)
                if !self.links.implied.contains(&node)
                    || is_same_name(&self.draft.scenario.nodes[node].id, name) =>
            {
                self.links.loosely_matched.add(|| format!("{} to {}", quoted(name), self.draft.name(node)));
                self.directories[source.scope].add_name(name, node);
                return Ok(node);
            }
            Lookup::Loose(node) => {
                self.links.lookalikes.add(|| format!("{} and {}", quoted(name), self.draft.name(node)))
            }
            Lookup::Unknown if source.table.origin == Origin::Graph && self.has_node_list => {
                return Err(format!(
                    "there is no node {}{}",
                    quoted(name),
                    did_you_mean(name, directory.names())
                )
                .into());
            }
            Lookup::Unknown if self.has_node_list => {
                self.links.unlisted.add(|| match did_you_mean(name, directory.names()) {
                    guess if guess.is_empty() => quoted(name),
                    guess => format!("{} ({})", quoted(name), guess.trim_start_matches(": ")),
                })
            }
            Lookup::Unknown => {}
        }
        let node = self.draft.add(Node::new(name, Kind::Switch), None)?;
        self.directories[source.scope].add_id(network, name, node);
        self.links.implied.insert(node);
        Ok(node)
    }

    pub(super) fn finish_links(&mut self) {
        let links = std::mem::take(&mut self.links);
        drop(links.by_ends);
        let [mut measured, mut straight, mut unmeasured, mut unrated, mut too_short] =
            <[Tally; 5]>::default();
        let scenario = &self.draft.scenario;
        let finished = links.joined.into_iter().map(|Joined { ends, km, gbps, measured: is_measured }| {
            let [a, b] = ends.map(|node| &scenario.nodes[node]);
            let name = || between(scenario, ends);
            let direct = self.draft.km_between(ends[0], ends[1]).map(to_the_metre);
            match (km, direct) {
                (Some(_), _) if is_measured => measured.add(name),
                (Some(km), Some(direct)) if km < 0.8 * direct - 0.1 => too_short.add(name),
                (Some(_), _) => {}
                (None, Some(_)) => straight.add(name),
                (None, None) => unmeasured.add(name),
            }
            if gbps.is_none() {
                unrated.add(name);
            }
            let km = km
                .or(direct)
                .or(self.options.default_km)
                .unwrap_or(super::super::complete::usual_km(a.kind, b.kind));
            Link::new(&a.id, &b.id, km, gbps.unwrap_or(Link::usual_gbps(a.kind, b.kind)))
        });
        self.draft.scenario.links = finished.collect();

        let notes = &mut *self.notes;
        links.merged.tell(
            notes,
            "Merged {} into a parallel or opposite one, with the shortest length and the largest rate",
            "edge",
        );
        links.loops.warn(notes, "Dropped {} from a node to itself", "link");
        links.unlisted.warn(notes, "Made a switch of {} that no list of nodes has", "link end");
        links.loosely_matched.tell(
            notes,
            "Matched {} by place, or in spite of case, spaces, zeros or letter forms",
            "name",
        );
        links.lookalikes.warn(
            notes,
            "Kept apart {} of names that differ only in case, spaces, zeros or letter forms",
            "pair",
        );
        links.junctions.tell(notes, "Made {} where lines end at no node", "junction");
        links.snapped.tell(notes, "Joined {} to a node nearby", "line end");
        links.cuts.tell(notes, "Made {} where a line has a bend at a node", "cut");
        links.placed_by_lines.tell(notes, "Placed {} by the coordinates of links", "node");
        measured.tell(notes, "Measured {} along the line's geometry", "link");
        straight.tell(
            notes,
            "Measured {} straight between the coordinates, which real fibre exceeds",
            "link",
        );
        too_short.warn(
            notes,
            "Check the unit and the coordinates of {} far shorter than the straight line",
            "link",
        );
        let default = match self.options.default_km {
            Some(km) => format!("{km} km"),
            None => {
                "the default (2 km between switches, 0.35 km to an RU or a pool, 12.5 km to the DC)".into()
            }
        };
        let pattern = format!("Gave {{}} with neither length nor coordinates {default}");
        unmeasured
            .sentence(&pattern, "link")
            .into_iter()
            .for_each(|text| notes.guess(Setting::DefaultKm, text));
        links.zero_rates.warn(notes, "Took the rate of 0 on {} for a missing one", "link");
        let pattern = "Gave {} with no rate the paper's (100 Gb/s between switches, 25 to an RU, 400 to a pool or the DC)";
        unrated.tell(notes, pattern, "link");
    }
}
