//! The columns and units as they were understood, and the controls that correct them.

use yew::prelude::*;

use super::form::{Form, Part, check, labelled, select};
use crate::formats::import::{
    Choice, ColumnChoice, ColumnView, DelayUnit, LengthUnit, Options, RateUnit, Report, Role, Setting,
    TableView,
};
use crate::ui::format::count;
use crate::ui::widgets::{Button, NumberField, SelectField};
use crate::words::capitalised;

const MOST_COLUMNS_SHOWN: usize = 80;
const MARKS: [(char, &str); 2] = [(',', "Decimal comma"), ('.', "Decimal point")];
const ENCODINGS: [(&str, &str); 15] = [
    ("windows-1252", "Western European"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1255", "Hebrew"),
    ("windows-1256", "Arabic"),
    ("windows-1257", "Baltic"),
    ("windows-1258", "Vietnamese"),
    ("windows-874", "Thai"),
    ("shift_jis", "Japanese"),
    ("gbk", "Simplified Chinese"),
    ("big5", "Traditional Chinese"),
    ("euc-kr", "Korean"),
    ("macintosh", "Western, Mac"),
];

/// The buttons that answer the question at which the import stopped.
pub(super) fn answers(form: &Form, report: &Report, setting: Setting) -> Html {
    fn buttons<T: Copy + 'static>(form: &Form, values: &[(T, &'static str)], part: Part<T>) -> Html {
        let button = |&(value, label): &(T, &'static str)| {
            html! { <Button {label} onclick={form.on(move |wish, _| *part(&mut wish.settings.options) = Some(value))} /> }
        };
        html! { <div class="row">{ for values.iter().map(button) }</div> }
    }
    match setting {
        Setting::Decimal => buttons(form, &MARKS, |options| &mut options.decimal),
        Setting::LengthUnit => buttons(form, &labelled::<LengthUnit>(), |options| &mut options.length_unit),
        Setting::RateUnit => buttons(form, &labelled::<RateUnit>(), |options| &mut options.rate_unit),
        Setting::DelayUnit => buttons(form, &labelled::<DelayUnit>(), |options| &mut options.delay_unit),
        Setting::Crs => html! { <span>{ "Name the coordinate system below." }</span> },
        Setting::Filter => html! { <span>{ "Choose below which part to keep." }</span> },
        _ => {
            let unused = |table: &TableView| -> Vec<ColumnChoice> {
                let columns =
                    table.columns.iter().filter(|column| role(form, report, table, column) == Role::Ignore);
                columns.map(|column| choice(table, column, Role::Ignore)).collect()
            };
            let unused: Vec<ColumnChoice> = report.findings.tables.iter().flat_map(unused).collect();
            let is_settled =
                unused.iter().all(|choice| form.wish.borrow().settings.options.columns.contains(choice));
            let pass = form.on(move |wish, _| wish.settings.options.columns.extend(unused.clone()));
            html! {
                <div class="row">
                    <span>{ "Say below what the columns hold." }</span>
                    if !is_settled { <Button label="Leave the unused ones out" onclick={pass} /> }
                </div>
            }
        }
    }
}

fn choice(table: &TableView, column: &ColumnView, role: Role) -> ColumnChoice {
    ColumnChoice { table: Some(table.title.clone()), column: column.name.clone(), role }
}

/// Until a table can be read, a choice such as its first end has no effect yet, but must still show.
fn role(form: &Form, report: &Report, table: &TableView, column: &ColumnView) -> Role {
    let wish = form.wish.borrow();
    let mut choices = wish.settings.options.columns.iter().rev();
    let chosen = choices.find(|known| **known == choice(table, column, known.role));
    chosen.filter(|_| report.outcome.is_err() && table.is_sheet).map_or(column.role, |chosen| chosen.role)
}

pub(super) fn view(form: &Form, report: &Report, open: bool) -> Html {
    let options = form.now().settings.options;
    if report.findings.tables.is_empty() && options == Options::default() {
        return Html::default();
    }
    let is_corrected = !options.columns.is_empty() || !options.tables.is_empty() || options.no_header;
    let has = |role| {
        report.findings.tables.iter().flat_map(|table| &table.columns).any(|column| column.role == role)
    };
    let noted = |setting| report.notes.iter().any(|note| note.setting == Some(setting));
    let default_km = form.on(|wish, km| wish.settings.options.default_km = Some(km));
    let no_header = form.on(|wish, _| wish.settings.options.no_header ^= true);
    let encodings = ENCODINGS.iter().map(|(name, label)| (name.to_string(), *label)).collect();
    let used = report.findings.tables.iter().filter(|table| table.used).flat_map(|table| &table.columns);
    let used = used.filter(|column| column.role != Role::Ignore).take(7).map(ColumnView::label);
    html! {
        <details open={open || is_corrected}>
            <summary>{ "Columns and units " }<span class="muted small">{ used.collect::<Vec<_>>().join(" · ") }</span></summary>
            <div class="stack">
                for table in &report.findings.tables { { columns(form, report, table) } }
                <div class="field-grid">
                    if has(Role::Length) { { select(form, "Unit of lengths", labelled(), |options| &mut options.length_unit) } }
                    if has(Role::Rate) { { select(form, "Unit of rates", labelled(), |options| &mut options.rate_unit) } }
                    if has(Role::Delay) { { select(form, "Unit of delays", labelled(), |options| &mut options.delay_unit) } }
                    if has(Role::X) || noted(Setting::Plane) || options.plane.is_some() {
                        { select(form, "x and y are", labelled(), |options| &mut options.plane) }
                    }
                    if noted(Setting::Decimal) || options.decimal.is_some() {
                        { select(form, "Numbers have a", MARKS.into(), |options| &mut options.decimal) }
                    }
                    if noted(Setting::Encoding) || options.encoding.is_some() {
                        { select(form, "Encoding", encodings, |options| &mut options.encoding) }
                    }
                    if noted(Setting::DefaultKm) {
                        <NumberField label="Missing lengths" unit="km" max=1e6 value={options.default_km.unwrap_or(2.0)} onchange={default_km} />
                    }
                </div>
                if options.no_header || report.findings.tables.iter().any(|table| table.is_sheet) {
                    { check("The first row is data", options.no_header, no_header) }
                }
            </div>
        </details>
    }
}

fn columns(form: &Form, report: &Report, table: &TableView) -> Html {
    // Only a sheet's columns can turn it from nodes into links.
    let mut roles: Vec<Role> =
        Role::ALL.iter().copied().filter(|role| table.is_sheet || role.suits(table.holds)).collect();
    roles.sort_by_key(|role| !role.suits(table.holds));
    let options: Vec<AttrValue> = roles.iter().map(|role| capitalised(role.label()).into()).collect();
    let field = |column: &ColumnView| {
        let (role, roles, blank) =
            (role(form, report, table, column), roles.clone(), choice(table, column, Role::Ignore));
        let chosen = roles.iter().position(|other| *other == role).unwrap_or(0);
        let onchoose = form.on(move |wish, index: usize| {
            let choices = &mut wish.settings.options.columns;
            choices.retain(|known| known.table != blank.table || known.column != blank.column);
            choices.push(ColumnChoice { role: roles[index], ..blank.clone() });
        });
        html! {
            <div class={classes!("import-column", (role == Role::Ignore).then_some("unused"))}>
                <SelectField label={column.name.clone()} options={options.clone()} {chosen} {onchoose} />
                <p class="small">
                    if let Some(unit) = &column.unit { <span class="badge tone-accent">{ unit }</span> }
                    <bdi class="muted">{ &column.sample }</bdi>
                </p>
            </div>
        }
    };
    let title = format!("{}: {}", table.title.replace('`', ""), count(table.rows, "row"));
    html! {
        <section class="stack" aria-label={title.clone()}>
            if let Some(part) = table.part.clone() {
                <label class="check">
                    <input type="checkbox" checked={table.used} onchange={toggle(form, part, !table.used)} /><strong>{ title }</strong>
                </label>
            } else {
                <strong>{ title }</strong>
            }
            if table.used {
                <div class="field-grid">{ for table.columns.iter().take(MOST_COLUMNS_SHOWN).map(field) }</div>
            }
        </section>
    }
}

fn toggle(form: &Form, part: String, used: bool) -> Callback<Event> {
    form.on(move |wish, _| wish.settings.options.tables.extend([(part.clone(), used)]))
}
