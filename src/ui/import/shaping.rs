//! The choices that make a network of what was read. Each shows only where the files call for it.

use yew::prelude::*;

use super::form::{Form, TextField, check, labelled, on_text, select};
use crate::formats::import::{Choice, Report, Role, RuPer, Setting};
use crate::scenario::Kind;
use crate::ui::widgets::{NumberField, SelectField};
use crate::words::capitalised;

const MOST_KINDS_SHOWN: usize = 24;

/// Whether a note or the question is about this setting.
pub(super) fn is_raised(report: &Report, setting: Setting) -> bool {
    let asked = report.outcome.as_ref().err().and_then(|problem| problem.setting);
    asked == Some(setting) || report.notes.iter().any(|note| note.setting == Some(setting))
}

pub(super) fn view(form: &Form, report: &Report) -> Html {
    let (findings, settings) = (&report.findings, form.now().settings);
    let (options, completion) = (&settings.options, &settings.completion);
    let (mut fields, mut checks) = (Vec::new(), Vec::new());
    if is_raised(report, Setting::Crs) || is_raised(report, Setting::Plane) || options.crs.is_some() {
        let onchange =
            on_text(form, |options, text| options.crs = Some(text).filter(|text| !text.is_empty()));
        let value = options.crs.clone().unwrap_or_default();
        fields.push(html! { <TextField key="crs" label="Coordinate system" placeholder="Such as EPSG:25832" {value} {onchange} /> });
    }
    if let Some(value) = options.join_within_m.or(findings.joined_within_m) {
        let onchange = form.on(|wish, metres| wish.settings.options.join_within_m = Some(metres));
        fields.push(html! { <NumberField key="within" label="Join lines within" unit="m" max=1e6 {value} {onchange} /> });
    }
    if is_raised(report, Setting::RuPer) || options.ru_per.is_some() {
        let counts = findings
            .tables
            .iter()
            .flat_map(|table| &table.columns)
            .any(|column| column.role == Role::RuCount);
        let mut ways = labelled::<RuPer>();
        ways.retain(|(way, _)| counts || *way != RuPer::Count || options.ru_per == Some(*way));
        fields.push(html! { <div key="rus">{ select(form, "RUs at a site", ways, |options| &mut options.ru_per) }</div> });
    }
    if is_raised(report, Setting::Kinds) || !options.kinds.is_empty() {
        fields.extend(
            findings
                .kind_words
                .iter()
                .take(MOST_KINDS_SHOWN)
                .map(|word| kind(form, word, options.kinds.get(word))),
        );
    }
    if is_raised(report, Setting::Parts) || completion.join_parts {
        let toggle = form.on(|wish, _| wish.settings.completion.join_parts ^= true);
        checks.push(check("Join the parts by straight links", completion.join_parts, toggle));
    }
    if let Some(gbps) = completion.least_gbps.or(findings.offered_gbps) {
        let is_raised = completion.least_gbps.is_some();
        let toggle =
            form.on(move |wish, _| wish.settings.completion.least_gbps = (!is_raised).then_some(gbps));
        checks.push(check("Assume a rate for the slow links", is_raised, toggle));
        let onchange = form.on(|wish, gbps| wish.settings.completion.least_gbps = Some(gbps));
        fields.extend(is_raised.then(
            || html! { <NumberField key="rate" label="Least rate" unit="Gb/s" value={gbps} {onchange} /> },
        ));
    }
    if is_raised(report, Setting::HiddenRows) || options.visible_only {
        let toggle = form.on(|wish, _| wish.settings.options.visible_only ^= true);
        checks.push(check("Leave out the hidden rows", options.visible_only, toggle));
    }
    html! {
        <div class="stack import-shaping">
            if !checks.is_empty() { <div class="row">{ for checks }</div> }
            if !fields.is_empty() { <div class="field-grid">{ for fields }</div> }
        </div>
    }
}

fn kind(form: &Form, word: &str, now: Option<&Kind>) -> Html {
    let kinds = Kind::ALL.iter().map(|kind| capitalised(kind.label()).into());
    let options: Vec<AttrValue> = ["Not said: a switch".into()].into_iter().chain(kinds).collect();
    let chosen = Kind::ALL.iter().position(|kind| Some(kind) == now).map_or(0, |index| index + 1);
    let onchoose = form.on({
        let word = word.to_owned();
        move |wish, index: usize| match index.checked_sub(1) {
            Some(index) => _ = wish.settings.options.kinds.insert(word.clone(), Kind::ALL[index]),
            None => _ = wish.settings.options.kinds.remove(&word),
        }
    });
    html! { <SelectField key={format!("kind {word}")} label={format!("“{word}” means")} {options} {chosen} {onchoose} /> }
}
