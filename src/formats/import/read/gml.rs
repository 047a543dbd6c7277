//! GML, the Graph Modelling Language, as the Topology Zoo, NetworkX, igraph, Gephi and yEd write it.

use super::super::notes::{Fallible, TOO_DEEP, Tally, quoted};
use super::super::options::Plane;
use super::super::report::Problem;
use super::super::table::{Cell, Origin, Table};
use super::contents::{Contents, Context, put_position};
use super::lines::Lines;
use crate::scenario::MOST_LEVELS;

#[derive(Clone, Copy, PartialEq)]
enum Value<'a> {
    Bare(&'a str),
    Quoted(&'a str),
    List,
}

struct Parser<'a> {
    rest: &'a str,
    lines: Lines<'a>,
    depth: usize,
}

pub(super) fn is_gml(text: &str) -> bool {
    let mut parser = Parser::new(text);
    let mut pairs = std::iter::from_fn(|| parser.next_pair().ok().flatten()).take(20);
    pairs.any(|(key, value)| key.eq_ignore_ascii_case("graph") && value == Value::List)
}

pub(super) fn read(text: &str, context: &mut Context) -> Fallible<Contents> {
    let mut parser = Parser::new(text);
    let [mut nodes, mut links] = Table::pair(Origin::Graph);
    nodes.conventions.labelled = true;
    let (mut name, mut seen, mut others) = (String::new(), false, Tally::default());
    while let Some((key, value)) = parser.next_pair()? {
        let is_graph = key.eq_ignore_ascii_case("graph") && value == Value::List;
        if !is_graph || std::mem::replace(&mut seen, true) {
            if is_graph {
                others.add(|| format!("line {}", parser.lines.of(key)));
            }
            parser.skip(value)?;
            continue;
        }
        while let Some((key, value)) = parser.next_pair()? {
            match (key.to_ascii_lowercase().as_str(), value) {
                ("node", Value::List) => parser.item(key, &mut nodes)?,
                ("edge", Value::List) => parser.item(key, &mut links)?,
                ("label" | "name", Value::Quoted(text)) => name = unescaped(text),
                _ => parser.skip(value)?,
            }
        }
    }
    context.warn(others.sentence("Read the first graph, and passed over {}", "other"));
    Ok(Contents::new("GML", &name, [nodes, links]))
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Self { rest: text, lines: Lines::new(text), depth: 0 }
    }

    fn problem(&mut self, cause: impl std::fmt::Display) -> Problem {
        Problem::at_line(self.lines.of(self.rest), cause)
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.trim_start_matches(|letter| letter != '\n').trim_start();
        }
    }

    fn word(&mut self) -> &'a str {
        let end = self.rest.find(|letter: char| letter.is_whitespace() || "[]\"".contains(letter));
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        word
    }

    /// The next key and value of the open list, or `None` where that closes.
    fn next_pair(&mut self) -> Fallible<Option<(&'a str, Value<'a>)>> {
        self.skip_blanks();
        match self.rest.as_bytes().first() {
            None if self.depth == 0 => return Ok(None),
            None => return Err(self.problem("the file ends before its last `]`; is it cut short?")),
            Some(b']') if self.depth > 0 => {
                (self.rest, self.depth) = (&self.rest[1..], self.depth - 1);
                return Ok(None);
            }
            _ => {}
        }
        let key = self.word();
        if !key.starts_with(|letter: char| letter.is_alphabetic() || letter == '_') {
            let found = if key.is_empty() { self.rest.lines().next().unwrap_or_default() } else { key };
            return Err(self.problem(format!(
                "{} stands where a key should; is a quote or a bracket missing?",
                quoted(found)
            )));
        }
        self.skip_blanks();
        let value = if let Some(rest) = self.rest.strip_prefix('[') {
            (self.rest, self.depth) = (rest, self.depth + 1);
            if self.depth > MOST_LEVELS {
                return Err(self.problem(TOO_DEEP));
            }
            Value::List
        } else if let Some(inner) = self.rest.strip_prefix('"') {
            let end =
                closing_quote(inner).ok_or_else(|| self.problem("a quote opens here and never closes"))?;
            self.rest = &inner[end + 1..];
            Value::Quoted(&inner[..end])
        } else {
            match self.word() {
                "" => return Err(self.problem(format!("{} has no value", quoted(key)))),
                word => Value::Bare(word),
            }
        };
        Ok(Some((key, value)))
    }

    fn skip(&mut self, value: Value) -> Fallible {
        let depth = self.depth;
        while value == Value::List && self.depth >= depth {
            self.next_pair()?;
        }
        Ok(())
    }

    fn item(&mut self, opening: &'a str, table: &mut Table) -> Fallible {
        let line = self.lines.of(opening);
        // NetworkX writes a pair as the same key twice.
        let mut axes = ["x", "y"].into_iter();
        while let Some((key, value)) = self.next_pair()? {
            match (key, value) {
                ("graphics" | "LabelGraphics", Value::List) => self.graphics(table)?,
                ("node" | "edge", Value::List) => {
                    return Err(self.problem(format!("the `{opening}` of line {line} lacks its `]`")));
                }
                (_, Value::List) => self.skip(value)?,
                ("pos", Value::Bare(text)) => axes.next().into_iter().for_each(|axis| table.put(axis, text)),
                ("pos", Value::Quoted(text)) => put_position(table, text),
                (_, Value::Bare(text)) => table.put_cell(key, Cell { text, is_number: !text.contains(',') }),
                (_, Value::Quoted(text)) => table.put(key, unescaped(text).trim()),
            }
        }
        table.end_row(line)
    }

    fn graphics(&mut self, table: &mut Table) -> Fallible {
        while let Some((key, value)) = self.next_pair()? {
            match (key, value) {
                ("x" | "y", Value::Bare(text)) => {
                    table.conventions.plane = Some(Plane::Drawing);
                    table.put(key, text);
                }
                ("text", Value::Quoted(text)) => table.put("label", unescaped(text).trim()),
                _ => self.skip(value)?,
            }
        }
        Ok(())
    }
}

/// GML has no backslash escapes, yet some writers use `\"`. One before a line end does close its string.
fn closing_quote(text: &str) -> Option<usize> {
    let escaped = |at: usize| text[..at].ends_with('\\') && !text[at + 1..].starts_with(['\n', '\r']);
    text.match_indices('"').map(|(at, _)| at).find(|at| !escaped(*at))
}

/// The names of the characters from U+00C0 to U+00FF, which GML takes from HTML.
const LATIN_LETTERS: &str = "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave \
    Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN \
    szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth \
    ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";

fn unescaped(text: &str) -> String {
    let letter = |name: &str| match name.strip_prefix('#') {
        Some(code) => match code.strip_prefix(['x', 'X']) {
            Some(hex) => char::from_u32(u32::from_str_radix(hex, 16).ok()?),
            None => char::from_u32(code.parse().ok()?),
        },
        None => quick_xml::escape::resolve_xml_entity(name)
            .and_then(|meaning| meaning.chars().next())
            .or_else(|| {
                LATIN_LETTERS
                    .split(' ')
                    .zip('À'..)
                    .find(|(known, _)| *known == name)
                    .map(|(_, letter)| letter)
            }),
    };
    let text = text.replace("\\\"", "\"");
    let mut parts = text.split('&');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (first, rest) =
            part.split_once(';').and_then(|(name, rest)| Some((letter(name)?, rest))).unwrap_or(('&', part));
        plain.push(first);
        plain += rest;
    }
    plain
}
