//! The dialog that downloads the problem as a MILP, for another solver.

use std::cell::Cell;

use js_sys::Array;
use web_sys::Blob;
use yew::prelude::*;

use crate::formats::milp::{FileFormat, Formulation, MOST_POOL_WEIGHT};
use crate::plan::POOL_WEIGHT;
use crate::scenario::edit::Edit;
use crate::scenario::{LatencyModel, Scenario};
use crate::ui::browser::{download_blob, file_name};
use crate::ui::job::use_job;
use crate::ui::state::State;
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Dialog, Icon, NumberField, SelectField};
use crate::words::capitalised;
use crate::worker::{JobEvent, MilpProgress, WriteMilp};

const TITLE: &str = "Export for another solver";
/// Each with its label, its word in the file's name, and what to know of it.
const FORMULATIONS: [(Formulation, &str, &str, &str); 2] = [
    (
        Formulation::Compact,
        "Compact",
        "compact",
        "The compact formulation counts like flows together. It is small, and exact for any profiles.",
    ),
    (
        Formulation::Paper,
        "The paper's",
        "paper",
        "The paper's formulation numbers its rows by the paper's equations. It is huge: about 100 MB at 40 RUs.",
    ),
];
const FORMATS: [(FileFormat, &str); 2] = [(FileFormat::Lp, "LP"), (FileFormat::Mps, "MPS")];

#[component]
pub(super) fn MilpDialog() -> Html {
    let store = use_store();
    let job = use_job();
    let (formulation, format, weight) = (use_state(|| 0), use_state(|| 0), use_state(|| POOL_WEIGHT));
    let (warning, failure, megabytes) = (use_state(|| None), use_state(|| None), use_state(|| 0.0));
    let write = {
        let (store, job) = (store.clone(), job.clone());
        let choices = (formulation.clone(), format.clone(), weight.clone());
        let setters = (warning.setter(), failure.setter(), megabytes.setter());
        move |_| {
            // Read now: the click that ends the typing of a weight can come before the next redraw.
            let ((formulation, _, word, _), (format, extension), pool_weight) =
                (FORMULATIONS[*choices.0], FORMATS[*choices.1], *choices.2);
            let (store, (warning, failure, megabytes)) = (store.clone(), setters.clone());
            let scenario = Scenario::clone(&store.scenario);
            let name = file_name(&scenario.name, &format!("{word}.{}", extension.to_ascii_lowercase()));
            let (pieces, bytes) = (Array::new(), Cell::new(0));
            warning.set(None);
            failure.set(None);
            megabytes.set(0.0);
            job.start(&WriteMilp { scenario, formulation, format, pool_weight }, move |event| match event {
                JobEvent::Progress(MilpProgress::Warning(text)) => warning.set(Some(text)),
                JobEvent::Progress(MilpProgress::Piece(text)) => {
                    bytes.set(bytes.get() + text.len());
                    megabytes.set(bytes.get() as f64 / 1e6);
                    // A blob leaves the page's own memory, and joining blobs copies nothing.
                    pieces.push(
                        &Blob::new_with_str_sequence(&Array::of1(&text.as_str().into()))
                            .map_or_else(|_| text.into(), Into::into),
                    );
                }
                JobEvent::Done(Ok(())) => match Blob::new_with_blob_sequence(&pieces) {
                    Ok(file) => {
                        download_blob(&name, &file);
                        store.update(State::close_dialog);
                    }
                    Err(_) => failure.set(Some("the browser has no room for the file".to_owned())),
                },
                JobEvent::Done(Err(cause)) | JobEvent::Failed(cause) => failure.set(Some(cause)),
            });
        }
    };
    let stop = {
        let job = job.clone();
        move |_| job.stop()
    };
    let choose = |state: &UseStateHandle<usize>| {
        let state = state.setter();
        Callback::from(move |chosen| state.set(chosen))
    };
    if store.is_guaranteed() {
        return html! {
            <Dialog title={TITLE}>
                <p class="note tone-warn" role="alert">
                    { "A linear program cannot express the guarantee on real switches (“latency_model”: “frames”). \
                       This network can be exported with the paper's formula, whose best plan may be another." }
                </p>
                <div class="row end">
                    <Button label="Use the paper's formula" onclick={store.action(|state| state.edit(Edit::SetLatencyModel(LatencyModel::Paper)))} />
                </div>
            </Dialog>
        };
    }
    let set_weight = weight.setter();
    html! {
        <Dialog title={TITLE}>
            <p>{ "An exact mixed-integer program of this network, for HiGHS, CPLEX, Gurobi and the like." }</p>
            <div class="field-grid">
                <SelectField label="Formulation" options={FORMULATIONS.map(|entry| entry.1.into()).to_vec()}
                    chosen={*formulation} onchoose={choose(&formulation)} />
                <SelectField label="File format" options={FORMATS.map(|entry| entry.1.into()).to_vec()}
                    chosen={*format} onchoose={choose(&format)} />
                <NumberField label={if store.costs_differ() { "Weight of unit cost" } else { "Weight of a pool" }} unit="µs" max={MOST_POOL_WEIGHT} value={*weight}
                    onchange={move |value| set_weight.set(value)} />
            </div>
            <p class="muted small">{ FORMULATIONS[*formulation].3 }</p>
            if let Some(cause) = &*failure {
                <p class="note tone-bad" role="alert">{ capitalised(cause) }{ "." }</p>
            } else if let (Some(text), true) = (&*warning, job.is_running()) {
                <p class="note tone-warn" role="alert">{ capitalised(text) }{ "." }</p>
            }
            <div class="row end">
                if job.is_running() {
                    <span class="muted">{ format!("{:.0} MB written", *megabytes) }</span>
                    <Button label="Cancel" onclick={stop} />
                } else {
                    <Button label="Download" class="primary" icon={Icon::DOWNLOAD} onclick={write} />
                }
            </div>
        </Dialog>
    }
}
