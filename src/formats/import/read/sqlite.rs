//! Reads whole tables from an SQLite file, by its published format. SQLite itself is C, which the page
//! cannot link.

use std::cell::Cell;

pub(super) const SIGNATURE: &[u8] = b"SQLite format 3\0";
const FILE_HEADER: usize = 100;
const INTERIOR_PAGE: u8 = 5;
const LEAF_PAGE: u8 = 13;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Value {
    #[default]
    Null,
    Number(String),
    Text(String),
    Blob(Vec<u8>),
}

impl Value {
    pub fn text(&self) -> &str {
        match self {
            Self::Number(text) | Self::Text(text) => text,
            Self::Null | Self::Blob(_) => "",
        }
    }
}

#[derive(Default)]
pub(super) struct Rows {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Value>>,
}

impl Rows {
    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|own| own.eq_ignore_ascii_case(name))
    }

    pub fn text<'a>(&self, row: &'a [Value], column: &str) -> &'a str {
        self.column(column).and_then(|at| row.get(at)).map_or("", Value::text)
    }

    /// The first row with this text in this column.
    pub fn find(&self, column: &str, text: &str) -> Option<&[Value]> {
        self.rows.iter().map(Vec::as_slice).find(|row| self.text(row, column).eq_ignore_ascii_case(text))
    }
}

/// Each method gives `None` where the file is damaged.
pub(super) struct Database<'a> {
    bytes: &'a [u8],
    page_size: usize,
    /// A page less the bytes that are reserved at its end.
    usable: usize,
    schema: Vec<Vec<Value>>,
    /// How many more bytes may be read. Sound tables share no pages, so this ends any circle among them.
    allowance: Cell<usize>,
}

fn big_endian(bytes: &[u8], at: usize, width: usize) -> Option<u64> {
    Some(bytes.get(at..)?.get(..width)?.iter().fold(0, |sum, byte| sum << 8 | u64::from(*byte)))
}

fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut value = 0;
    for _ in 0..8 {
        let byte = *bytes.split_off_first()?;
        value = value << 7 | u64::from(byte & 0x7F);
        if byte < 0x80 {
            return Some(value);
        }
    }
    Some(value << 8 | u64::from(*bytes.split_off_first()?))
}

impl<'a> Database<'a> {
    pub fn open(bytes: &'a [u8]) -> Option<Self> {
        let page_size = match big_endian(bytes, 16, 2)? as usize {
            1 => 1 << 16,
            size => size,
        };
        let usable = page_size.checked_sub((*bytes.get(20)?).into()).filter(|usable| *usable >= 480)?;
        let is_utf8 = big_endian(bytes, 56, 4)? == 1;
        let mut database =
            Self { bytes, page_size, usable, schema: Vec::new(), allowance: (3 * bytes.len()).into() };
        database.schema = database.scan(1)?.into_iter().map(|(_, row)| row).collect();
        is_utf8.then_some(database)
    }

    /// The schema's row for a table: its type, name, table's name, first page and SQL. A view has no pages.
    fn entry(&self, name: &str) -> Option<(u64, &str)> {
        self.schema.iter().find_map(|row| match &row[..] {
            [kind, own, _, page, sql] if kind.text() == "table" && own.text().eq_ignore_ascii_case(name) => {
                Some((page.text().parse().ok().filter(|page| *page > 0)?, sql.text()))
            }
            _ => None,
        })
    }

    pub fn has_table(&self, name: &str) -> bool {
        self.entry(name).is_some()
    }

    pub fn table(&self, name: &str) -> Option<Rows> {
        let (page, sql) = self.entry(name)?;
        let (columns, key) = columns(sql)?;
        let rows = self.scan(page)?.into_iter().map(|(id, mut row)| {
            // An integer primary key is the row's own number, and is stored only as that.
            if let Some(slot @ Value::Null) = key.and_then(|key| row.get_mut(key)) {
                *slot = Value::Number(id.to_string());
            }
            row
        });
        Some(Rows { columns, rows: rows.collect() })
    }

    fn spend(&self, bytes: usize) -> Option<()> {
        self.allowance.set(self.allowance.get().checked_sub(bytes)?);
        Some(())
    }

    fn page(&self, number: u64) -> Option<&'a [u8]> {
        self.spend(self.page_size)?;
        let start = usize::try_from(number.checked_sub(1)?).ok()?.checked_mul(self.page_size)?;
        self.bytes.get(start..)?.get(..self.usable)
    }

    /// The rows of the tree under this page, in order, each with its number.
    fn scan(&self, root: u64) -> Option<Vec<(i64, Vec<Value>)>> {
        let (mut rows, mut pending) = (Vec::new(), vec![root]);
        while let Some(number) = pending.pop() {
            let (page, start) = (self.page(number)?, if number == 1 { FILE_HEADER } else { 0 });
            let count = big_endian(page, start + 3, 2)? as usize;
            let cell =
                |first: usize, index| page.get(big_endian(page, start + first + 2 * index, 2)? as usize..);
            match page[start] {
                INTERIOR_PAGE => {
                    pending.push(big_endian(page, start + 8, 4)?);
                    for index in (0..count).rev() {
                        pending.push(big_endian(cell(12, index)?, 0, 4)?);
                    }
                }
                LEAF_PAGE => {
                    for index in 0..count {
                        let mut cell = cell(8, index)?;
                        let (size, id) = (varint(&mut cell)?.try_into().ok()?, varint(&mut cell)? as i64);
                        rows.push((id, record(&self.payload(cell, size)?)?));
                    }
                }
                _ => return None,
            }
        }
        Some(rows)
    }

    /// A row's bytes, of which those that do not fit its page go on in a chain of others.
    fn payload(&self, cell: &[u8], size: usize) -> Option<Vec<u8>> {
        let (most, least) = (self.usable - 35, (self.usable - 12) * 32 / 255 - 23);
        let spilling = || Some(least + (size - least) % (self.usable - 4)).filter(|local| *local <= most);
        let local = if size <= most { size } else { spilling().unwrap_or(least) };
        self.spend(local.max(1))?;
        let (mut payload, mut link) = (cell.get(..local)?.to_vec(), cell.get(local..)?);
        while payload.len() < size {
            link = self.page(big_endian(link, 0, 4)?)?;
            payload.extend(link[4..].iter().take(size - payload.len()));
        }
        Some(payload)
    }
}

fn record(payload: &[u8]) -> Option<Vec<Value>> {
    let mut header = payload;
    let header_size = usize::try_from(varint(&mut header)?).ok()?;
    let mut body = payload.get(header_size..)?;
    let (mut types, mut values) = (header.get(..header.len().checked_sub(body.len())?)?, Vec::new());
    while !types.is_empty() {
        let code = usize::try_from(varint(&mut types)?).ok()?;
        let width =
            [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0].get(code).copied().unwrap_or_else(|| (code - 12) / 2);
        let bytes = body.split_off(..width)?;
        values.push(match code {
            0 | 10 | 11 => Value::Null,
            1..=6 => {
                let unused = 64 - 8 * width;
                Value::Number(((big_endian(bytes, 0, width)? << unused) as i64 >> unused).to_string())
            }
            7 => Value::Number(f64::from_bits(big_endian(bytes, 0, 8)?).to_string()),
            8 | 9 => Value::Number((code - 8).to_string()),
            _ if code % 2 == 0 => Value::Blob(bytes.to_vec()),
            _ => Value::Text(String::from_utf8_lossy(bytes).into_owned()),
        });
    }
    Some(values)
}

/// The names in a `CREATE TABLE`, and which of them is an integer primary key.
fn columns(sql: &str) -> Option<(Vec<String>, Option<usize>)> {
    let (mut definitions, mut depth, mut quote) = (vec![String::new()], 0, None);
    for letter in sql.chars() {
        let was_inside = depth > 0;
        match (quote, letter) {
            (Some(closing), _) => quote = quote.filter(|_| letter != closing),
            (_, '"' | '\'' | '`') => quote = Some(letter),
            (_, '[') => quote = Some(']'),
            (_, '(') => depth += 1,
            (_, ')') => depth -= 1,
            (_, ',') if depth == 1 => {
                definitions.push(String::new());
                continue;
            }
            _ => {}
        }
        if was_inside && depth > 0 {
            definitions.last_mut()?.push(letter);
        }
    }
    let (mut names, mut key) = (Vec::new(), None);
    for definition in definitions.iter().map(|definition| definition.trim()) {
        let (name, rest) = match definition.chars().next()? {
            '[' => definition[1..].split_once(']')?,
            quote @ ('"' | '\'' | '`') => definition[1..].split_once(quote)?,
            _ => match definition.split_once([' ', '\t', '\n', '(']).unwrap_or((definition, "")) {
                (word, _)
                    if ["CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"]
                        .contains(&&*word.to_uppercase()) =>
                {
                    break;
                }
                parts => parts,
            },
        };
        let rest = rest.trim().to_uppercase();
        if rest.starts_with("INTEGER") && rest.contains("PRIMARY KEY") {
            key = Some(names.len());
        }
        names.push(name.to_owned());
    }
    Some((names, key))
}
