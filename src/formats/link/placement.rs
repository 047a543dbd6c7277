//! A placement as a JSON object with a list for each key of its rows, which compresses far better
//! than the rows do. Nothing here knows the keys, so new ones need no new version.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use crate::plan::PlanRow;

/// Many times what the largest network needs, and little enough to parse whatever it holds.
const MOST_BYTES: usize = 8 << 20;

type Columns = BTreeMap<String, Vec<Value>>;

pub(crate) fn write(rows: &[PlanRow]) -> String {
    let mut columns = Columns::new();
    for (at, row) in rows.iter().enumerate() {
        let Ok(Value::Object(row)) = serde_json::to_value(row) else { continue };
        for (key, value) in row {
            columns.entry(key).or_insert_with(|| vec![Value::Null; rows.len()])[at] = value;
        }
    }
    serde_json::to_string(&columns).unwrap_or_default()
}

/// The placement that `text` starts with, and the text after it.
pub(crate) fn read(text: &str) -> Option<(Vec<PlanRow>, &str)> {
    let start = &text.as_bytes()[..text.len().min(MOST_BYTES)];
    let mut values = serde_json::Deserializer::from_slice(start).into_iter::<Columns>();
    let columns = values.next()?.ok()?;
    let length = columns.values().next().map_or(0, Vec::len);
    let row = |at: usize| {
        let cells = columns.iter().map(|(key, cells)| Some((key.clone(), cells.get(at)?.clone())));
        let mut row: Map<_, _> = cells.collect::<Option<_>>()?;
        row.retain(|_, value| !value.is_null());
        serde_json::from_value(Value::Object(row)).ok()
    };
    Some(((0..length).map(row).collect::<Option<_>>()?, text.get(values.byte_offset()..)?))
}
