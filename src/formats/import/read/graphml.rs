//! GraphML, with the labels and positions that yEd and Gephi write.

use rustc_hash::FxHashMap;

use super::super::notes::{Fallible, Tally, shortened};
use super::super::options::Plane;
use super::super::report::Problem;
use super::super::table::{Origin, Table};
use super::contents::{Contents, Context, put_position};
use super::xml::{Element, Xml};

struct Reader {
    /// For each key's id, the attribute's name.
    keys: FxHashMap<String, String>,
    /// For nodes and for links: names, and the values that stand where an element gives none.
    defaults: [Vec<(String, String)>; 2],
    tables: [Table; 2],
    name: String,
    /// As OSMnx writes it.
    crs: Option<String>,
    groups: Tally,
}

const NODES: usize = 0;
const LINKS: usize = 1;

pub(super) fn read(xml: &mut Xml, root: &Element, context: &mut Context) -> Fallible<Contents> {
    let mut reader = Reader {
        keys: FxHashMap::default(),
        defaults: Default::default(),
        tables: Table::pair(Origin::Graph),
        name: String::new(),
        crs: None,
        groups: Tally::default(),
    };
    reader.tables[NODES].conventions.labelled = true;
    let (mut graphs, mut others) = (0, Tally::default());
    while let Some(element) = xml.next_child(root)? {
        match element.name() {
            "key" => reader.key(xml, &element)?,
            "graph" if graphs > 0 => others.add(|| format!("line {}", element.line)),
            "graph" => {
                graphs += 1;
                reader.graph(xml, &element)?;
            }
            _ => {}
        }
    }
    context.warn(others.sentence("Read the first graph, and passed over {}", "other"));
    context.warn(reader.groups.sentence("Flattened {}, of which each stays as a node", "nested graph"));
    let crs = reader.crs.map(|system| context.declared(&system)).transpose()?.flatten();
    reader.tables.iter_mut().for_each(|table| table.crs.clone_from(&crs));
    Ok(Contents::new("GraphML", &reader.name, reader.tables))
}

impl Reader {
    fn key(&mut self, xml: &mut Xml, key: &Element) -> Fallible {
        let id = key.require("id")?;
        let name = shortened(&key.get("attr.name")?.unwrap_or(id.clone()));
        let scope = key.get("for")?.unwrap_or("all".into());
        let mut default = String::new();
        while let Some(child) = xml.next_child(key)? {
            if child.name() == "default" {
                default = xml.text()?;
            }
        }
        for (table, _) in
            ["node", "edge"].iter().enumerate().filter(|(_, own)| scope == **own || scope == "all")
        {
            self.tables[table].column(&name);
            if !default.is_empty() {
                self.defaults[table].push((name.clone(), default.clone()));
            }
        }
        self.keys.insert(id, name);
        Ok(())
    }

    fn name_of(&self, data: &Element) -> Fallible<String> {
        let key = data.require("key")?;
        Ok(self.keys.get(&key).cloned().unwrap_or(key))
    }

    fn graph(&mut self, xml: &mut Xml, graph: &Element) -> Fallible {
        while let Some(element) = xml.next_child(graph)? {
            match element.name() {
                "node" => self.item(xml, &element, NODES, &["id"])?,
                "edge" => self.item(xml, &element, LINKS, &["source", "target"])?,
                "hyperedge" => {
                    let mend =
                        "a hyperedge joins many nodes at once; replace it by a node with an edge to each";
                    return Err(Problem::at_line(element.line, mend));
                }
                "data" => match self.name_of(&element)?.as_str() {
                    "name" | "label" if self.name.is_empty() => self.name = xml.text()?,
                    "crs" => self.crs = Some(xml.text()?),
                    _ => {}
                },
                _ => {}
            }
        }
        Ok(())
    }

    fn item(&mut self, xml: &mut Xml, item: &Element, table: usize, required: &[&str]) -> Fallible {
        for name in required {
            self.tables[table].put(name, &item.require(name)?);
        }
        let mut open = true;
        while let Some(child) = xml.next_child(item)? {
            match child.name() {
                "data" if open => self.data(xml, &child, table, required)?,
                "graph" => {
                    if std::mem::take(&mut open) {
                        self.end_row(table, item)?;
                    }
                    self.groups.add(|| format!("line {}", child.line));
                    self.graph(xml, &child)?;
                }
                _ => {}
            }
        }
        if open { self.end_row(table, item) } else { Ok(()) }
    }

    fn end_row(&mut self, table: usize, item: &Element) -> Fallible {
        self.defaults[table].iter().for_each(|(name, value)| self.tables[table].put(name, value));
        self.tables[table].end_row(item.line)
    }

    fn data(&mut self, xml: &mut Xml, data: &Element, table: usize, taken: &[&str]) -> Fallible {
        let name = self.name_of(data)?;
        let table = &mut self.tables[table];
        let (text, mut child) = xml.text_or_child()?;
        match name.as_str() {
            _ if child.is_some() || taken.contains(&name.as_str()) => {}
            "pos" => put_position(table, &text),
            _ if data.get("space")?.as_deref() == Some("preserve") => table.put(&name, &text),
            _ => table.put(&name, text.trim()),
        }
        while let Some(element) = child {
            match element.name() {
                "NodeLabel" | "Label.Text" => table.put("label", &xml.text()?),
                "Geometry" => {
                    table.conventions.plane = Some(Plane::Drawing);
                    table.put("x", &element.get_or_empty("x")?);
                    table.put("y", &element.get_or_empty("y")?);
                }
                _ => {}
            }
            child = xml.next_within(data)?;
        }
        Ok(())
    }
}
