//! The tables that the features of a GIS layer fill: a point is a node, and a line is a link.

use std::rc::Rc;

use super::super::geo::Crs;
use super::super::geo::wkt::Shapes;
use super::super::notes::{Fallible, Notes, Tally};
use super::super::table::{Cell, Origin, Table};

/// An attribute's text, and whether the file stores it as a number.
pub(super) type Value = (String, bool);

pub(super) struct Layer {
    tables: [Table; 2],
    /// So a feature with no geometry is a node with no place.
    holds_points: bool,
    passed: Tally,
}

impl Layer {
    pub fn new(crs: Option<Rc<Crs>>, holds_points: bool) -> Self {
        let mut tables = Table::pair(Origin::Layer);
        tables.iter_mut().for_each(|table| table.crs.clone_from(&crs));
        Self { tables, holds_points, passed: Tally::default() }
    }

    pub fn add(&mut self, number: usize, shapes: &Shapes, names: &[String], values: &[Value]) -> Fallible {
        let [nodes, links] = &mut self.tables;
        let (table, texts) = match shapes.line_text() {
            Some(text) => (links, vec![text]),
            None if !shapes.points.is_empty() => (nodes, shapes.point_texts().collect()),
            None if self.holds_points => (nodes, vec![String::new()]),
            None => {
                self.passed.add(|| number.to_string());
                return Ok(());
            }
        };
        for text in texts {
            table.put("geometry", &text);
            for (name, (text, is_number)) in names.iter().zip(values) {
                table.put_cell(name, Cell { text, is_number: *is_number });
            }
            table.end_row(number)?;
        }
        Ok(())
    }

    pub fn finish(self, title: &str, notes: &mut Notes) -> [Table; 2] {
        let passed =
            self.passed.sentence("Passed over {} with neither a point nor a straight-sided line", "feature");
        passed.into_iter().for_each(|text| notes.warn(format!("{title}: {text}")));
        self.tables
    }
}
