//! Keeps a part of the files: the rows with some values, and what lies in an area.

use yew::prelude::*;

use super::form::{Form, TextField, on_text};
use super::shaping::is_raised;
use crate::formats::import::{Area, Filter, Report, Setting};
use crate::ui::widgets::{Button, Icon, IconButton, SelectField};

pub(super) fn view(form: &Form, report: &Report) -> Html {
    let options = form.now().settings.options;
    let mut columns: Vec<(String, String)> = Vec::new();
    for column in report.findings.tables.iter().filter(|table| table.used).flat_map(|table| &table.columns) {
        if columns.iter().all(|(name, _)| *name != column.name) {
            columns.push((column.name.clone(), column.sample.clone()));
        }
    }
    let is_used = !options.filters.is_empty() || options.area.is_some();
    let Some((first, _)) = columns.first().cloned().or(is_used.then(Default::default)) else {
        return Html::default();
    };
    let add = form.on(move |wish, _| {
        wish.settings.options.filters.push(Filter {
            column: first.clone(),
            values: String::new(),
            keeps: true,
        })
    });
    let set_area = form.on(|wish, area| wish.settings.options.area = area);
    let onchange = Callback::from(move |text: String| {
        let area = (!text.is_empty()).then(|| Area::parse(&text)).transpose();
        area.map(|area| set_area.emit(area))
            .map_err(|_| "Give latitude, longitude, km; or west, south, east, north.".to_owned())
    });
    html! {
        <details open={is_used || is_raised(report, Setting::Filter)}>
            <summary>{ "Keep only a part " }<span class="muted small">{ "by area, or by a column’s value" }</span></summary>
            <div class="stack import-filters">
                <TextField label="Area: latitude, longitude, km; or west, south, east, north"
                    placeholder="52.23, 21.01, 5" value="" {onchange} />
                <div class="stack">
                    for (index, filter) in options.filters.iter().enumerate() { { row(form, index, filter, &columns) } }
                </div>
                <div class="row"><Button label="Filter by a column" class="quiet" icon={Icon::PLUS} onclick={add} /></div>
            </div>
        </details>
    }
}

fn row(form: &Form, index: usize, filter: &Filter, columns: &[(String, String)]) -> Html {
    let names: Vec<AttrValue> = columns.iter().map(|(name, _)| name.clone().into()).collect();
    let chosen = names.iter().position(|name| *name == filter.column).unwrap_or(0);
    let placeholder = columns.get(chosen).map(|(_, sample)| format!("Such as {sample}")).unwrap_or_default();
    let set_column = form.on({
        let names = names.clone();
        move |wish, at: usize| wish.settings.options.filters[index].column = names[at].to_string()
    });
    let set_test = form.on(move |wish, at| wish.settings.options.filters[index].keeps = at == 0);
    let onchange = on_text(form, move |options, values| options.filters[index].values = values);
    let remove = form.on(move |wish, _| _ = wish.settings.options.filters.remove(index));
    html! {
        // The count is in the key, so that a removal does not leave typed text in the wrong row.
        <div class="import-filter" key={format!("{index} of {}", form.wish.borrow().settings.options.filters.len())}>
            <SelectField label="Column" options={names} {chosen} onchoose={set_column} />
            <SelectField label="Test" options={vec![AttrValue::from("is one of"), "is none of".into()]} chosen={usize::from(!filter.keeps)} onchoose={set_test} />
            <TextField label="Values, with commas between" {placeholder} value={filter.values.clone()} {onchange} />
            <IconButton label="Remove this filter" icon={Icon::CLOSE} onclick={remove} />
        </div>
    }
}
