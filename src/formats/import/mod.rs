//! Networks from other people's files. Each reader gives tables of nodes and links; one set of rules then
//! reads their columns and builds the scenario, so every format is corrected in the same way.

mod build;
mod columns;
mod complete;
mod geo;
mod number;
mod options;
mod read;
mod report;
mod table;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub(crate) use complete::{Completion, Switches, USUAL_RUS};
pub(crate) use options::{Choice, ColumnChoice, Holds, LengthUnit, Options, Plane, RateUnit, Role};
pub(crate) use report::{ColumnView, Found, Note, Problem, Report, Setting, TableView};

use crate::scenario::{Kind, Scenario, json};
use report::{Fallible, Notes};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SourceFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// All that the user can set, apart from the files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub options: Options,
    pub completion: Completion,
}

/// Reads `network` as one network, takes each place in `sites` for an RU, and adds what `settings` ask for.
pub(crate) fn import(network: &[SourceFile], sites: &[SourceFile], settings: &Settings) -> Report {
    let (mut tables, mut notes, mut found) = (Vec::new(), Notes::default(), Found::default());
    let mut run = || -> Fallible<Scenario> {
        let mut draft = build::build(network, &settings.options, &mut tables, &mut notes)?;
        found = Found::in_scenario(&draft.scenario);
        let sites =
            (!sites.is_empty()).then(|| build::build(sites, &settings.options, &mut tables, &mut notes));
        let sites = sites.transpose()?;
        build::check_choices(&settings.options, &tables)?;
        complete::complete(&mut draft, sites, &settings.completion, &mut notes)?;
        complete::appraise(&draft.scenario, &mut notes);
        Ok(draft.into_drawn_scenario(&mut notes))
    };
    let outcome = run();
    Report { tables, notes: notes.0, found, outcome }
}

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

impl Found {
    pub fn in_scenario(scenario: &Scenario) -> Self {
        let count = |kind| scenario.nodes.iter().filter(|node| node.kind == kind).count();
        Self {
            switches: count(Kind::Switch),
            pools: count(Kind::Pool),
            rus: count(Kind::Ru),
            dcs: count(Kind::Dc),
            links: scenario.links.len(),
        }
    }
}
