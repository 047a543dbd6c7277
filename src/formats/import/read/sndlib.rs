//! SNDlib networks, in XML and in the native format. Only installed capacity counts as a link's rate:
//! the modules are offers, and the demands are not ours.

use super::super::notes::{Fallible, TOO_DEEP, quoted};
use super::super::number::{Unit, folded};
use super::super::options::{Plane, RateUnit};
use super::super::report::Problem;
use super::super::table::{Cell, Origin, Table};
use super::contents::Contents;
use super::xml::{Element, Xml};

fn put_capacity(links: &mut Table, text: &str) {
    if text.parse() != Ok(0.0) {
        links.put_cell("capacity", Cell { text, is_number: true });
    }
}

pub(super) fn read_xml(xml: &mut Xml, root: &Element) -> Fallible<Contents> {
    let [mut nodes, mut links] = Table::pair(Origin::Graph);
    while let Some(element) = xml.next_within(root)? {
        match element.name() {
            "unit" => links.conventions.rate_unit = RateUnit::spelt(&folded(&xml.text()?)),
            "nodes" if element.get_or_empty("coordinatesType")? == "pixel" => {
                nodes.conventions.plane = Some(Plane::Drawing);
            }
            "nodes" => nodes.conventions.plane = Some(Plane::Degrees),
            "node" => {
                nodes.put("id", &element.require("id")?);
                while let Some(part) = xml.next_within(&element)? {
                    if let axis @ ("x" | "y") = part.name() {
                        nodes.put(axis, &xml.text()?);
                    }
                }
                nodes.end_row(element.line)?;
            }
            "link" => {
                while let Some(part) = xml.next_within(&element)? {
                    match part.name() {
                        end @ ("source" | "target") => links.put(end, &xml.text()?),
                        "capacity" => put_capacity(&mut links, &xml.text()?),
                        "additionalModules" => xml.skip(&part)?,
                        _ => {}
                    }
                }
                links.end_row(element.line)?;
            }
            "demands" => xml.skip(&element)?,
            _ => {}
        }
    }
    Ok(Contents::new("SNDlib XML", "", [nodes, links]))
}

pub(super) fn is_native(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    first.is_some_and(|line| {
        line.starts_with("?SNDlib")
            || line.split_once('(').is_some_and(|(name, _)| ["NODES", "META"].contains(&name.trim()))
    })
}

/// Words and single brackets, each with its line.
fn tokens(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim_start().starts_with('?'));
    lines.flat_map(|(line, number)| {
        let words = line.split_whitespace().take_while(|word| !word.starts_with('#'));
        let pieces = words.flat_map(|word| word.split_inclusive(['(', ')']));
        let parted = pieces
            .flat_map(|piece| <[&str; 2]>::from(piece.split_at(piece.trim_end_matches(['(', ')']).len())));
        parted.filter(|token| !token.is_empty()).map(move |token| (token, number))
    })
}

struct Native<'a, T: Iterator<Item = (&'a str, usize)>> {
    tokens: std::iter::Peekable<T>,
    line: usize,
}

pub(super) fn read_native(text: &str) -> Fallible<Contents> {
    let [mut nodes, mut links] = Table::pair(Origin::Graph);
    // The format calls them longitude and latitude even where they are pixels; their range tells.
    nodes.conventions.plane = Some(Plane::Degrees);
    let mut native = Native { tokens: tokens(text).peekable(), line: 1 };
    while native.tokens.peek().is_some() {
        let section = native.word()?;
        native.expect("(")?;
        while !native.takes(")") {
            match section {
                "NODES" => native.node(&mut nodes)?,
                "LINKS" => native.link(&mut links)?,
                "META" if native.takes("unit") && native.takes("=") => {
                    links.conventions.rate_unit = RateUnit::spelt(&folded(native.next()?));
                }
                _ => native.skip()?,
            }
        }
    }
    let name = text.lines().take(5).find_map(|line| line.strip_prefix("# network "));
    Ok(Contents::new("SNDlib's native format", name.unwrap_or_default(), [nodes, links]))
}

impl<'a, T: Iterator<Item = (&'a str, usize)>> Native<'a, T> {
    fn next(&mut self) -> Fallible<&'a str> {
        let cut = || Problem::at_line(self.line, "the file ends before its last `)`; is it cut short?");
        let (token, line) = self.tokens.next().ok_or_else(cut)?;
        self.line = line;
        Ok(token)
    }

    fn takes(&mut self, wanted: &str) -> bool {
        self.tokens.next_if(|(token, _)| *token == wanted).is_some()
    }

    fn expect(&mut self, wanted: &str) -> Fallible {
        match self.next()? {
            token if token == wanted => Ok(()),
            token => {
                Err(Problem::at_line(self.line, format!("{} stands where `{wanted}` should", quoted(token))))
            }
        }
    }

    fn word(&mut self) -> Fallible<&'a str> {
        match self.next()? {
            token @ ("(" | ")") => {
                Err(Problem::at_line(self.line, format!("`{token}` stands where a name or number should")))
            }
            token => Ok(token),
        }
    }

    /// Passes over one word, or one bracket with all that it holds.
    fn skip(&mut self) -> Fallible {
        let mut depth = 0;
        loop {
            match self.next()? {
                "(" if depth + 1 >= crate::scenario::MOST_LEVELS => {
                    return Err(Problem::at_line(self.line, TOO_DEEP));
                }
                "(" => depth += 1,
                ")" => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    fn node(&mut self, nodes: &mut Table) -> Fallible {
        nodes.put("id", self.word()?);
        let line = self.line;
        if self.takes("(") && !self.takes(")") {
            nodes.put("x", self.word()?.trim_end_matches(','));
            nodes.put("y", self.word()?);
            self.expect(")")?;
        }
        nodes.end_row(line)
    }

    fn link(&mut self, links: &mut Table) -> Fallible {
        self.word()?;
        let line = self.line;
        self.expect("(")?;
        links.put("source", self.word()?);
        links.put("target", self.word()?);
        self.expect(")")?;
        let is_figure = |(token, _): &(&str, usize)| token.parse::<f64>().is_ok();
        if let Some((capacity, _)) = self.tokens.next_if(|token| is_figure(token) && token.1 == line) {
            put_capacity(links, capacity);
        }
        while self.tokens.next_if(|token| is_figure(token) && token.1 == line).is_some() {}
        if self.tokens.peek().is_some_and(|(token, _)| *token == "(") {
            self.skip()?;
        }
        links.end_row(line)
    }
}
