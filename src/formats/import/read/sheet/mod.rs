//! Finds the tables in a sheet of cells, among titles, empty rows, sums and remarks.

mod block;
mod header;
mod matrix;
mod record;

use super::super::geo::wkt;
use super::super::notes::{Fallible, Tally, quoted};
use super::super::number::folded;
use super::super::report::{Problem, Setting};
use super::super::table::{Origin, Table};
use super::contents::Context;
use block::Block;
use header::{Header, guessed_headings};
use matrix::Matrix;
use record::is_number;
pub(super) use record::{Field, HEAD_ROWS, Record, Stored, records_of, trimmed};

const MOST_BLOCKS: usize = 100;

/// How well a separator suits these rows: the most headings known in one, and the usual number of cells.
pub(super) fn fit(head: &[Record], context: &Context) -> (usize, usize) {
    let known = head.iter().map(|record| score(record, context.file, context)).max();
    let mut widths: Vec<usize> = head.iter().map(|record| record.width).collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len() / 2).copied().unwrap_or(0);
    (
        known.unwrap_or(0),
        if usual > 1 { 1 + widths.iter().filter(|width| **width == usual).count() } else { 0 },
    )
}

fn score(record: &Record, title: &str, context: &Context) -> usize {
    let numbers = record.texts().filter(|text| is_number(text)).count();
    match Header::new(record.headings(), 0, title, context.options).score() {
        // A wide header may have a year or two among its names.
        score if numbers == 0 || score > 2 && score > numbers => score,
        _ => 0,
    }
}

pub(super) fn read<'a>(
    records: impl Iterator<Item = Fallible<Record<'a>>>,
    origin: Origin,
    part: Option<&str>,
    context: &mut Context,
) -> Fallible<Vec<Table>> {
    let mut records =
        records.filter(|record| record.as_ref().map_or(true, |record| !record.fields.is_empty()));
    let mut head = records.by_ref().take(HEAD_ROWS).collect::<Fallible<Vec<Record>>>()?;
    let title = part.map_or(context.file.to_owned(), |part| format!("{}, {}", context.file, quoted(part)));
    if let Some(matrix) = Matrix::find(&head).filter(|_| !context.options.no_header) {
        let mut table = matrix.read(head.into_iter().map(Ok).chain(records), origin, &title, context)?;
        table.part = part.map(str::to_owned);
        return Ok(vec![table]);
    }
    let mut sheet = Sheet { title, origin, ..Sheet::empty() };
    let Some((first, mut headings)) = sheet.find_header(&head, context) else { return Ok(Vec::new()) };
    if head.get(first).is_some_and(|next| Header::absorb_units(&mut headings, next)) {
        head.remove(first);
    }
    sheet.open(headings, context);
    for record in head.into_iter().skip(first).map(Ok).chain(records) {
        sheet.take(record?, context)?;
    }
    let tables = sheet.finish(context)?;
    Ok(tables
        .into_iter()
        .map(|mut table| {
            table.part = part.map(str::to_owned);
            table
        })
        .collect())
}

struct Sheet<'a> {
    title: String,
    origin: Origin,
    /// Under the present header: one, or two side by side.
    blocks: Vec<Block>,
    headings: Vec<String>,
    done: Vec<Block>,
    /// Lone cells after an empty row, which are a title if a header follows.
    held: Vec<Record<'a>>,
    last_line: usize,
    skipped: Tally,
    stray: Tally,
}

impl<'a> Sheet<'a> {
    fn empty() -> Self {
        Self {
            title: String::new(),
            origin: Origin::Workbook,
            blocks: Vec::new(),
            headings: Vec::new(),
            done: Vec::new(),
            held: Vec::new(),
            last_line: 0,
            skipped: Tally::default(),
            stray: Tally::default(),
        }
    }

    fn skip(&mut self, record: &Record) {
        self.skipped.add(|| format!("line {} ({})", record.line, quoted(&record.fields[0].text)));
    }

    /// The first row of data, and the headings over it.
    fn find_header(&mut self, head: &[Record], context: &mut Context) -> Option<(usize, Vec<String>)> {
        let scores: Vec<usize> = head.iter().map(|record| score(record, &self.title, context)).collect();
        let is_plain_id =
            |record: &Record| ["id", "node", "nodeid", "siteid"].contains(&&*folded(&record.fields[0].text));
        let widest = head.iter().map(|record| record.fields.len()).max()?;
        let full = head.iter().position(|record| {
            record.fields.len() >= widest.min(2) && !record.fields[0].text.starts_with('#')
        });
        let rows = 0..head.len();
        let known = rows.clone().find(|&at| scores[at] > 1 || scores[at] == 1 && is_plain_id(&head[at]));
        let known = known.or(rows.clone().find(|&at| scores[at] > 0));
        // Where the first full row is data, a later `a,b` is data too.
        let starts_with_data = full.is_some_and(|at| {
            let alike = head.get(at + 1).is_none_or(|next| next.width == head[at].width);
            let clear = |known: usize| {
                Header::new(head[known].headings(), 0, &self.title, context.options).is_unmistakable()
            };
            alike && !head[at].is_all_words() && known.is_none_or(|known| known > at && !clear(known))
        });
        let headless = context.options.no_header || starts_with_data;
        let at = if headless { full } else { known.or(full) }.unwrap_or(0);
        let two_rows = self.two_row_header(head, at, scores[at], context).filter(|_| !headless);
        let at = two_rows.as_ref().map_or(at, |(upper, _)| *upper);
        head[..at].iter().for_each(|record| self.skip(record));
        if let Some((_, header)) = two_rows {
            self.last_line = head[at + 1].line;
            return Some((at + 2, header.headings));
        }
        self.last_line = head[at].line;
        if !headless {
            return Some((at + 1, head[at].headings()));
        }
        let headings = guessed_headings(&head[at..]);
        let named: Vec<String> =
            headings.iter().filter(|name| !name.is_empty()).map(|name| quoted(name)).collect();
        if !named.is_empty() {
            let text = format!(
                "{}: There is no header. The columns are taken for {}.",
                self.title,
                named.join(", ")
            );
            context.notes.guess(Setting::Columns, text);
        }
        Some((at, headings))
    }

    /// The header that the row `at` makes with the one above or below, and the upper row's index, where two
    /// rows say more than that one.
    fn two_row_header(
        &self,
        head: &[Record],
        at: usize,
        score: usize,
        context: &Context,
    ) -> Option<(usize, Header)> {
        let pair = |first: usize| {
            let [upper, lower] = head.get(first..)?.first_chunk()?;
            let spans_down = self.origin == Origin::Workbook
                && lower
                    .fields
                    .iter()
                    .any(|field| field.text.len() > 1 && upper.get(field.column) == Some(&field.text));
            let has_spans =
                spans_down || upper.fields.len() < upper.width.max(lower.width) || lower.get(0).is_none();
            if !(has_spans && lower.line == upper.line + 1 && upper.is_all_words() && lower.is_all_words()) {
                return None;
            }
            let header = Header::of_two_rows(upper, lower, &self.title, context.options);
            // A heading that spans both rows shows them to be one header, even if that knows no more.
            let is_one = spans_down || lower.get(0).is_none() && upper.get(0).is_some() && first < at;
            (header.score() > score || header.score() == score && score > 0 && is_one)
                .then_some((first, header))
        };
        [at.checked_sub(1), Some(at)]
            .into_iter()
            .flatten()
            .filter_map(pair)
            .max_by_key(|(_, header)| header.score())
    }

    fn open(&mut self, headings: Vec<String>, context: &Context) {
        self.done.append(&mut self.blocks);
        let header =
            |first: usize, names: &[String]| Header::new(names.to_vec(), first, &self.title, context.options);
        let gap = (1..headings.len()).find(|&at| headings[at].is_empty() && !headings[at - 1].is_empty());
        let halves = gap.map(|gap| vec![header(0, &headings[..gap]), header(gap, &headings[gap..])]);
        let halves = halves.filter(|halves| halves.iter().all(|half| half.score() > 1));
        let headers = halves.unwrap_or_else(|| vec![header(0, &headings)]);
        self.blocks =
            headers.into_iter().map(|header| Block::new(header, self.origin, self.last_line)).collect();
        self.headings = headings;
    }

    fn take(&mut self, record: Record<'a>, context: &Context) -> Fallible {
        let after_gap = record.line > self.last_line + 1 || !self.held.is_empty();
        self.last_line = record.line;
        let in_links = self.blocks[0].holds_links();
        let same = record
            .fields
            .iter()
            .all(|field| self.headings.get(field.column).is_some_and(|name| *name == field.text));
        let repeats = same && record.fields.len() > 1 && self.blocks[0].header.is_unmistakable();
        let may_open = after_gap || !in_links || record.fields[0].text.eq_ignore_ascii_case("id");
        let opens = !repeats
            && may_open
            && !self.blocks[0].gives_a_kind(&record)
            && record.fields.len() > 1
            && record.may_be_header()
            && record.is_all_words()
            && {
                let header = Header::new(record.headings(), 0, &self.title, context.options);
                header.is_unmistakable()
                    && (after_gap || header.score() == record.fields.len() || header.score() > 2)
            };
        if repeats || opens {
            std::mem::take(&mut self.held).iter().for_each(|title| self.skip(title));
            if self.done.len() > MOST_BLOCKS {
                return Err(Problem::at_line(
                    record.line,
                    format!("there are more than {MOST_BLOCKS} tables"),
                ));
            }
            if opens {
                self.open(record.headings(), context);
            }
            return Ok(());
        }
        let is_lone = record.fields.len() == 1 && self.headings.len() > 1 && self.blocks.len() == 1;
        if is_lone && after_gap && self.held.len() < 5 {
            self.held.push(record);
            return Ok(());
        }
        std::mem::take(&mut self.held).iter().try_for_each(|held| self.add(held, true))?;
        self.add(&record, false)
    }

    fn add(&mut self, record: &Record, stands_apart: bool) -> Fallible {
        let (first, block) = (&record.fields[0].text, &self.blocks[0]);
        let is_lone = record.fields.len() == 1 && self.blocks.len() == 1;
        let is_prose = first.contains(' ') && self.headings.len() > 1 && wkt::is_line(first).is_none();
        let is_remark = is_lone && is_prose && (stands_apart || block.holds_links() || first.contains(": "));
        let is_comment = first.starts_with("# ") && record.width != self.headings.len()
            || is_lone && first.starts_with(['#', '`']);
        if is_remark || is_comment || block.row_count() > 0 && block.is_sum(record) {
            self.skip(record);
            return Ok(());
        }
        if let Some(last) = record.fields.last().filter(|last| last.column >= self.headings.len()) {
            match self.origin {
                Origin::Delimited(separator) => {
                    return Err(block::too_many_cells(record, self.headings.len(), separator));
                }
                _ => self.stray.add(|| format!("row {} ({})", record.line, quoted(&last.text))),
            }
        }
        self.blocks.iter_mut().try_for_each(|block| block.add(record))
    }

    fn finish(mut self, context: &mut Context) -> Fallible<Vec<Table>> {
        std::mem::take(&mut self.held).iter().try_for_each(|held| self.add(held, true))?;
        let skipped = self.skipped.sentence("Skipped {} of titles, sums or remarks", "row");
        let stray = self.stray.sentence("Ignored the cells with no heading in {}", "row");
        for text in [skipped, stray].into_iter().flatten() {
            context.notes.warn(format!("{}: {text}", self.title));
        }
        Ok(self.done.into_iter().chain(self.blocks).flat_map(Block::into_tables).collect())
    }
}
