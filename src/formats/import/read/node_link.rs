//! Node-link JSON, as NetworkX and D3 write it.

use rustc_hash::FxHashSet;

use super::super::notes::{Fallible, quoted};
use super::super::report::Problem;
use super::super::table::{Origin, Table};
use super::contents::{Contents, Context, put_position};
use super::json::{Json, Object};
use super::lines::Lines;

pub(super) fn read(top: &Object, lines: &mut Lines, context: &Context) -> Fallible<Contents> {
    let [mut nodes, mut links] = Table::pair(Origin::Graph);
    if let Some(system) = top.object("graph").get("crs").and_then(Json::text) {
        nodes.crs = context.declared(&system)?;
        links.crs.clone_from(&nodes.crs);
    }
    let mut ids = Vec::new();
    for node in top.list("nodes", lines)? {
        let object = node.object();
        let id = if node.is_object() { object.get("id").or(object.get("name")) } else { Some(node) };
        ids.push(id.map_or(ids.len().to_string(), key));
        nodes.put("id", &ids[ids.len() - 1]);
        put_attributes(&mut nodes, &object, &["id"]);
        nodes.end_row(lines.of(node.0))?;
    }
    if let Some((other, value)) = top.0.iter().find(|(name, value)| {
        let lists_links = || {
            value.items().next().is_some_and(|item| item.is_array() || item.object().get("source").is_some())
        };
        !["nodes", "graph"].contains(&&**name)
            && top.get("links").or(top.get("edges")).is_none()
            && lists_links()
    }) {
        let mend = "did you mean `links`? NetworkX writes that form with `node_link_data`";
        return Err(Problem::at_line(lines.of(value.0), format!("{}: {mend}", quoted(other))));
    }

    let list = top.list("links", lines)?.chain(top.list("edges", lines)?);
    let by_position = ends_are_positions(list.clone(), &ids);
    for link in list {
        let object = link.object();
        for (name, end) in ends(link, &object) {
            let position = end.0.parse::<usize>().ok().filter(|_| by_position);
            links.put(name, &position.and_then(|at| ids.get(at).cloned()).unwrap_or_else(|| key(end)));
        }
        put_attributes(&mut links, &link.items().nth(2).map_or(object, Json::object), &["source", "target"]);
        links.end_row(lines.of(link.0))?;
    }
    let name = [top.object("graph").text("name"), top.text("name")].into_iter().find(|name| !name.is_empty());
    Ok(Contents::new("node-link JSON", &name.unwrap_or_default(), [nodes, links]))
}

/// A node's id as text. NetworkX allows tuples, and D3 puts whole nodes at the ends of links.
fn key(id: Json) -> String {
    let id = id.object().get("id").unwrap_or(id);
    id.text().map_or_else(|| id.0.split_whitespace().filter(|word| *word != "null").collect(), Into::into)
}

fn ends<'a>(link: Json<'a>, object: &Object<'a>) -> Vec<(&'static str, Json<'a>)> {
    let names = ["source", "target"].into_iter();
    if link.is_array() {
        names.zip(link.items()).collect()
    } else {
        names.filter_map(|name| Some((name, object.get(name)?))).collect()
    }
}

/// NetworkX before version 2 and early D3 name a link's ends by their place in `nodes`.
fn ends_are_positions<'a>(links: impl Iterator<Item = Json<'a>>, ids: &[String]) -> bool {
    let known: FxHashSet<&str> = ids.iter().map(String::as_str).collect();
    let mut some_unknown = false;
    let mut all_ends = links.flat_map(|link| ends(link, &link.object()));
    all_ends.all(|(_, end)| {
        some_unknown |= !known.contains(end.0);
        end.0.parse::<usize>().is_ok_and(|position| position < ids.len())
    }) && some_unknown
}

fn put_attributes(table: &mut Table, object: &Object, taken: &[&str]) {
    for (name, value) in object.0.iter().filter(|(name, _)| !taken.contains(&&**name)) {
        match &**name {
            "pos" | "position" | "coordinates" | "coords" if value.is_array() => {
                ["x", "y"].into_iter().zip(value.items()).for_each(|(axis, value)| value.put(table, axis));
            }
            "pos" if !value.is_object() => put_position(table, &value.text().unwrap_or_default()),
            "pos" | "position" | "location" | "data" | "attributes" | "properties" if value.is_object() => {
                value.members().for_each(|(name, value)| value.put(table, &name));
            }
            _ => value.put(table, name),
        }
    }
}
