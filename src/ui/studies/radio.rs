//! The radio calculator: a carrier in, the working and a profile out.

use yew::prelude::*;

use super::fields::{checkbox, options, refusal, setter, text_field};
use crate::scenario::edit::{Edit, NodeField};
use crate::scenario::{DEFAULT_PROFILE, Direction, Kind, Section};
use crate::study::radio::{LATENCY_CLASSES, RADIO_PRESETS, Radio, Range, Rates, parse_share, share_text};
use crate::ui::format;
use crate::ui::state::{State, Tone};
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Dialog, NumberField, SelectField};
use crate::words::capitalised;

#[derive(Clone, PartialEq)]
struct Form {
    /// `None` for the paper's fixed numbers.
    radio: Option<Radio>,
    /// As typed, and indexed by `Direction`.
    shares: [String; 2],
    limit_us: Option<f64>,
    name: String,
    /// The DU's and the CU's, where the user has changed the profile's.
    loads: [Option<f64>; 2],
    for_selection: bool,
}

impl Form {
    fn take(&mut self, radio: Option<Radio>) {
        (self.radio, self.shares) = (radio, radio.unwrap_or(Radio::USUAL).share.map(share_text));
    }

    fn radio(&self) -> Result<Option<Radio>, String> {
        let share = [parse_share(&self.shares[0])?, parse_share(&self.shares[1])?];
        Ok(self.radio.map(|radio| Radio { share, ..radio }))
    }

    fn save(&self, state: &mut State, rates: &Rates) {
        let name = self.name.trim().to_owned();
        let mut profile =
            rates.applied_to(state.scenario.profiles.get(&name).copied().unwrap_or_default(), self.limit_us);
        (profile.du_load, profile.cu_load) =
            (self.loads[0].or(profile.du_load), self.loads[1].or(profile.cu_load));
        let mut edits = vec![Edit::SetProfile(name.clone(), Box::new(profile))];
        if self.for_selection {
            edits.push(Edit::SetNodes(selected_rus(state), NodeField::Profile(Some(name.clone()))));
        }
        if state.edit(Edit::Batch(edits)) {
            let rus = state.scenario.nodes.iter().filter(|node| node.kind == Kind::Ru);
            let users = rus.filter(|ru| ru.profile.as_deref().unwrap_or(DEFAULT_PROFILE) == name).count();
            state.close_dialog();
            state.notify(
                Tone::Good,
                format!("Saved the profile “{name}”, which is that of {}.", format::count(users, "RU")),
            );
        }
    }
}

fn selected_rus(state: &State) -> Vec<usize> {
    state
        .selection
        .nodes
        .iter()
        .copied()
        .filter(|&node| state.scenario.nodes[node].kind == Kind::Ru)
        .collect()
}

#[component]
pub(crate) fn RadioDialog() -> Html {
    let store = use_store();
    let selected = selected_rus(&store).len();
    let first_in_use = store.drawing.profiles.first().map_or(DEFAULT_PROFILE, String::as_str);
    let form = use_state(|| Form {
        radio: Some(Radio::USUAL),
        shares: Radio::USUAL.share.map(share_text),
        limit_us: None,
        name: if selected > 0 { "my-radio" } else { first_in_use }.into(),
        loads: [None; 2],
        for_selection: selected > 0,
    });
    let frame_bytes = store.scenario.resolved_physics().frame_bytes;
    let rates = form
        .radio()
        .and_then(|radio| radio.map_or_else(|| Ok(Rates::paper()), |radio| radio.rates(frame_bytes)));
    let preset = RADIO_PRESETS.iter().position(|preset| Ok(preset.radio) == form.radio());
    let presets =
        RADIO_PRESETS.iter().map(|preset| preset.title).chain(preset.is_none().then_some("Your own"));
    let profile = store.scenario.resolved_profile(form.name.trim());
    let classes = LATENCY_CLASSES.iter().map(|(name, limit_us)| format!("{name}: {limit_us} µs"));
    let classes = [format!("Keep {} µs", profile.fronthaul.limit_us)].into_iter().chain(classes);
    let class =
        LATENCY_CLASSES.iter().position(|class| Some(class.1) == form.limit_us).map_or(0, |class| class + 1);
    let save = {
        let (form, rates) = (form.clone(), rates.clone());
        store.action(move |state| rates.iter().for_each(|rates| form.save(state, rates)))
    };
    html! {
        <Dialog title="Radio calculator" wide=true class="radio">
            <div class="radio-columns">
                <div class="stack">
                    <SelectField label="Radio" options={options(presets)} chosen={preset.unwrap_or(RADIO_PRESETS.len())}
                        onchoose={setter(&form, |form, chosen: usize| RADIO_PRESETS.get(chosen).iter().for_each(|preset| form.take(preset.radio)))} />
                    { match form.radio {
                        Some(radio) => fields(&form, radio),
                        None => html! { <p class="note">{ "The paper used another rate model, so its radio is a set of fixed numbers. Choose another to change." }</p> },
                    } }
                </div>
                <div class="stack">{ rates.as_ref().map_or_else(|cause| refusal(cause), results) }</div>
            </div>
            <div class="field-grid radio-profile">
                { text_field("Save as the profile", &form.name, setter(&form, |form, name| form.name = name)) }
                <SelectField label="Fronthaul latency class" options={options(classes)} chosen={class}
                    onchoose={setter(&form, |form, chosen: usize| form.limit_us = chosen.checked_sub(1).map(|class| LATENCY_CLASSES[class].1))} />
                <NumberField label="DU load" unit="PU" value={form.loads[0].unwrap_or(profile.du_load)}
                    onchange={setter(&form, |form, load| form.loads[0] = Some(load))} />
                <NumberField label="CU load" unit="PU" value={form.loads[1].unwrap_or(profile.cu_load)}
                    onchange={setter(&form, |form, load| form.loads[1] = Some(load))} />
            </div>
            <div class="row spread">
                if selected > 0 {
                    { checkbox(&format!("Give it to the {}", format::count(selected, "selected RU")), form.for_selection, setter(&form, |form, on| form.for_selection = on)) }
                } else {
                    <p class="muted small">{ "Loads are yours to set. “default” is the profile of every RU that names no other." }</p>
                }
                <Button label="Save profile" class="primary" disabled={rates.is_err() || form.name.trim().is_empty()} onclick={save} />
            </div>
        </Dialog>
    }
}

fn fields(form: &UseStateHandle<Form>, radio: Radio) -> Html {
    let set = |change: fn(&mut Radio, f64)| {
        setter(form, move |form: &mut Form, value| {
            let mut changed = radio;
            change(&mut changed, value);
            form.radio = Some(changed.on_a_standard_carrier());
        })
    };
    let pick = |label: &'static str, names: Vec<String>, chosen: Option<usize>, change| {
        html! { <SelectField {label} options={options(names)} chosen={chosen.unwrap_or(0)} onchoose={set(change).reform(|chosen| chosen as f64)} /> }
    };
    let count = |label: &'static str, value: u32, min: f64, change| {
        html! { <NumberField {label} whole=true {min} max=10_000.0 value={f64::from(value)} onchange={set(change)} /> }
    };
    let (spacings, carriers) = (radio.range.spacings_khz(), radio.range.carriers(radio.spacing_khz));
    let bandwidths = carriers
        .iter()
        .map(|(mhz, _)| format!("{mhz} MHz"))
        .chain(radio.prb.map(|_| "By resource blocks".into()));
    let bandwidth =
        radio.prb.map(|_| carriers.len()).or(carriers.iter().position(|it| it.0 == radio.bandwidth_mhz));
    html! {
        <div class="field-grid">
            { pick("Frequency range", vec!["FR1, below 7 GHz".into(), "FR2, mm wave".into()], Some(radio.range as usize),
                |radio, chosen| radio.range = Range::ALL[chosen as usize]) }
            { pick("Subcarrier spacing", spacings.iter().map(|khz| format!("{khz} kHz")).collect(), spacings.iter().position(|&khz| khz == radio.spacing_khz),
                |radio, chosen| radio.spacing_khz = radio.range.spacings_khz()[chosen as usize]) }
            { pick("Bandwidth", bandwidths.collect(), bandwidth, |radio, chosen| {
                if let Some(&(mhz, _)) = radio.range.carriers(radio.spacing_khz).get(chosen as usize) {
                    (radio.bandwidth_mhz, radio.prb) = (mhz, None);
                }
            }) }
            { count("Resource blocks", radio.resource_blocks().unwrap_or(0), 1.0, |radio, prb| radio.prb = Some(prb as u32)) }
            { count("Layers up", radio.layers[0], 1.0, |radio, layers| radio.layers[0] = layers as u32) }
            { count("Layers down", radio.layers[1], 1.0, |radio, layers| radio.layers[1] = layers as u32) }
            { text_field("TDD share up", &form.shares[0], setter(form, |form, share| form.shares[0] = share)) }
            { text_field("TDD share down", &form.shares[1], setter(form, |form, share| form.shares[1] = share)) }
            { count("Mantissa bits", radio.mantissa_bits, 1.0, |radio, bits| radio.mantissa_bits = bits as u32) }
            { count("Exponent bits", radio.exponent_bits, 0.0, |radio, bits| radio.exponent_bits = bits as u32) }
            { count("Modulation bits (Qm)", radio.modulation_bits, 1.0, |radio, bits| radio.modulation_bits = bits as u32) }
            <NumberField label="Period" unit="µs" value={radio.period_us} onchange={set(|radio, period| radio.period_us = period)} />
        </div>
    }
}

fn results(rates: &Rates) -> Html {
    let row = |title: &'static str, section| {
        let cells = Direction::ALL.map(|direction| rates.traffic(section, direction)).map(|traffic| {
            let frames = format::count(traffic.frames as usize, "frame");
            html! { <td class="number"><strong>{ format!("{:.3} Gb/s", traffic.gbps) }</strong><br />{ frames }</td> }
        });
        html! { <tr><th scope="row">{ title }</th>{ for cells }</tr> }
    };
    html! {
        <>
            <table class="table" aria-label="Rates and bursts">
                <thead><tr><td />for way in Direction::ALL { <th scope="col" class="number">{ capitalised(way.name()) }{ "link" }</th> }</tr></thead>
                <tbody>{ row("Fronthaul", Section::Fronthaul) }{ row("Midhaul and backhaul", Section::Backhaul) }</tbody>
            </table>
            if !rates.working.is_empty() {
                <ol class="radio-working note small" aria-label="Working" tabindex="0">
                    for step in &rates.working {
                        <li><span>{ &step.what }</span><strong>{ &step.result }</strong><span class="muted">{ &step.sum }</span></li>
                    }
                </ol>
            }
        </>
    }
}
