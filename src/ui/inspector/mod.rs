//! Editing by fields: the inspector of the selection, the settings, the tables and the list of faults.

mod card;
mod entry;
mod faults;
mod fields;
mod selected;
mod settings;
mod tables;

use std::rc::Rc;

use yew::prelude::*;

pub(crate) use card::SelectionCard;
use entry::Apply;
pub(crate) use faults::FaultList;
use fields::Form;
use selected::Inspector;
pub(crate) use settings::{NameField, SettingsPanel};
pub(crate) use tables::TablesPanel;

use super::state::Same;
use super::store::use_store;
use crate::scenario::{Fault, Scenario};

/// What fields are drawn from. It stays equal while only the plan changes, which it does often.
#[derive(Clone, PartialEq)]
struct Source {
    scenario: Same<Scenario>,
    faults: Same<Vec<Fault>>,
    apply: Apply,
}

impl Source {
    fn form(&self) -> Form<'_> {
        Form {
            scenario: &self.scenario,
            clusters: self.scenario.cluster_names(),
            faults: &self.faults,
            apply: &self.apply,
        }
    }
}

#[hook]
fn use_source() -> Source {
    let store = use_store();
    let apply: Rc<Apply> = use_memo((), |()| {
        let store = store.clone();
        Callback::from(move |edit| store.update(|state| state.try_edit(edit)))
    });
    Source {
        scenario: Same::of(&store.scenario),
        faults: Same::of(&store.faults),
        apply: Apply::clone(&apply),
    }
}
