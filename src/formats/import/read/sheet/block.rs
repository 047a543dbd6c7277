//! Sorts the rows beneath a header into nodes and links.

use super::super::super::columns::{self, Roles};
use super::super::super::geo::wkt;
use super::super::super::notes::Fallible;
use super::super::super::number::{self, folded};
use super::super::super::options::Role;
use super::super::super::report::Problem;
use super::super::super::table::{Cell, Origin, Table};
use super::super::open_fibre;
use super::header::Header;
use super::record::{Field, Record, Stored};

/// The tables that fill beneath one header.
pub(super) struct Block {
    pub header: Header,
    nodes: Table,
    links: Table,
}

impl Block {
    pub fn new(header: Header, origin: Origin, line: usize) -> Self {
        let [mut nodes, mut links] = Table::pair(origin);
        for table in [&mut nodes, &mut links] {
            table.header_line = line;
            let blanks = std::iter::repeat_n("", header.columns.start);
            for heading in blanks.chain(header.headings.iter().map(String::as_str)) {
                table.add_column(heading);
            }
            if let Some(sheet) = header.open_fibre {
                table.conventions = open_fibre::CONVENTIONS;
                table.wanted = sheet == open_fibre::Sheet::Main;
            }
        }
        Self { header, nodes, links }
    }

    pub fn holds_links(&self) -> bool {
        self.header.links.place_links()
    }

    /// Such a row is a node, whatever its names look like.
    pub fn gives_a_kind(&self, record: &Record) -> bool {
        self.header.nodes.of(Role::Kind).and_then(|column| columns::kind(record.get(column)?)).is_some()
    }

    pub fn row_count(&self) -> usize {
        self.nodes.row_count() + self.links.row_count()
    }

    /// Whether a row that opens with "Total" is a sum, and no node or link of that name.
    pub fn is_sum(&self, record: &Record) -> bool {
        let Header { nodes, links, .. } = &self.header;
        let words = ["total", "totals", "sum", "subtotal", "grandtotal", "summe", "gesamt", "average"];
        let opening =
            record.fields.first().and_then(|field| field.text.split(' ').next()).unwrap_or_default();
        if opening.len() > 11 || !words.contains(&folded(opening).as_str()) {
            return false;
        }
        // The other end may well be a number, so only its absence tells a sum from a link.
        match links.of(Role::To).filter(|_| links.of(Role::From) == Some(record.fields[0].column)) {
            Some(to) => record.get(to).is_none(),
            None => {
                record
                    .texts()
                    .skip(1)
                    .all(|text| text.starts_with('=') || !number::split_unit(text).0.is_empty())
                    && nodes.of(Role::Kind).is_none_or(|kind| record.get(kind).is_none())
            }
        }
    }

    pub fn add(&mut self, record: &Record) -> Fallible {
        let Header { nodes, links, columns, open_fibre, .. } = &self.header;
        let own = record.fields.iter().filter(|field| columns.contains(&field.column));
        let unflattened = |field: &Field| {
            let heading = open_fibre.and(self.header.headings.get(field.column - columns.start))?;
            open_fibre::flattened_geometry(heading, &field.text)
        };
        let own: Vec<Field> = own
            .map(|field| Field {
                text: unflattened(field).map_or((*field.text).into(), Into::into),
                ..*field
            })
            .collect();
        let fields = || own.iter();
        // The standard's templates explain each column in rows that are marked so.
        if fields().next().is_none_or(|first| open_fibre.is_some() && first.text.starts_with('#')) {
            return Ok(());
        }
        let filled = |roles: &Roles, role| roles.all(role).any(|column| record.get(column).is_some());
        let is_free =
            |field: &&Field| nodes.may_be_geometry(field.column) && links.may_be_geometry(field.column);
        let shape = fields().filter(is_free).find_map(|field| wkt::is_line(&field.text));
        let hangs =
            links.of(Role::From).is_some_and(|from| matches!(nodes.role_of(from), Role::Id | Role::Name));
        let describes_nodes = nodes.has(Role::Kind) || nodes.place_nodes() || shape == Some(false);
        let (is_node, is_link) = if !links.place_links() {
            (shape != Some(true), shape == Some(true))
        } else if hangs {
            (describes_nodes || !filled(links, Role::To), filled(links, Role::To))
        } else {
            let ends =
                [Role::From, Role::To, Role::FromLat, Role::Length].iter().any(|role| filled(links, *role));
            let is_node = !ends && shape != Some(true) && describes_nodes;
            (is_node, !is_node)
        };
        for (table, _) in
            [(&mut self.nodes, is_node), (&mut self.links, is_link)].into_iter().filter(|it| it.1)
        {
            for field in fields() {
                table.put_at(
                    field.column,
                    Cell { text: &field.text, is_number: field.stored == Stored::Number },
                );
                if field.stored == Stored::Formula {
                    table.columns[field.column].uncalculated.get_or_insert(record.line);
                }
            }
            table.end_row(record.line)?;
        }
        Ok(())
    }

    pub fn into_tables(self) -> impl Iterator<Item = Table> {
        [self.nodes, self.links].into_iter().filter(|table| table.row_count() > 0)
    }
}

pub(super) fn too_many_cells(record: &Record, headings: usize, separator: u8) -> Problem {
    let mend = match separator {
        b',' => "a decimal comma or a name with a comma needs quotes round it",
        _ => "give each column a heading",
    };
    Problem::at_line(
        record.line,
        format!("the row has {} cells, but the header has {headings}; {mend}", record.width),
    )
}
