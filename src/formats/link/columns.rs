//! A scenario's JSON turned on its side, so that like values stand together and compress well.
//!
//! The first line is the JSON object without `nodes` and `links`. Each further line is one column:
//! the list's name, the key, and a JSON value for each row, apart by tabs. A row without the key
//! has an empty cell. Nothing here knows the keys, so new ones need no new version.

use std::collections::BTreeSet;
use std::fmt::Write;

use serde_json::Value;

use super::{LinkError, MAX_BYTES};
use crate::scenario::Scenario;

const LISTS: [&str; 2] = ["nodes", "links"];
const MOST_COLUMNS: usize = 100;

pub(super) fn write(scenario: &Scenario) -> String {
    let Ok(Value::Object(mut rest)) = serde_json::to_value(scenario) else { return String::new() };
    let mut columns = String::new();
    for list in LISTS {
        let Some(Value::Array(rows)) = rest.remove(list) else { continue };
        let keys: BTreeSet<&String> =
            rows.iter().filter_map(Value::as_object).flat_map(|row| row.keys()).collect();
        for key in keys {
            // Writing to a string cannot fail.
            let _ = write!(columns, "\n{list}\t{key}");
            for row in &rows {
                columns.push('\t');
                columns.extend(row.get(key).map(Value::to_string));
            }
        }
    }
    Value::Object(rest).to_string() + &columns
}

/// The scenario's JSON.
pub(super) fn read(text: &str) -> Result<String, LinkError> {
    let mut lines = text.lines().filter(|line| !line.is_empty());
    let mut json = lines.next().and_then(|rest| rest.strip_suffix('}')).ok_or(LinkError::Damaged)?.to_owned();
    let mut lists = LISTS.map(|_| Vec::new());
    for (count, line) in lines.enumerate() {
        let mut cells = line.split('\t');
        let list = cells.next().and_then(|name| LISTS.iter().position(|list| *list == name));
        let (Some(list), Some(key), ..MOST_COLUMNS) = (list, cells.next(), count) else {
            return Err(LinkError::Damaged);
        };
        lists[list].push((key, cells));
    }
    for (list, mut columns) in LISTS.into_iter().zip(lists) {
        let _ = write!(json, ",\"{list}\":[");
        while let Some(row) = next_row(&mut columns)? {
            let comma = if json.ends_with('[') { "" } else { "," };
            let _ = write!(json, "{comma}{{{row}}}");
            if json.len() > MAX_BYTES {
                return Err(LinkError::TooLarge);
            }
        }
        json.push(']');
    }
    Ok(json + "}")
}

/// The members of the next row's object. All columns must end together.
fn next_row<'a>(columns: &mut [(&str, impl Iterator<Item = &'a str>)]) -> Result<Option<String>, LinkError> {
    let cells: Vec<(&str, &str)> =
        columns.iter_mut().filter_map(|(key, cells)| Some((*key, cells.next()?))).collect();
    if cells.is_empty() {
        return Ok(None);
    }
    let given = cells.iter().filter(|(_, value)| !value.is_empty());
    let members: Vec<String> = given.map(|(key, value)| format!("\"{key}\":{value}")).collect();
    if cells.len() < columns.len() || members.is_empty() {
        return Err(LinkError::Damaged);
    }
    Ok(Some(members.join(",")))
}
