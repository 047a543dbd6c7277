//! The report, to read, print or download. `formats/report` writes it.

use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::scenario::Scenario;
use crate::ui::browser::{download, file_name};
use crate::ui::job::use_job;
use crate::ui::state::DialogKind;
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Dialog, Icon, MenuItem};
use crate::worker::{JobEvent, WriteReport};

const PRINTER: Icon =
    Icon("M7 9V4h10v5M7 17H5a1 1 0 01-1-1v-6a1 1 0 011-1h14a1 1 0 011 1v6a1 1 0 01-1 1h-2M7 14h10v6H7z");

#[component]
pub(crate) fn ReportItem() -> Html {
    let store = use_store();
    let onclick = store.action(|state| state.open_dialog(DialogKind::Report));
    html! { <MenuItem label="Printable report…" icon={PRINTER} disabled={store.current().is_none()} {onclick} /> }
}

fn today() -> String {
    let now = js_sys::Date::new_0();
    format!("{}-{:02}-{:02}", now.get_full_year(), now.get_month() + 1, now.get_date())
}

fn print(frame: &NodeRef) -> Option<()> {
    let window = js_sys::Reflect::get(&frame.get()?.into(), &"contentWindow".into()).ok()?;
    window.unchecked_into::<web_sys::Window>().print().ok()
}

/// It shows the plan as it was when the dialog opened, and again when the search comes to rest.
#[component]
pub(crate) fn ReportDialog() -> Html {
    let (store, job, frame) = (use_store(), use_job(), use_node_ref());
    let written = use_state(|| None::<Result<AttrValue, String>>);
    use_effect_with((store.search.phase, store.plan.is_some()), {
        let (store, written) = (store.clone(), written.setter());
        move |_| {
            let Some((planned, proof)) = store.current().zip(store.plan.as_deref()) else { return };
            let (scenario, placement) = (Scenario::clone(&store.scenario), planned.placement.clone());
            job.start(
                &WriteReport { scenario, placement, proof: proof.clone(), date: today() },
                move |event| match event {
                    JobEvent::Done(report) => written.set(Some(report.map(AttrValue::from))),
                    JobEvent::Failed(cause) => written.set(Some(Err(cause))),
                    JobEvent::Progress(()) => {}
                },
            );
        }
    });
    let body = match &*written {
        None => {
            html! { <p role="status" class="muted">{ "Trying each failure, and writing the report…" }</p> }
        }
        Some(Err(cause)) => {
            html! { <p role="alert" class="note tone-bad">{ format!("The report was not written: {cause}.") }</p> }
        }
        Some(Ok(report)) => {
            let (text, name, printed) =
                (report.clone(), file_name(&store.scenario.name, "report.html"), frame.clone());
            html! {
                <>
                    <div class="row end">
                        <Button label="Download as HTML" icon={Icon::DOWNLOAD} onclick={move |_| download(&name, "text/html", text.as_bytes())} />
                        <Button label="Print or save as PDF" class="primary" icon={PRINTER} onclick={move |_| _ = print(&printed)} />
                    </div>
                    <iframe class="report" title="The report" ref={frame} sandbox="allow-same-origin allow-modals" srcdoc={report} />
                </>
            }
        }
    };
    html! { <Dialog title="Report" wide=true>{ body }</Dialog> }
}
