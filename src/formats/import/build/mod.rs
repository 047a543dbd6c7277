//! Builds one network from the tables of all its files.

mod directory;
mod drawing;
mod lengths;
mod lines;
mod links;
mod nodes;
mod positions;
mod sources;

use rustc_hash::{FxHashMap, FxHashSet};

use super::geo::{Nearest, Spot};
use super::report::{Fallible, Notes, Tally, quoted, too_many_nodes};
use super::table::{Origin, Table};
use super::{Holds, Options, SourceFile, TableView, read};
use crate::scenario::{Kind, MOST_NODES, Node, Scenario};
use directory::Directory;
pub(super) use sources::check_choices;
use sources::{Source, choose_sources};

/// A scenario in the making, with the real place of each node that has one.
#[derive(Default)]
pub(super) struct Draft {
    pub scenario: Scenario,
    pub spots: Vec<Option<Spot>>,
}

impl Draft {
    pub fn add(&mut self, node: Node, spot: Option<Spot>) -> Fallible<usize> {
        if self.spots.len() == MOST_NODES {
            return Err(too_many_nodes().into());
        }
        self.scenario.nodes.push(node);
        self.spots.push(spot);
        Ok(self.spots.len() - 1)
    }

    pub fn km_between(&self, a: usize, b: usize) -> Option<f64> {
        self.spots[a]?.km_to(self.spots[b]?)
    }

    fn name(&self, node: usize) -> String {
        quoted(&self.scenario.nodes[node].id)
    }
}

/// Hands out ids that no node has yet.
#[derive(Default)]
pub(super) struct Ids {
    taken: FxHashSet<String>,
    last_number: FxHashMap<String, usize>,
}

impl Ids {
    /// A cluster's name counts as taken, since it stands for the node at the end of an RU's link.
    pub fn beside(scenario: &Scenario) -> Self {
        let names = scenario.nodes.iter().flat_map(|node| [Some(&node.id), node.cluster.as_ref()]);
        Self { taken: names.flatten().cloned().collect(), last_number: FxHashMap::default() }
    }

    /// `wanted` if it is free, or else `wanted-2`, `wanted-3` and so on.
    pub fn like(&mut self, wanted: &str) -> String {
        let mut id = wanted.to_owned();
        while !self.taken.insert(id.clone()) {
            let number = self.last_number.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            id = format!("{wanted}-{number}");
        }
        id
    }
}

struct Builder<'a> {
    options: &'a Options,
    notes: &'a mut Notes,
    views: &'a mut Vec<TableView>,
    draft: Draft,
    directories: Vec<Directory>,
    /// Whether any file lists nodes, so that a link's end should be among them.
    has_node_list: bool,
    unnamed: Tally,
    doubtful: Vec<positions::Doubtful>,
    /// Where lines may end: at the files' own nodes, and at the junctions that other lines made.
    places: Nearest,
    junctions: Nearest,
    junction_count: usize,
    links: links::Links,
}

pub(super) fn build(
    files: &[SourceFile],
    options: &Options,
    views: &mut Vec<TableView>,
    notes: &mut Notes,
) -> Fallible<Draft> {
    let (mut base, mut name, mut tables) = (None::<Scenario>, String::new(), Vec::new());
    for (index, file) in files.iter().enumerate() {
        let first_note = notes.0.len();
        let contents = read::read(file, options, notes)?;
        notes.tell(format!("Read {} as {}.", file.name, contents.format));
        notes.0[first_note..].rotate_right(1);
        if contents.scenario.is_some() && base.is_some() {
            return Err(format!("{}: only one scenario can be imported at a time", file.name).into());
        }
        base = base.or(contents.scenario);
        if name.is_empty() {
            name = contents.name;
        }
        let scope = |table: &Table| if table.origin == Origin::Graph { index + 1 } else { 0 };
        tables.extend(contents.tables.into_iter().map(|table| (scope(&table), table)));
    }
    let sources = choose_sources(tables, options, views, notes)?;
    let mut builder = Builder {
        options,
        notes,
        views,
        draft: Draft::default(),
        directories: (0..=files.len()).map(|_| Directory::default()).collect(),
        has_node_list: false,
        unnamed: Tally::default(),
        doubtful: Vec::new(),
        places: Nearest::default(),
        junctions: Nearest::default(),
        junction_count: 0,
        links: links::Links::default(),
    };
    match base {
        Some(scenario) => builder.start_from(scenario)?,
        None if name.is_empty() => {
            builder.draft.scenario.name = files.first().map_or("", |file| stem(&file.name)).into()
        }
        None => builder.draft.scenario.name = name,
    }
    builder.build(&sources)?;
    Ok(builder.draft)
}

fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or("Imported network", |(stem, _)| stem)
}

impl Builder<'_> {
    fn start_from(&mut self, scenario: Scenario) -> Fallible {
        let Scenario { nodes, links, .. } = &scenario;
        for (index, node) in nodes.iter().enumerate() {
            self.draft.spots.push(None);
            self.directories[0].add_id("", &node.id, index);
            Spot::of(node).into_iter().for_each(|spot| self.locate(index, spot));
        }
        for link in links {
            let [a, b] = [&link.a, &link.b].map(|id| self.directories[0].by_id("", id));
            let ends = a.zip(b).ok_or_else(|| {
                format!(
                    "the scenario's link from {} to {} lacks an end, or names a repeated id",
                    quoted(&link.a),
                    quoted(&link.b)
                )
            })?;
            self.links.add(&scenario, ends.into(), Some(link.km), Some(link.gbps), false);
        }
        self.has_node_list = true;
        self.draft.scenario = Scenario { links: Vec::new(), ..scenario };
        Ok(())
    }

    fn locate(&mut self, node: usize, spot: Spot) {
        self.draft.spots[node] = Some(spot);
        self.places.insert(node, spot);
    }

    fn build(&mut self, sources: &[Source]) -> Fallible {
        let holding = |holds| sources.iter().filter(move |source| source.table.holds == holds);
        holding(Holds::Nodes).try_for_each(|source| self.add_nodes(source))?;
        holding(Holds::Links).try_for_each(|source| self.test_degrees(source))?;
        self.report_positions();
        holding(Holds::Links).try_for_each(|source| self.add_junctions(source))?;
        holding(Holds::Links).try_for_each(|source| self.add_links(source))?;
        self.make_ids_distinct();
        self.finish_links();
        self.define_profiles();
        Ok(())
    }

    fn define_profiles(&mut self) {
        let Scenario { nodes, profiles, .. } = &mut self.draft.scenario;
        let mut undefined = Tally::default();
        for name in nodes.iter().filter(|node| node.kind == Kind::Ru).filter_map(|node| node.profile.as_ref())
        {
            if name != crate::scenario::DEFAULT_PROFILE && !profiles.contains_key(name) {
                profiles.insert(name.clone(), Default::default());
                undefined.add(|| quoted(name));
            }
        }
        undefined.warn(
            self.notes,
            "The paper's values stand in for {} that the files name but do not define",
            "profile",
        );
    }
}
