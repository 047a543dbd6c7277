//! Writing CSV that a spreadsheet opens safely: a name such as `=1+1` stays text.

use std::borrow::Cow;

/// One cell. Make it with `.into()` from a string, a number or an `Option` of either.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Text(String),
    Number(f64),
    Empty,
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A table as CSV text. It opens with a byte-order mark only if it is not all ASCII, since Excel
/// takes an unmarked file for the local code page.
pub(crate) fn write<Row: IntoIterator<Item = Cell>>(
    header: &[&str],
    rows: impl IntoIterator<Item = Row>,
) -> String {
    let mut text = line(header.iter().map(|name| Cell::from(*name)));
    text.extend(rows.into_iter().map(line));
    if !text.is_ascii() {
        text.insert(0, '\u{FEFF}');
    }
    text
}

fn line(cells: impl IntoIterator<Item = Cell>) -> String {
    let written = |cell| match cell {
        Cell::Text(text) => quoted(&guarded(&text)),
        Cell::Number(number) if number.is_finite() => number.to_string(),
        Cell::Number(_) | Cell::Empty => String::new(),
    };
    cells.into_iter().map(written).collect::<Vec<_>>().join(",") + "\n"
}

/// Other separators are quoted too: a spreadsheet that splits on them would find a formula behind one.
fn quoted(text: &str) -> String {
    if text.contains([',', ';', '\t', '|', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}

/// Whether text would run as a formula, or lose its outer spaces when read back.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || text.trim() != text
}

fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

/// The text behind the apostrophe that [`write`] puts before it, if this cell has one.
pub(crate) fn unguarded(cell: &str) -> Option<&str> {
    cell.strip_prefix('\'').filter(|text| needs_guard(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_stay_text_and_numbers_stay_numbers() {
        let row = ["=1+1".into(), (-2.5).into(), "a,\"b\"".into(), None::<f64>.into(), "x;@y".into()];
        assert_eq!(write(&["id"], [row]), "id\n'=1+1,-2.5,\"a,\"\"b\"\"\",,\"x;@y\"\n");
    }

    #[test]
    fn a_guard_comes_off_again() {
        for name in ["=1+1", "'=1", "''-x", " padded ", "'t Zand", "plain"] {
            let cell = guarded(name);
            assert_eq!(unguarded(&cell).unwrap_or(&cell), name);
        }
    }
}
