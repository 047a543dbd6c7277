//! A matrix of distances, with the same names along its top and down its side. Each cell that is neither
//! empty nor 0 is a link.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::super::columns::Roles;
use super::super::super::notes::{Fallible, Tally, quoted};
use super::super::super::number::{self, Marks, Unit, folded};
use super::super::super::options::{Holds, LengthUnit, Role};
use super::super::super::report::Problem;
use super::super::super::table::{Cell, Origin, Table};
use super::super::contents::Context;
use super::record::{Field, HEAD_ROWS, Record, Stored, is_number};

pub(super) struct Matrix {
    /// The line before its first row.
    header_line: usize,
    /// The column of the rows' names. With none, rows and columns are numbered.
    side: Option<usize>,
    /// The node of each column.
    names: FxHashMap<usize, String>,
    /// The corner's text and the titles above, which may say what the numbers are.
    captions: Vec<String>,
}

fn is_no_link(text: &str) -> bool {
    number::is_blank(text)
        || ["x", "inf", "infinity", "∞"].contains(&text.to_lowercase().as_str())
        || number::parse(text, Marks::Small).is_ok_and(|value| value == 0.0 || value == -1.0)
}

fn is_entry(field: &Field) -> bool {
    field.stored != Stored::Text || is_no_link(&field.text) || is_number(number::split_unit(&field.text).0)
}

impl Matrix {
    /// The matrix that starts among these first rows of a sheet.
    pub fn find(head: &[Record]) -> Option<Self> {
        (0..head.len().min(6)).find_map(|at| Self::under(head, at)).or_else(|| Self::unnamed(head))
    }

    fn under(head: &[Record], at: usize) -> Option<Self> {
        let (top, rows) = head[at..].split_first()?;
        let side = rows.iter().map(|row| row.fields[0].column).take(2).min()?;
        // R leaves out the corner, so its names stand one column to the left.
        let shift = usize::from(
            rows.iter().all(|row| row.width == top.width + 1) && top.get(side) == rows[0].get(side),
        );
        let (corner, names): (Vec<&Field>, Vec<&Field>) =
            top.fields.iter().partition(|field| field.column + shift <= side);
        let known: FxHashSet<String> = names.iter().map(|field| field.text.to_lowercase()).collect();
        let rows = &rows[..rows.len().min(names.len() + 1)];
        let mut seen = FxHashSet::default();
        let named = rows
            .iter()
            .filter_map(|row| row.get(side))
            .filter(|name| known.contains(&name.to_lowercase()) && seen.insert(*name));
        let body = || rows.iter().flat_map(|row| &row.fields).filter(|field| field.column > side);
        // A triangle may leave out its first row and its last column.
        let is_matrix = named.count() >= 2.max(rows.len().saturating_sub(1))
            && known.len() == names.len()
            && corner.iter().all(|field| !is_number(&field.text))
            && 2 * body().filter(|field| is_entry(field)).count() > body().count();
        let titles = head[..at].iter().flat_map(|row| &row.fields);
        is_matrix.then(|| Self {
            header_line: top.line,
            side: Some(side),
            names: names.iter().map(|field| (field.column + shift, field.text.to_string())).collect(),
            captions: corner.into_iter().chain(titles).map(|field| field.text.to_string()).collect(),
        })
    }

    /// A square of numbers that is symmetric about a diagonal of zeros.
    fn unnamed(head: &[Record]) -> Option<Self> {
        let width = head.first()?.width;
        let is_square = width >= 3 && (head.len() == width || head.len() < width && head.len() >= HEAD_ROWS);
        let is_mirrored = |(at, row): (usize, &Record)| {
            row.get(at).is_some_and(is_no_link)
                && head.iter().enumerate().all(|(other, them)| row.get(other) == them.get(at))
        };
        (is_square && head.iter().enumerate().all(is_mirrored)).then(|| Self {
            header_line: 0,
            side: None,
            names: (0..width).map(|column| (column, (column + 1).to_string())).collect(),
            captions: Vec::new(),
        })
    }

    /// What the numbers are, as the heading of a column: distances, unless a caption says otherwise.
    fn heading(&self, title: &str, context: &Context) -> String {
        let sheet = title.strip_prefix(context.file).unwrap_or_default();
        let captions = self.captions.iter().map(String::as_str).chain([sheet, context.file]);
        let words = || {
            captions
                .clone()
                .flat_map(|text| text.split(|letter: char| !letter.is_alphabetic() && letter != '/'))
        };
        let role = |heading: &str| {
            Roles::of_headings(&[heading], 0, Holds::Links, "", &Default::default()).role_of(0)
        };
        let is_measure = |word: &&str| matches!(role(word), Role::Length | Role::Rate | Role::Delay);
        let is_length_unit = |word: &&str| LengthUnit::spelt(&folded(word)).is_some();
        // A file's name may have any word in it, so it is trusted for a unit of length alone.
        let said = self.captions.iter().map(String::as_str).chain([sheet]);
        let said: Vec<&str> = said
            .flat_map(|text| text.split([' ', '_', '(', ')', '[', ']', ',', '`']))
            .filter(is_measure)
            .collect();
        let whole = said.join(" ");
        match words().find(is_length_unit) {
            _ if said.len() > 1 && is_measure(&&*whole)
                || said.first().is_some_and(|word| role(word) != Role::Length) =>
            {
                whole
            }
            Some(unit) => format!("distance ({unit})"),
            None => "distance".into(),
        }
    }

    pub fn read<'a>(
        mut self,
        records: impl Iterator<Item = Fallible<Record<'a>>>,
        origin: Origin,
        title: &str,
        context: &mut Context,
    ) -> Fallible<Table> {
        let (mut links, mut nodes, mut passed) = (Vec::new(), Vec::new(), Tally::default());
        let mut seen = FxHashMap::default();
        let records =
            records.filter(|record| record.as_ref().map_or(true, |row| row.line > self.header_line));
        let records: Vec<Record> = records.collect::<Fallible<_>>()?;
        let sides = records.iter().filter_map(|record| record.get(self.side?));
        let sides: FxHashMap<String, &str> = sides.map(|name| (name.to_lowercase(), name)).collect();
        let mut remarks = Vec::new();
        for (column, name) in &mut self.names {
            match sides.get(&name.to_lowercase()) {
                Some(own) => *name = (*own).into(),
                None => remarks.push(*column),
            }
        }
        for record in &records {
            let from = self
                .side
                .map_or(Some((nodes.len() + 1).to_string()), |side| record.get(side).map(Into::into));
            // A column of words under a name that no row has holds remarks.
            let is_remark = |field: &Field| remarks.contains(&field.column) && !is_entry(field);
            let entries =
                || record.fields.iter().filter(|field| Some(field.column) > self.side && !is_remark(field));
            let is_named = |from: &String| self.names.values().any(|name| name == from);
            let is_row = |from: &String| {
                is_named(from) || entries().next().is_some() && !folded(from).starts_with("total")
            };
            let Some(from) = from.filter(is_row) else {
                passed.add(|| format!("line {}", record.line));
                continue;
            };
            for field in entries().filter(|field| field.stored == Stored::Formula || !is_no_link(&field.text))
            {
                let unnamed = || {
                    Problem::at_line(
                        record.line,
                        format!("{} stands under no name of the matrix", quoted(&field.text)),
                    )
                };
                let to = self.names.get(&field.column).ok_or_else(unnamed)?;
                let mirrored = seen.get(&(to.clone(), from.clone())) == Some(&field.text);
                if from != *to && !mirrored && !folded(to).starts_with("total") {
                    seen.insert((from.clone(), to.clone()), field.text.clone());
                    links.push((record.line, from.clone(), to, field.clone()));
                }
            }
            nodes.push(from);
        }

        let is_adjacency =
            links.iter().all(|(.., field)| number::parse(&field.text, Marks::Small) == Ok(1.0));
        let mut table = Table::new(Holds::Links, origin);
        table.header_line = self.header_line;
        table.is_matrix = true;
        let heading = if is_adjacency { "linked".into() } else { self.heading(title, context) };
        for (line, from, to, field) in &links {
            table.put("from", from);
            table.put("to", to);
            table.put_cell(&heading, Cell { text: &field.text, is_number: field.stored == Stored::Number });
            if field.stored == Stored::Formula {
                table.columns[2].uncalculated.get_or_insert(*line);
            }
            table.end_row(*line)?;
        }

        let linked: FxHashSet<&String> = links.iter().flat_map(|(_, from, to, _)| [from, *to]).collect();
        let mut alone = Tally::default();
        nodes.iter().filter(|node| !linked.contains(node)).for_each(|node| alone.add(|| quoted(node)));
        context
            .notes
            .tell(format!("{title}: It is a matrix. Each cell that is neither empty nor 0 is a link."));
        let is_full = linked.len() > 3 && links.len() >= linked.len() * (linked.len() - 1) / 2;
        let full = "The matrix links every pair. If it holds the lengths of routes, empty the cells that are no link.";
        let alone = alone.sentence("Left out {} to which the matrix gives no link", "node");
        let passed = passed.sentence("Skipped {} of sums or remarks", "row");
        for text in [is_full.then(|| full.into()), alone, passed].into_iter().flatten() {
            context.notes.warn(format!("{title}: {text}"));
        }
        Ok(table)
    }
}
