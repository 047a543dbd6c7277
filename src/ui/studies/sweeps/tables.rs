//! A sweep's points as tables, whose rows open them.

use std::rc::Rc;

use yew::prelude::*;

use crate::spelling::decimal;
use crate::study::sweep::{Measure, Outcomes, Sweep, TABLE_4_HEADINGS, TABLE_4_NOTE};
use crate::ui::widgets::{Cell, Column, Row, Table};

fn table(
    label: &'static str,
    columns: Vec<Column>,
    rows: Vec<Vec<String>>,
    opened: Option<usize>,
    onopen: &Callback<usize>,
) -> Html {
    let cell = |text: String| match decimal(&text) {
        Some(number) => Cell::Number(number, 0).shown_as(text.into()),
        None => Cell::Text(text),
    };
    let rows = rows
        .into_iter()
        .enumerate()
        .map(|(key, cells)| Row { key, cells: cells.into_iter().map(cell).collect() });
    html! {
        <Table {label} {columns} rows={Rc::new(rows.collect::<Vec<_>>())} chosen={Vec::from_iter(opened)} onchoose={onopen.clone()} />
    }
}

pub(super) fn points(
    sweep: &Sweep,
    measures: &[Measure],
    outcomes: &Outcomes,
    opened: Option<usize>,
    onopen: &Callback<usize>,
) -> Html {
    let figures = measures
        .iter()
        .map(|measure| measure.names())
        .map(|(_, title, unit)| Column::number(format!("{title} ({unit})")));
    let columns = [Column::text("Point")].into_iter().chain(figures).chain([Column::text("Standing")]);
    table("Points", columns.collect(), sweep.table(measures, outcomes), opened, onopen)
}

pub(super) fn table_4(
    sweep: &Sweep,
    outcomes: &Outcomes,
    opened: Option<usize>,
    onopen: &Callback<usize>,
) -> Html {
    let mut columns = TABLE_4_HEADINGS.map(Column::number).to_vec();
    columns[0] = Column::text(TABLE_4_HEADINGS[0]);
    html! {
        <div class="table-4 stack">
            { table("Table 4", columns, sweep.table_4(outcomes), opened, onopen) }
            <p class="muted small">{ TABLE_4_NOTE }</p>
        </div>
    }
}
