//! Works out what each column of a table holds, from its heading and the user's choices.

use rustc_hash::FxHashSet;

use super::super::geo::wkt;
use super::super::notes::{Fallible, quoted};
use super::super::number::{folded, is_blank};
use super::super::options::{Holds, Options, Role};
use super::super::report::{Problem, Setting};
use super::super::table::{Row, Table, letters};
use super::{angles, names, words};

/// A column with more different words than this holds no kinds.
const MOST_KIND_WORDS: usize = 20;
/// A column of geometry is known by any of its first cells, since some rows have none.
const ROWS_SAMPLED: usize = 50;

#[derive(Clone, Debug, Default)]
pub(crate) struct Roles {
    /// The columns that have a role, the preferred ones first.
    roles: Vec<(usize, Role)>,
    /// An angle's column, and that of one of its parts.
    angle_parts: Vec<[usize; 2]>,
    /// The kinds are headed as our own exports head them, so each row means just what it says.
    pub is_ours: bool,
}

impl Roles {
    /// By the headings alone, for a table of this title. `first` is the leftmost column's number.
    pub fn of_headings(
        headings: &[&str],
        first: usize,
        holds: Holds,
        title: &str,
        options: &Options,
    ) -> Self {
        let names: Vec<String> = headings.iter().map(|heading| folded(heading)).collect();
        let mut roles = match holds {
            Holds::Nodes => names::node_roles(&names),
            Holds::Links => names::link_roles(&names, headings),
        };
        for choice in &options.columns {
            if choice.table.as_ref().is_some_and(|table| table != title) || !choice.role.suits(holds) {
                continue;
            }
            if let Some(column) = find_column(headings, first, &choice.column) {
                let sole = !matches!(
                    choice.role,
                    Role::Ignore | Role::Name | Role::Minutes | Role::Seconds | Role::Hemisphere
                );
                roles.retain(|&(other, role)| other != column && !(sole && role == choice.role));
                roles.insert(0, (column, choice.role));
            }
        }
        Self {
            roles: roles.into_iter().map(|(column, role)| (first + column, role)).collect(),
            ..Self::default()
        }
    }

    pub fn of_table(table: &Table, options: &Options) -> Self {
        let headings = table.headings();
        let mut roles = Self::of_headings(&headings, 0, table.holds, &table.title(), options);
        let chosen = |column| {
            options.columns.iter().any(|choice| find_column(&headings, 0, &choice.column) == Some(column))
        };

        let shape = (0..headings.len()).find(|&column| {
            let cells = table.rows().take(ROWS_SAMPLED).filter_map(|row| row.cell(column));
            let mut texts = cells.map(|cell| cell.text).chain([&*table.columns[column].sample]);
            roles.may_be_geometry(column) && texts.any(|text| wkt::is_line(text).is_some())
        });
        if let Some(column) = shape.filter(|column| !chosen(*column) && !roles.has(Role::Geometry)) {
            roles.roles.retain(|(other, _)| *other != column);
            roles.roles.push((column, Role::Geometry));
        }
        if table.conventions.open_fibre {
            let network = headings.iter().position(|heading| *heading == "network");
            let network = network.filter(|column| roles.is_open(*column));
            roles.roles.extend(network.map(|at| (at, Role::Network)));
        }
        roles.is_ours = roles.of(Role::Kind).is_some_and(|column| headings[column] == "kind");
        roles.roles.retain(|&(column, role)| chosen(column) || bears_out(table, column, role));
        // Beside real places, x and y only repeat them, except in the tables that we export.
        let is_placed = [Role::Lat, Role::Geometry]
            .iter()
            .any(|role| roles.all(*role).any(|at| table.columns[at].filled > 0));
        if is_placed && !roles.is_ours {
            roles.roles.retain(|&(column, role)| !matches!(role, Role::X | Role::Y) || chosen(column));
        }
        roles.choose_names(table, chosen);
        angles::find_parts(table, &mut roles.roles);
        roles.angle_parts = angles::owners(table, &roles.roles);
        for role in [Role::Length, Role::Rate, Role::Delay] {
            let full = |column: &usize| table.columns[*column].filled >= table.row_count();
            if let Some(enough) = roles.of(role).filter(full) {
                roles.roles.retain(|&(column, other)| other != role || column == enough);
            }
        }
        roles
    }

    fn choose_names(&mut self, table: &Table, chosen: impl Fn(usize) -> bool) {
        let serial = self.of(Role::Id).is_some_and(|id| {
            let is_serial =
                |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || b"n:-".contains(&byte));
            table.rows().filter_map(|row| row.cell(id)).all(|cell| is_serial(cell.text))
        });
        let (has_id, has_label, is_ours) = (self.has(Role::Id), self.has(Role::Label), self.is_ours);
        let usable = |(column, role): &&mut (usize, Role)| {
            *role == Role::Name && table.columns[*column].filled > 0 && !chosen(*column)
        };
        if let Some((column, role)) = self.roles.iter_mut().find(usable).filter(|_| !has_label) {
            let is_label = table.columns[*column].name.eq_ignore_ascii_case("label");
            if !has_id {
                *role = Role::Id;
            } else if table.conventions.open_fibre
                || table.conventions.labelled && (is_label || serial && !is_ours)
            {
                *role = Role::Label;
            }
        }
    }

    /// Makes this column the ids. The one that was stays as a name.
    pub fn take_as_id(&mut self, column: usize) {
        self.roles.retain(|(other, _)| *other != column);
        self.roles.iter_mut().filter(|(_, role)| *role == Role::Id).for_each(|(_, role)| *role = Role::Name);
        self.roles.insert(0, (column, Role::Id));
    }

    pub fn set(&mut self, column: usize, role: Role) {
        self.roles.retain(|(other, _)| *other != column);
        self.roles.push((column, role));
    }

    /// Whether neither its heading nor the user has said what the column holds.
    pub fn is_open(&self, column: usize) -> bool {
        self.roles.iter().all(|(other, _)| *other != column)
    }

    /// The columns of an angle's minutes, seconds and hemisphere, in that order.
    pub fn parts_of(&self, angle: usize) -> impl Iterator<Item = (usize, Role)> {
        let parts = self.angle_parts.iter().filter(move |[main, _]| *main == angle);
        parts.map(|[_, part]| (*part, self.role_of(*part)))
    }

    pub fn all(&self, role: Role) -> impl Iterator<Item = usize> {
        self.roles.iter().filter(move |(_, other)| *other == role).map(|(column, _)| *column)
    }

    pub fn of(&self, role: Role) -> Option<usize> {
        self.all(role).next()
    }

    pub fn has(&self, role: Role) -> bool {
        self.of(role).is_some()
    }

    pub fn role_of(&self, column: usize) -> Role {
        self.roles.iter().find(|(other, _)| *other == column).map_or(Role::Ignore, |(_, role)| *role)
    }

    /// A name may look like well-known text, and is a name all the same.
    pub fn may_be_geometry(&self, column: usize) -> bool {
        matches!(self.role_of(column), Role::Ignore | Role::LatLon | Role::Geometry)
    }

    pub fn used(&self) -> impl Iterator<Item = usize> {
        self.roles.iter().filter(|(_, role)| *role != Role::Ignore).map(|(column, _)| *column)
    }

    pub fn text<'a>(&self, row: Row<'a>, role: Role) -> Option<&'a str> {
        self.all(role).find_map(|column| row.cell(column)).map(|cell| cell.text)
    }

    /// The row's well-known text and its column, unless the cell says that there is none.
    pub fn geometry<'a>(&self, row: Row<'a>) -> Option<(usize, &'a str)> {
        let column = self.of(Role::Geometry)?;
        let text = row.cell(column)?.text;
        let is_empty = text.rsplit(' ').next().is_some_and(|word| word.eq_ignore_ascii_case("EMPTY"));
        (!is_empty && !is_blank(text)).then_some((column, text))
    }

    /// Whether these columns are enough to say where each link runs.
    pub fn place_links(&self) -> bool {
        let has_all = |roles: &[Role]| roles.iter().all(|role| self.has(*role));
        has_all(&[Role::From, Role::To]) || has_all(&[Role::FromLat, Role::FromLon, Role::ToLat, Role::ToLon])
    }

    pub fn place_nodes(&self) -> bool {
        self.has(Role::Lat) && self.has(Role::Lon)
            || self.has(Role::X) && self.has(Role::Y)
            || self.has(Role::LatLon)
    }

    /// Stops at a heading that is one slip away from a column that the table lacks: its values would
    /// otherwise give way to defaults.
    pub fn check_spelling(&self, table: &Table, header_place: &str) -> Fallible {
        for (column, about) in table.columns.iter().enumerate() {
            if !self.is_open(column) || about.filled == 0 {
                continue;
            }
            let word = about.name.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default();
            let meant = names::OFTEN_MISTYPED.iter().find(|(name, role)| {
                let is_end = matches!(role, Role::From | Role::To) && table.holds == Holds::Nodes;
                (role.suits(table.holds) || is_end)
                    && !self.has(*role)
                    && strsim::osa_distance(&word.to_lowercase(), name) == 1
            });
            if let Some((name, _)) = meant {
                let message = format!("{header_place}: {}: did you mean `{name}`?", quoted(&about.name));
                return Err(Problem::asking(Setting::Columns, message));
            }
        }
        Ok(())
    }
}

/// Whether the cells bear out a heading that might mean something else, as `type` and `zone` might.
fn bears_out(table: &Table, column: usize, role: Role) -> bool {
    let heading = folded(&table.columns[column].name);
    let mut texts = table.texts(column).filter(|text| !is_blank(text));
    match role {
        Role::Kind if !heading.ends_with("kind") => {
            texts.clone().any(|text| words::kind(text).is_some())
                || texts.collect::<FxHashSet<_>>().len() <= MOST_KIND_WORDS
        }
        Role::Medium if heading != "medium" => texts.any(|text| words::medium(text).is_some()),
        // A column that only says whether a link lies in a duct names none.
        Role::Risks if heading == "duct" => {
            texts.any(|text| !["yes", "no", "y", "n", "true", "false"].contains(&folded(text).as_str()))
        }
        Role::RuCount => texts.all(|text| text.trim_end_matches(".0").parse::<u8>().is_ok()),
        _ => true,
    }
}

/// Whether a table read as nodes has an unused column that only links have.
pub(crate) fn hints_at_links(table: &Table, roles: &Roles) -> bool {
    let headings = table.headings();
    let as_links = Roles::of_headings(&headings, 0, Holds::Links, "", &Options::default());
    !as_links.place_links() && as_links.all(Role::Length).any(|column| roles.is_open(column))
}

/// The column with this heading, or else with this letter.
pub(crate) fn find_column(headings: &[&str], first: usize, wanted: &str) -> Option<usize> {
    let exact = headings.iter().position(|heading| *heading == wanted);
    let by_name = || headings.iter().position(|heading| heading.to_lowercase() == wanted.to_lowercase());
    exact.or_else(by_name).or_else(|| (0..headings.len()).find(|column| letters(first + column) == wanted))
}
