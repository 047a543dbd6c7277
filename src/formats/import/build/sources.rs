//! Settles which of the files' tables are read, and what their columns mean.

use super::super::columns::{Roles, hints_at_links};
use super::super::notes::{Fallible, Notes, Tally, quoted};
use super::super::options::{Choice, Holds, Options, Role, RuPer};
use super::super::read;
use super::super::report::{ColumnView, Problem, Setting, TableView};
use super::super::table::{Origin, Table};
use super::{frame, id_column};
use crate::scenario::did_you_mean;
use crate::words::counted;

/// A table, with what its columns mean.
pub(super) struct Source {
    pub table: Table,
    pub roles: Roles,
    /// Which directory knows its ids: the first for most files, and one of its own for a whole graph.
    pub scope: usize,
    /// Its place among the views.
    pub view: usize,
}

/// The tables to read. All of them, read or not, are shown in `views`.
pub(super) fn choose_sources(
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
    let wanted = sources.iter().filter(|source| source.table.wanted && source.table.holds == Holds::Links);
    let ends = id_column::ends_named(
        wanted.filter(|source| source.scope == 0).map(|source| (&source.table, &source.roles)),
    );
    for Source { table, roles, .. } in &mut sources {
        frame::settle_zones(table, roles, options);
        if table.holds == Holds::Nodes && table.origin != Origin::Graph {
            id_column::find(table, roles, &ends).into_iter().for_each(|column| roles.take_as_id(column));
        }
    }
    // A workbook or an archive holds other things too. No more than a column of names is hardly a list of nodes.
    let is_clear = |source: &Source| source.is_readable() && source.roles.used().count() > 1;
    let has_clear = sources.iter().any(|source| source.table.wanted && is_clear(source));
    for source in &mut sources {
        let table = &source.table;
        let is_one_of_many =
            table.origin == Origin::Workbook || table.origin.is_sheet() && table.member.is_some();
        let is_aside = has_clear && is_one_of_many && !is_clear(source) && !source.names_its_ids();
        let chosen =
            [&table.part, &table.member].into_iter().flatten().find_map(|name| options.tables.get(name));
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
pub(crate) fn check_choices(options: &Options, views: &[TableView]) -> Fallible {
    let names = || views.iter().flat_map(|view| &view.columns).map(|column| column.name.as_str());
    let is_letter = |column: &str| column.len() < 3 && column.bytes().all(|byte| byte.is_ascii_uppercase());
    let chosen = options.columns.iter().filter(|choice| choice.table.is_none()).map(|choice| &choice.column);
    for column in
        chosen.filter(|column| !is_letter(column)).chain(options.filters.iter().map(|filter| &filter.column))
    {
        if !names().any(|name| name.to_lowercase() == column.to_lowercase()) {
            return Err(
                format!("there is no column {}{}", quoted(column), did_you_mean(column, names())).into()
            );
        }
    }
    let counts_rus = views.iter().flat_map(|view| &view.columns).any(|column| column.role == Role::RuCount);
    if options.ru_per == Some(RuPer::Count) && !counts_rus {
        return Err(Problem::asking(Setting::Columns, "no column is known to hold the number of RUs".into()));
    }
    if options.area.is_some() && views.is_empty() {
        return Err("an area keeps rows of tables and features of maps, and a scenario has neither".into());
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

    pub fn shown_columns(&self) -> impl Iterator<Item = usize> {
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
            part: table.part.clone().or(table.member.clone()),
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
        let uncalculated =
            roles.used().find_map(|column| Some((column, table.columns[column].uncalculated?)));
        if let Some((column, line)) = uncalculated
            && let Some(row) = table.rows().find(|row| row.line() == line)
        {
            let formula = quoted(row.cell(column).map_or("", |cell| cell.text));
            let mend = "open the workbook in a spreadsheet, recalculate all of it, and save it";
            return Err(
                row.cell_problem(column, format!("the formula {formula} was never calculated; {mend}"))
            );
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
            && hints_at_links(table, roles);
        if !self.is_readable() || half {
            let message = format!(
                "{}: line {}: the columns do not say what the rows are. Links need `from` and `to`, and nodes \
                 need `id`, or `lat` and `lon`. A matrix needs the same names along its top and down its left. {unused}",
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
