//! Builds one network from the tables of all its files.

mod directory;
mod edges;
mod frame;
mod id_column;
mod kinds;
mod lengths;
mod lines;
mod link_rows;
mod links;
mod node_rows;
mod nodes;
mod positions;
mod sieve;
mod sources;

use super::draft::Draft;
use super::geo::{Nearest, Spot};
use super::notes::{Fallible, Notes, Tally, quoted};
use super::options::{Holds, Options, Role};
use super::read;
use super::report::{Findings, Problem, Setting};
use super::settings::SourceFile;
use super::table::{Origin, Table};
use crate::scenario::{Kind, Scenario};
use directory::Directory;
use edges::{Edge, Edges};
pub(super) use kinds::check_kinds;
pub(super) use sources::check_choices;
use sources::{Source, choose_sources};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A node is a switch unless its row says otherwise.
    Network,
    /// It is an RU.
    Sites,
}

/// The files of one network, read into tables whose columns are understood.
pub(super) struct Reading {
    /// One of our own files, to which the tables add.
    base: Option<Scenario>,
    name: String,
    sources: Vec<Source>,
}

impl Reading {
    pub fn of(
        files: &[SourceFile],
        options: &Options,
        findings: &mut Findings,
        notes: &mut Notes,
    ) -> Fallible<Self> {
        let (mut base, mut name, mut tables) = (None::<Scenario>, String::new(), Vec::new());
        for (index, contents) in read::read(files, options, notes)?.into_iter().enumerate() {
            if contents.scenario.is_some() && base.is_some() {
                return Err("only one scenario can be imported at a time".into());
            }
            base = base.or(contents.scenario);
            if name.is_empty() {
                name = contents.name;
            }
            let scope = |table: &Table| if table.origin == Origin::Graph { index + 1 } else { 0 };
            tables.extend(contents.tables.into_iter().map(|table| (scope(&table), table)));
        }
        if name.is_empty() {
            name = files.first().map_or("", |file| stem(&file.name)).into();
        }
        Ok(Self { base, name, sources: choose_sources(tables, options, &mut findings.tables, notes)? })
    }

    pub fn has_only_places(&self) -> bool {
        let is_placed = |source: &Source| source.roles.has(Role::Geometry) || source.roles.place_nodes();
        self.base.is_none()
            && self.sources.iter().all(|source| source.table.holds == Holds::Nodes)
            && self.sources.iter().any(is_placed)
    }

    pub fn has_rus(&self, options: &Options) -> bool {
        self.sources.iter().any(|source| {
            let kinds = kinds::Kinds::of(source, options);
            source.table.rows().any(|row| kinds.of_row(row) == Some(Ok(Kind::Ru)))
        })
    }

    /// A line gets a junction beside each of `sites` that is near it.
    pub fn build(
        self,
        purpose: Purpose,
        sites: &[Spot],
        options: &Options,
        findings: &mut Findings,
        notes: &mut Notes,
    ) -> Fallible<Draft> {
        let scopes = self.sources.iter().map(|source| source.scope).max().unwrap_or(0);
        let mut builder = Builder {
            purpose,
            options,
            notes,
            findings,
            draft: Draft { scenario: Scenario { name: self.name, ..Scenario::default() }, spots: Vec::new() },
            directories: (0..=scopes).map(|_| Directory::default()).collect(),
            has_node_list: false,
            has_named_ends: self
                .sources
                .iter()
                .any(|source| source.table.holds == Holds::Links && source.roles.has(Role::From)),
            unnamed: Tally::default(),
            doubtful: Vec::new(),
            places: Nearest::default(),
            edges: Edges::default(),
        };
        self.base.into_iter().try_for_each(|scenario| builder.start_from(scenario))?;
        builder.build(&self.sources, sites)?;
        Ok(builder.draft)
    }
}

fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.trim_end_matches(".gz").rsplit_once('.').map_or("Imported network", |(stem, _)| stem)
}

struct Builder<'a> {
    purpose: Purpose,
    options: &'a Options,
    notes: &'a mut Notes,
    findings: &'a mut Findings,
    draft: Draft,
    directories: Vec<Directory>,
    /// Whether any file lists nodes, so that a link's end should be among them.
    has_node_list: bool,
    /// Whether links name their ends, so that two nodes at one place can be told apart.
    has_named_ends: bool,
    unnamed: Tally,
    doubtful: Vec<positions::Doubtful>,
    places: Nearest,
    edges: Edges,
}

impl Builder<'_> {
    fn start_from(&mut self, mut scenario: Scenario) -> Fallible {
        for (index, node) in scenario.nodes.iter().enumerate() {
            self.draft.spots.push(None);
            self.directories[0].add_id("", &node.id, index);
            Spot::of(node).into_iter().for_each(|spot| self.locate(index, spot));
        }
        for link in std::mem::take(&mut scenario.links) {
            let [a, b] = [&link.a, &link.b].map(|id| self.directories[0].by_id("", id));
            let ends = a.zip(b).ok_or_else(|| {
                format!(
                    "the scenario's link from {} to {} lacks an end, or names a repeated id",
                    quoted(&link.a),
                    quoted(&link.b)
                )
            })?;
            self.edges.add(&scenario, ends.into(), Edge::of(link));
        }
        (self.has_node_list, self.has_named_ends) = (true, true);
        self.draft.scenario = scenario;
        Ok(())
    }

    fn locate(&mut self, node: usize, spot: Spot) {
        self.draft.spots[node] = Some(spot);
        self.places.insert(node, spot);
    }

    fn build(&mut self, sources: &[Source], sites: &[Spot]) -> Fallible {
        let holding = |holds| sources.iter().filter(move |source| source.table.holds == holds);
        holding(Holds::Nodes).try_for_each(|source| self.add_nodes(source))?;
        holding(Holds::Links).for_each(|source| self.test_degrees(source));
        self.report_positions();
        self.add_links(holding(Holds::Links), sites)?;
        if self.draft.spots.is_empty() && !sources.is_empty() {
            return Err(Problem::asking(Setting::Filter, "the filters leave no row".into()));
        }
        self.check_one_frame()?;
        self.make_ids_distinct();
        std::mem::take(&mut self.edges).finish(&mut self.draft, self.options.default_km, self.notes);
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
