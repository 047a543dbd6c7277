//! The step that adds RUs, pools and DCs to an imported network.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::form::Form;
use super::sources::uploads;
use crate::formats::import::{Completion, Findings, Switches, USUAL_RUS};
use crate::scenario::MOST_NODES;
use crate::ui::browser::pick_files;
use crate::ui::store::Store;
use crate::ui::widgets::{Button, NumberField, SelectField};

/// A list of sites is of no use as it stands, so it is made plannable until the user says otherwise.
pub(super) fn is_on(completion: &Completion, findings: &Findings) -> bool {
    completion.the_rest || completion.the_rest_for_sites && findings.is_site_list
}

pub(super) fn view(store: &Store, form: &Form, findings: &Findings) -> Html {
    let wish = form.now();
    let completion = &wish.settings.completion;
    let (found, is_on) = (&findings.found, is_on(completion, findings));
    let is_sites = found.links == 0 && (found.rus == 0 || found.switches == 0);
    let lacking = [(found.rus, "RUs"), (found.pools, "pools"), (found.dcs, "a DC")];
    let lacking: Vec<&str> = lacking.iter().filter(|(count, _)| *count == 0).map(|(_, name)| *name).collect();
    let promise = match lacking.as_slice() {
        _ if is_sites => "Puts an RU at each site, and proposes switches, trunks, pools and a DC.".into(),
        [] => "It has RUs, pools and a DC. This joins any loose ones, and sizes pools that have no capacity."
            .into(),
        [only] => format!("Adds {only}, which a plan needs."),
        [rest @ .., last] => format!("Adds {} and {last}, which a plan needs.", rest.join(", ")),
    };
    let toggle = form.on(move |wish, _| {
        let Completion { join_parts, least_gbps, .. } = wish.settings.completion;
        wish.settings.completion =
            Completion { the_rest: !is_on, join_parts, least_gbps, ..Completion::default() };
        wish.sites.clear();
    });
    let capacity =
        form.on(|wish, units: f64| wish.settings.completion.pool_capacity = (units > 0.0).then_some(units));
    html! {
        <div class="import-step stack">
            <label class="check">
                <input type="checkbox" checked={is_on} onchange={toggle} />
                <strong>{ "Make it plannable" }</strong>
            </label>
            <p class="muted small">{ promise }</p>
            if is_on {
                if found.rus == 0 && !is_sites { { rus(store, form) } }
                if found.pools == 0 {
                    <div class="import-pair">
                        { switches(form, ["Pools", "On all switches", "Switches with a pool"], |wish| &mut wish.pools) }
                        <NumberField label="PU each" unit="0: to fit" value={completion.pool_capacity.unwrap_or(0.0)} onchange={capacity} />
                    </div>
                }
                if found.dcs == 0 {
                    <div class="import-pair">
                        { switches(form, ["DC", "Where central", "Switches linked to a DC"], |wish| &mut wish.dc) }
                    </div>
                }
            }
        </div>
    }
}

fn rus(store: &Store, form: &Form) -> Html {
    let wish = form.now();
    let pick_sites = {
        let (store, form) = (store.clone(), form.clone());
        move |_| {
            let (store, take) = (
                store.clone(),
                form.on(|wish, sites| (wish.sites, wish.settings.completion.rus) = (sites, None)),
            );
            pick_files(move |files| uploads(&store, files, move |sites| take.emit(sites)));
        }
    };
    let set_count = form.on(|wish, count: f64| wish.settings.completion.rus = Some(count as usize));
    html! {
        <div class="import-pair">
            if let Some(sites) = wish.sites.first() {
                <p class="import-sites">{ "RUs at the sites of " }{ &sites.name }</p>
                <Button label="Use a number" onclick={form.on(|wish, _| wish.sites.clear())} />
            } else {
                <NumberField label="RUs" whole=true max={MOST_NODES as f64} onchange={set_count}
                    value={wish.settings.completion.rus.unwrap_or(USUAL_RUS) as f64} />
                <Button label="From sites…" onclick={pick_sites} />
            }
        </div>
    }
}

/// A choice between the automatic switches and a typed list of them.
fn switches(
    form: &Form,
    [label, automatic, list_label]: [&'static str; 3],
    part: fn(&mut Completion) -> &mut Option<Switches>,
) -> Html {
    let list = match part(&mut form.now().settings.completion).take() {
        Some(Switches::Chosen(list)) => Some(list),
        _ => None,
    };
    let onchoose = form.on(move |wish, index| {
        *part(&mut wish.settings.completion) = (index == 1).then(|| Switches::Chosen(String::new()))
    });
    let oninput = form.on(move |wish, event: InputEvent| {
        *part(&mut wish.settings.completion) =
            Some(Switches::Chosen(event.target_unchecked_into::<HtmlInputElement>().value()));
    });
    html! {
        <>
            <SelectField {label} options={vec![automatic.into(), AttrValue::from("Chosen switches")]} chosen={usize::from(list.is_some())} {onchoose} />
            if let Some(list) = list {
                <label class="field import-list">
                    <span class="field-label">{ list_label }</span>
                    <input type="text" autocomplete="off" placeholder="Ids, with commas between" value={list} {oninput} />
                </label>
            }
        </>
    }
}
