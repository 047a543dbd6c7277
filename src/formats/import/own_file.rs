//! Tells our own scenario files from the JSON of other programs.

use crate::scenario::json;

/// Whether the text is one of our own scenario files, sound or not, and so needs no import.
pub(crate) fn is_scenario(text: &str) -> bool {
    let Ok(root) = json::parse(text, "scenario") else {
        let foreign = ["\"source\"", "\"features\"", "\"networks\"", "\"directed\""];
        return text.trim_start().starts_with('{') && !foreign.iter().any(|key| text.contains(key));
    };
    let (mut ours, mut foreign) = (false, false);
    root.each_entry(|key, value| {
        ours |= key == "version" && value.number().is_some();
        foreign |= ["directed", "multigraph", "edges", "features", "networks"].contains(&key.as_str())
            || key == "links" && value.spelling().contains("\"source\":");
        true
    });
    ours && !foreign
}
