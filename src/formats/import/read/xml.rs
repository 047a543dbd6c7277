//! Walks XML element by element, without building its tree. A document's own entities are never expanded.

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::super::notes::{Fallible, TOO_DEEP, quoted, shortened};
use super::super::report::Problem;
use super::lines::Lines;
use crate::scenario::MOST_LEVELS;

pub(super) struct Element<'a> {
    tag: BytesStart<'a>,
    depth: usize,
    pub line: usize,
}

impl Element<'_> {
    /// Without its namespace prefix.
    pub fn name(&self) -> &str {
        self.tag.local_name().into_inner()
    }

    /// The attribute with this name, whatever its prefix.
    pub fn get(&self, name: &str) -> Fallible<Option<String>> {
        let mut found = None;
        self.each_attribute(|key, value| {
            if key == name && found.is_none() {
                found = Some(value.to_owned());
            }
        })?;
        Ok(found)
    }

    pub fn get_or_empty(&self, name: &str) -> Fallible<String> {
        self.get(name).map(Option::unwrap_or_default)
    }

    pub fn require(&self, name: &str) -> Fallible<String> {
        self.get(name)?
            .ok_or_else(|| Problem::at_line(self.line, format!("{} has no `{name}`", quoted(self.name()))))
    }

    pub fn each_attribute(&self, mut visit: impl FnMut(&str, &str)) -> Fallible {
        for attribute in self.tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| malformed(self.line, error))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| match error {
                quick_xml::Error::Escape(_) => unknown_entity(self.line, &attribute.value),
                error => malformed(self.line, error),
            })?;
            visit(attribute.key.local_name().into_inner(), &value);
        }
        Ok(())
    }
}

fn malformed(line: usize, error: impl ToString) -> Problem {
    let words: Vec<String> = error.to_string().split(' ').take(30).map(shortened).collect();
    Problem::at_line(line, format!("the XML is not well formed: {}", words.join(" ")))
}

fn unknown_entity(line: usize, text: &str) -> Problem {
    let mend = "a document's own entities are not expanded; write the text out, and `&` as `&amp;`";
    Problem::at_line(line, format!("{}: {mend}", quoted(text)))
}

pub(super) struct Xml<'a> {
    reader: Reader<&'a [u8]>,
    lines: Lines<'a>,
    depth: usize,
}

impl<'a> Xml<'a> {
    /// The document, and its root element.
    pub fn open(text: &'a str) -> Fallible<(Self, Element<'a>)> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        let mut xml = Self { reader, lines: Lines::new(text), depth: 0 };
        loop {
            match xml.step()? {
                (Event::Start(tag), line) => return Ok((xml, Element { tag, depth: 1, line })),
                (Event::Eof, line) => return Err(Problem::at_line(line, "the XML has no element")),
                _ => {}
            }
        }
    }

    fn step(&mut self) -> Fallible<(Event<'a>, usize)> {
        let line = self.lines.at(self.reader.buffer_position() as usize);
        let event = self.reader.read_event().map_err(|error| malformed(line, error))?;
        match event {
            Event::Start(_) if self.depth == MOST_LEVELS => return Err(Problem::at_line(line, TOO_DEEP)),
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            Event::Eof if self.depth > 0 => {
                return Err(Problem::at_line(
                    line,
                    "the file ends before its elements close; is it cut short?",
                ));
            }
            _ => {}
        }
        Ok((event, line))
    }

    /// The next element at any depth inside `parent`.
    pub fn next_within(&mut self, parent: &Element) -> Fallible<Option<Element<'a>>> {
        while self.depth >= parent.depth {
            if let (Event::Start(tag), line) = self.step()? {
                return Ok(Some(Element { tag, depth: self.depth, line }));
            }
        }
        Ok(None)
    }

    pub fn next_child(&mut self, parent: &Element) -> Fallible<Option<Element<'a>>> {
        while let Some(element) = self.next_within(parent)? {
            if element.depth == parent.depth + 1 {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    pub fn skip(&mut self, element: &Element) -> Fallible {
        while self.next_within(element)?.is_some() {}
        Ok(())
    }

    /// The text of the element just opened, up to its end or to its first child, which comes with it.
    pub fn text_or_child(&mut self) -> Fallible<(String, Option<Element<'a>>)> {
        let mut text = String::new();
        loop {
            match self.step()? {
                (Event::Text(part), _) => text += &part.xml10_content(),
                (Event::CData(part), _) => text += &part.xml10_content(),
                (Event::GeneralRef(name), line) => match (name.resolve_char_ref(), resolve_xml_entity(&name))
                {
                    (Ok(Some(letter)), _) => text.push(letter),
                    (_, Some(meaning)) => text += meaning,
                    _ => return Err(unknown_entity(line, &format!("&{};", &*name))),
                },
                (Event::Start(tag), line) => {
                    return Ok((text, Some(Element { tag, depth: self.depth, line })));
                }
                (Event::End(_) | Event::Eof, _) => return Ok((text, None)),
                _ => {}
            }
        }
    }

    /// The text of the element just opened, without its outer spaces.
    pub fn text(&mut self) -> Fallible<String> {
        Ok(self.text_or_child()?.0.trim().to_owned())
    }

    /// Makes sure that nothing follows the root element.
    pub fn finish(&mut self) -> Fallible {
        loop {
            match self.step()? {
                (Event::Eof, _) => return Ok(()),
                (Event::Start(_), line) if self.depth == 1 => {
                    return Err(Problem::at_line(
                        line,
                        "a second document starts here; give each its own file",
                    ));
                }
                _ => {}
            }
        }
    }
}
