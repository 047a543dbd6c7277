//! Builds one network from the tables of all its files.

mod directory;
mod drawing;
mod lengths;
mod lines;
mod links;
mod nodes;
mod positions;

use rustc_hash::{FxHashMap, FxHashSet};

use super::columns::{Roles, find_column};
use super::geo::{Nearest, Spot};
use super::report::{Fallible, Notes, Tally, quoted, too_many_nodes};
use super::table::{Origin, Table};
use super::{Choice, ColumnView, Holds, Options, Problem, Role, Setting, SourceFile, TableView, read};
use crate::explain::counted;
use crate::scenario::{Kind, MOST_NODES, Node, Scenario, did_you_mean};
use directory::Directory;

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

/// A table, with what its columns mean.
struct Source {
    table: Table,
    roles: Roles,
    /// Which directory knows its ids: the first for most files, and one of its own for a whole graph.
    scope: usize,
    /// Its place among the views.
    view: usize,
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

/// Settles which tables to read and what their columns mean, and shows all of them in `views`.
fn choose_sources(
    mut tables: Vec<(usize, Table)>,
    options: &Options,
    views: &mut Vec<TableView>,
    notes: &mut Notes,
) -> Fallible<Vec<Source>> {
    read::drop_side_tables(&mut tables.iter_mut().map(|(_, table)| table).collect::<Vec<_>>());
    let sources = tables.into_iter().enumerate().map(|(index, (scope, table))| Source {
        roles: Roles::of_table(&table, options),
        table,
        scope,
        view: views.len() + index,
    });
    let mut sources: Vec<Source> = sources.collect();
    // A workbook has other sheets too. One with no more than a column of names is hardly a list of nodes.
    let is_clear = |source: &Source| source.is_readable() && source.roles.used().count() > 1;
    let has_clear = sources.iter().any(|source| source.table.wanted && is_clear(source));
    for source in &mut sources {
        let table = &source.table;
        let is_aside =
            has_clear && table.origin == Origin::Workbook && !is_clear(source) && !source.names_its_ids();
        let chosen = table.part.as_ref().and_then(|part| options.tables.get(part));
        source.table.wanted = chosen.copied().unwrap_or(table.wanted && !is_aside);
        views.push(source.to_view());
    }
    for Source { table, .. } in sources.iter().filter(|source| !source.table.wanted) {
        notes.guess(
            Setting::Tables,
            format!("Passed over {}, with {}.", table.title(), counted(table.row_count(), "row")),
        );
    }
    let listed = sources.len();
    sources.retain(|source| source.table.wanted);
    if sources.is_empty() && listed > 0 {
        return Err(Problem::asking(
            Setting::Tables,
            "none of the tables is one of nodes or of links".into(),
        ));
    }
    sources.iter().try_for_each(|source| source.check(notes))?;
    Ok(sources)
}

/// Refuses a choice of column or table that names nothing, since it was surely meant to change something.
pub(super) fn check_choices(options: &Options, views: &[TableView]) -> Fallible {
    let names = || views.iter().flat_map(|view| &view.columns).map(|column| column.name.as_str());
    for choice in options.columns.iter().filter(|choice| choice.table.is_none()) {
        let is_letter =
            choice.column.len() < 3 && choice.column.bytes().all(|byte| byte.is_ascii_uppercase());
        if !is_letter && find_column(&names().collect::<Vec<_>>(), 0, &choice.column).is_none() {
            return Err(format!(
                "there is no column {}{}",
                quoted(&choice.column),
                did_you_mean(&choice.column, names())
            )
            .into());
        }
    }
    let parts = || views.iter().filter_map(|view| view.part.as_deref());
    match options.tables.keys().find(|name| !parts().any(|part| part == *name)) {
        Some(name) => {
            Err(format!("there is no sheet or layer {}{}", quoted(name), did_you_mean(name, parts())).into())
        }
        None => Ok(()),
    }
}

impl Source {
    fn is_readable(&self) -> bool {
        self.roles.has(Role::Geometry)
            || match self.table.holds {
                Holds::Links => self.roles.place_links(),
                Holds::Nodes => {
                    self.roles.has(Role::Id) || self.roles.has(Role::Label) || self.roles.place_nodes()
                }
            }
    }

    fn names_its_ids(&self) -> bool {
        self.roles.of(Role::Id).is_some_and(|id| self.table.columns[id].name.to_lowercase().ends_with("id"))
    }

    fn shown_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.table.columns.len()).filter(|column| self.table.columns[*column].filled > 0)
    }

    fn to_view(&self) -> TableView {
        let Self { table, roles, .. } = self;
        let column = |column| ColumnView {
            name: table.heading(column),
            sample: table.columns[column].sample.clone(),
            role: roles.role_of(column),
            unit: None,
        };
        TableView {
            title: table.title(),
            part: table.part.clone(),
            used: table.wanted,
            is_sheet: table.origin.is_sheet(),
            holds: table.holds,
            rows: table.row_count(),
            columns: self.shown_columns().map(column).collect(),
        }
    }

    fn check(&self, notes: &mut Notes) -> Fallible {
        let Self { table, roles, .. } = self;
        if table.origin.is_sheet() {
            roles.check_spelling(table, &format!("{}: line {}", table.title(), table.header_line))?;
        }
        let mut unused = Tally::default();
        for column in self.shown_columns().filter(|column| roles.role_of(*column) == Role::Ignore) {
            unused.add(|| quoted(&table.heading(column)));
        }
        let unused = unused.sentence("{} not used", "column").unwrap_or_default();
        // Half of a link's columns must not pass for a list of nodes.
        let half = table.origin.is_sheet()
            && table.holds == Holds::Nodes
            && !roles.place_nodes()
            && !roles.has(Role::Kind)
            && super::columns::hints_at_links(table, roles);
        if !self.is_readable() || half {
            let message = format!(
                "{}: line {}: the columns do not say what the rows are. Links need `from` and `to`, and nodes \
                 need `id`, or `lat` and `lon`. {unused}",
                table.title(),
                table.header_line.max(1),
            );
            return Err(Problem::asking(Setting::Columns, message.trim_end_matches([' ', '.']).into()));
        }
        let used = self.shown_columns().filter(|column| roles.role_of(*column) != Role::Ignore);
        let explained = |column| match (table.heading(column), roles.role_of(column).label()) {
            (heading, meaning) if heading.eq_ignore_ascii_case(meaning) => quoted(&heading),
            (heading, meaning) => format!("{} as {meaning}", quoted(&heading)),
        };
        let used: Vec<String> = used.map(explained).collect();
        let rows = counted(table.row_count(), if table.holds == Holds::Nodes { "node" } else { "link" });
        notes
            .tell(format!("{}: {rows}, with {}. {unused}", table.title(), used.join(", ")).trim_end().into());
        Ok(())
    }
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
