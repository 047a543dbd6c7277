//! Tables in aligned columns.

use unicode_width::UnicodeWidthStr;

use super::output::safe;

pub(super) struct Table {
    to_the_right: Vec<bool>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A heading that starts with `>` marks a column of figures, which is aligned to the right.
    pub fn new(headings: &[&str]) -> Self {
        Self {
            to_the_right: headings.iter().map(|heading| heading.starts_with('>')).collect(),
            rows: vec![headings.iter().map(|heading| safe(heading.trim_start_matches('>'))).collect()],
        }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        self.rows.push(cells.into_iter().map(|cell| safe(cell.as_ref())).collect());
    }

    pub fn lines(&self) -> Vec<String> {
        // One very long name must not pad every other row to its own length.
        const WIDEST: usize = 60;
        let width = |column| {
            let cells = self.rows.iter().filter_map(|row| row.get(column));
            cells.map(|cell: &String| cell.width().min(WIDEST)).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..self.to_the_right.len()).map(width).collect();
        let line = |row: &Vec<String>| {
            let cells = row.iter().zip(&widths).zip(&self.to_the_right).map(|((cell, width), &right)| {
                let padding = " ".repeat(width.saturating_sub(cell.width()));
                if right { padding + cell } else { cell.clone() + &padding }
            });
            cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
        };
        self.rows.iter().map(line).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Table;

    #[test]
    fn columns_line_up_under_wide_letters_and_escapes() {
        let mut table = Table::new(&["Pool", ">PU"]);
        table.row(["東京都", "5"]);
        table.row(["a\nb", "120"]);
        assert_eq!(table.lines(), ["Pool     PU", "東京都    5", "a\\nb    120"]);
    }
}
