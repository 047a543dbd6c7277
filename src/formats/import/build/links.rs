//! Turns rows into links. A row names its ends, or is a line that finds them on the map.

use rustc_hash::FxHashSet;

use super::super::geo::{self, Spot};
use super::super::notes::{Fallible, Notes, Tally, quoted};
use super::super::options::Role;
use super::super::report::Setting;
use super::super::table::{Origin, Row};
use super::Builder;
use super::directory::{Lookup, is_same_name};
use super::frame::Frame;
use super::lines::{self, Anchor, End, Line};
use super::positions::paths;
use super::sieve::Sieve;
use super::sources::Source;
use crate::scenario::{Assumption, Kind, Node, did_you_mean};

/// A named end that no node has is the node within this distance of it.
const AT_NODE_KM: f64 = 0.01;

/// What there is to say about how the links' ends were found.
#[derive(Default)]
struct Ends {
    /// Nodes that only links name.
    implied: FxHashSet<usize>,
    unlisted: Tally,
    loosely_matched: Tally,
    lookalikes: Tally,
    placed_by_lines: Tally,
    junctions: Tally,
}

impl Ends {
    fn report(&self, notes: &mut Notes) {
        self.unlisted.warn(notes, "Made a switch of {} that no list of nodes has", "link end");
        self.loosely_matched.tell(
            notes,
            "Matched {} by place, or in spite of case, spaces, zeros or letter forms",
            "name",
        );
        let pattern = "Kept apart {} of names that differ only in case, spaces, zeros or letter forms";
        self.lookalikes.warn(notes, pattern, "pair");
        self.junctions.tell(notes, "Made {} where lines end or meet at no node", "junction");
        self.placed_by_lines.tell(notes, "Placed {} by the coordinates of links", "node");
    }
}

impl Builder<'_> {
    pub(super) fn add_links<'a>(
        &mut self,
        sources: impl Iterator<Item = &'a Source>,
        sites: &[Spot],
    ) -> Fallible {
        let (mut ends, mut lines) = (Ends::default(), Vec::new());
        for source in sources {
            self.read_links(source, &mut lines, &mut ends)?;
        }
        if !lines.is_empty() {
            self.join_lines(lines, sites, &mut ends)?;
        }
        ends.report(self.notes);
        Ok(())
    }

    fn read_links(&mut self, source: &Source, lines: &mut Vec<Line>, ends: &mut Ends) -> Fallible {
        let Source { table, roles, scope, .. } = source;
        let frame = Frame::of_shapes(table, roles, self.options, self.notes)?;
        let (mut measures, mut sieve) = (self.measures(source, &frame)?, Sieve::of(table, self.options));
        for row in table.rows() {
            let names = [Role::From, Role::To].map(|role| roles.text(row, role));
            let network = roles.text(row, Role::Network).unwrap_or_default();
            if !sieve.keeps_values(row)
                || names.iter().flatten().any(|name| self.directories[*scope].is_left_out(network, name))
            {
                sieve.left_out += 1;
                continue;
            }
            let paths = paths(source, row, &frame)?;
            let inside: Fallible<Vec<bool>> =
                paths.iter().flatten().map(|spot| sieve.keeps_place(*spot)).collect();
            // A line that enters the area is kept whole. A link needs both its nodes.
            let inside = inside.map_err(|cause| row.problem(cause))?;
            let is_line = names == [None, None] && !paths.is_empty();
            if if is_line {
                !inside.contains(&true)
            } else {
                [inside.first(), inside.last()].contains(&Some(&false))
            } {
                sieve.left_out += 1;
                continue;
            }

            let is_drawn = roles.geometry(row).is_some();
            let drawn: f64 = paths.iter().map(|path| geo::path_km(path)).sum();
            let mut edge = measures.edge(row, (!paths.is_empty()).then_some(drawn))?;
            edge.rest.assumed.extend((edge.is_measured && !is_drawn).then_some(Assumption::Km));
            if is_line {
                let share =
                    |path: &[Spot]| if paths.len() == 1 { 1.0 } else { geo::path_km(path) / drawn.max(1e-9) };
                lines.extend(
                    paths.iter().map(|path| Line::new(path.clone(), edge.part(share(path)), is_drawn)),
                );
                continue;
            }
            let places =
                [paths.first().and_then(|path| path.first()), paths.last().and_then(|path| path.last())];
            let [from, to] = self.turned(source, row, names, places.map(Option::<&Spot>::copied));
            let nodes =
                [self.end(source, row, Role::From, from, ends)?, self.end(source, row, Role::To, to, ends)?];
            self.edges.add(&self.draft.scenario, nodes, edge);
        }
        sieve.report(table, self.notes);
        measures.report(self.notes);
        Ok(())
    }

    fn join_lines(&mut self, lines: Vec<Line>, sites: &[Spot], ends: &mut Ends) -> Fallible {
        let within_m = self.options.join_within_m.unwrap_or_else(|| lines::usual_tolerance_m(&lines));
        self.findings.joined_within_m = Some(within_m);
        let linked: FxHashSet<usize> = self.edges.ends().collect();
        let anchor = |(node, spot): (usize, &Option<Spot>)| match self.draft.scenario.nodes[node].kind {
            Kind::Switch => Some(((*spot)?, Anchor::Switch(node))),
            _ => Some(((*spot)?, Anchor::Leaf { node, has_link: linked.contains(&node) })),
        };
        let anchors = self.draft.spots.iter().enumerate().filter_map(anchor);
        let anchors = anchors.chain(sites.iter().map(|spot| (*spot, Anchor::Site))).collect();
        let joined = lines::join(lines, anchors, within_m / 1000.0);

        let first = self.draft.spots.len();
        for spot in joined.junctions {
            self.add_junction(spot, ends)?;
        }
        for (chain_ends, edge) in joined.links {
            let nodes = chain_ends.map(|end| match end {
                End::Node(node) => node,
                End::Junction(junction) => first + junction,
            });
            self.edges.add(&self.draft.scenario, nodes, edge);
        }
        self.notes
            .offer(Setting::JoinWithin, format!("Joined lines within {within_m} m: {}.", joined.summary));
        Ok(())
    }

    fn add_junction(&mut self, spot: Spot, ends: &mut Ends) -> Fallible<usize> {
        let id = format!("junction-{}", ends.junctions.count + 1);
        ends.junctions.add(|| quoted(&id));
        self.draft.add(
            Node { assumed: [Assumption::Node].into(), ..Node::new(id, Kind::Switch) },
            Some(spot.rounded()),
        )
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
        ends: &mut Ends,
    ) -> Fallible<usize> {
        let problem = |cause| match source.roles.of(role) {
            Some(column) => row.cell_problem(column, cause),
            None => row.problem(cause),
        };
        let within_km = self.options.join_within_m.unwrap_or(lines::TOLERANCES_M[0]) / 1000.0;
        let node = match (source.roles.text(row, role), place) {
            (Some(name), _) => self.node_named(source, row, name, place, ends).map_err(problem)?,
            (None, Some(place)) => match self.places.within(place, within_km) {
                Some(node) => node,
                None => {
                    let node = self.add_junction(place, ends).map_err(problem)?;
                    self.locate(node, place);
                    node
                }
            },
            (None, None) => {
                return Err(problem("the link lacks this end; fill it in, or remove the row".into()));
            }
        };
        if let Some(place) = place.filter(|_| self.draft.spots[node].is_none()) {
            self.locate(node, place);
            ends.placed_by_lines.add(|| self.draft.name(node));
        }
        Ok(node)
    }

    fn node_named(
        &mut self,
        source: &Source,
        row: Row,
        name: &str,
        place: Option<Spot>,
        ends: &mut Ends,
    ) -> Fallible<usize> {
        let network = source.roles.text(row, Role::Network).unwrap_or_default();
        let directory = &self.directories[source.scope];
        // A line may call its end by a name that the point there does not have.
        let at_its_place = || {
            let node = self.places.within(place?, AT_NODE_KM)?;
            (!ends.implied.contains(&node)).then_some(Lookup::Loose(node))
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
                if !ends.implied.contains(&node)
                    || is_same_name(&self.draft.scenario.nodes[node].id, name) =>
            {
                ends.loosely_matched.add(|| format!("{} to {}", quoted(name), self.draft.name(node)));
                self.directories[source.scope].add_name(name, node);
                return Ok(node);
            }
            Lookup::Loose(node) => {
                ends.lookalikes.add(|| format!("{} and {}", quoted(name), self.draft.name(node)))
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
                ends.unlisted.add(|| match did_you_mean(name, directory.names()) {
                    guess if guess.is_empty() => quoted(name),
                    guess => format!("{} ({})", quoted(name), guess.trim_start_matches(": ")),
                })
            }
            Lookup::Unknown => {}
        }
        let node = self.draft.add(Node::new(name, Kind::Switch), None)?;
        self.directories[source.scope].add_id(network, name, node);
        ends.implied.insert(node);
        Ok(node)
    }
}
