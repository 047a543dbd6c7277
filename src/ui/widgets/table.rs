//! A table that sorts by any column, and whose rows can be chosen by pointer or keys.

use std::cmp::Ordering;
use std::rc::Rc;

use web_sys::Element;
use yew::prelude::*;

use crate::spelling::decimal;
use crate::ui::browser::{scroll_into_view, step_focus};
use crate::ui::format;

/// Rows drawn at a time: thousands would stall the page.
const PAGE: usize = 100;

#[derive(Clone, PartialEq)]
pub(crate) struct Column {
    title: AttrValue,
    numeric: bool,
}

impl Column {
    pub fn text(title: impl Into<AttrValue>) -> Self {
        Self { title: title.into(), numeric: false }
    }

    pub fn number(title: impl Into<AttrValue>) -> Self {
        Self { title: title.into(), numeric: true }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum Cell {
    Text(String),
    /// A value and its decimal places.
    Number(f64, usize),
    /// A share of 1, shown as a percentage.
    Share(f64),
    /// Anything else, with the plain cell that it sorts as.
    Rich(Html, Box<Cell>),
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub fn shown_as(self, html: Html) -> Self {
        Self::Rich(html, Box::new(self))
    }

    /// Names sort by the number at their end, so that `p2` comes before `p10`.
    fn sort_key(&self) -> (&str, f64) {
        match self {
            Self::Text(text) => {
                let stem = text.split(|letter: char| letter.is_ascii_digit()).next().unwrap_or_default();
                let digits = text[stem.len()..].split(|letter: char| !letter.is_ascii_digit()).next();
                (stem, digits.and_then(decimal).unwrap_or(-1.0))
            }
            Self::Number(value, _) | Self::Share(value) => ("", *value),
            Self::Rich(_, plain) => plain.sort_key(),
        }
    }

    fn compare(&self, other: &Self) -> Ordering {
        let (ours, theirs) = (self.sort_key(), other.sort_key());
        ours.0.cmp(theirs.0).then(ours.1.total_cmp(&theirs.1))
    }

    fn view(&self) -> Html {
        match self {
            Self::Text(text) => text.into(),
            Self::Number(value, places) => format::number(*value, *places).into(),
            Self::Share(share) => format::percent(*share).into(),
            Self::Rich(html, _) => html.clone(),
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Row {
    /// What `chosen` and `onchoose` call this row.
    pub key: usize,
    pub cells: Vec<Cell>,
}

#[derive(Properties)]
pub(crate) struct TableProps {
    pub label: AttrValue,
    pub columns: Vec<Column>,
    pub rows: Rc<Vec<Row>>,
    #[prop_or_default]
    pub chosen: Vec<usize>,
    #[prop_or_default]
    pub onchoose: Option<Callback<usize>>,
    /// The column to sort by at first, and whether downwards.
    #[prop_or_default]
    pub sort: Option<(usize, bool)>,
}

impl PartialEq for TableProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.rows, &other.rows)
            && (&self.label, &self.columns, &self.chosen, &self.onchoose)
                == (&other.label, &other.columns, &other.chosen, &other.onchoose)
    }
}

#[component]
pub(crate) fn Table(props: &TableProps) -> Html {
    let sort = use_state(|| props.sort);
    let limit = use_state(|| PAGE);
    let body = use_node_ref();
    use_effect_with((body.clone(), props.chosen.first().copied()), |(body, _)| {
        let row = body.cast::<Element>().and_then(|body| body.query_selector("[aria-selected=true]").ok()?);
        row.iter().for_each(scroll_into_view);
    });

    let mut rows: Vec<&Row> = props.rows.iter().collect();
    if let Some((column, downwards)) = sort.filter(|(column, _)| *column < props.columns.len()) {
        rows.sort_by(|a, b| {
            let (a, b) = if downwards { (b, a) } else { (a, b) };
            a.cells[column].compare(&b.cells[column])
        });
    }
    // Chosen rows are drawn even where they sort past the limit.
    let beyond = rows.split_off(rows.len().min(*limit));
    rows.extend(beyond.into_iter().filter(|row| props.chosen.contains(&row.key)).take(PAGE));
    let hidden = props.rows.len() - rows.len();
    let tab_stop = rows.iter().position(|row| props.chosen.contains(&row.key)).unwrap_or(0);

    let heads = props.columns.iter().enumerate().map(|(number, column)| {
        let current = sort.filter(|(sorted, _)| *sorted == number).map(|(_, downwards)| downwards);
        let (sort, next) = (sort.clone(), current.map_or(column.numeric, |downwards| !downwards));
        html! {
            <th scope="col" class={column.numeric.then_some("number")}
                aria-sort={current.map(|downwards| if downwards { "descending" } else { "ascending" })}>
                <button type="button" onclick={move |_| sort.set(Some((number, next)))}>{ &column.title }</button>
            </th>
        }
    });
    let show_more = {
        let limit = limit.clone();
        move |_| limit.set(*limit + 5 * PAGE)
    };
    html! {
        <div class="table-scroll" tabindex={props.onchoose.is_none().then_some("0")}>
            <table class="table" role={props.onchoose.as_ref().map(|_| "grid")} aria-label={&props.label}>
                <thead><tr>{ for heads }</tr></thead>
                <tbody ref={body.clone()}>
                    { for rows.iter().enumerate().map(|(at, row)| view_row(props, row, at == tab_stop, &body)) }
                </tbody>
            </table>
            if hidden > 0 {
                <button type="button" class="button quiet" onclick={show_more}>
                    { format!("Show more ({} left)", format::number(hidden as f64, 0)) }
                </button>
            }
        </div>
    }
}

fn view_row(props: &TableProps, row: &Row, is_tab_stop: bool, body: &NodeRef) -> Html {
    let cells = (row.cells.iter().zip(&props.columns))
        .map(|(cell, column)| html! { <td class={column.numeric.then_some("number")}>{ cell.view() }</td> });
    let key = row.key;
    let Some(choose) = props.onchoose.clone() else { return html! { <tr {key}>{ for cells }</tr> } };
    let onclick = choose.reform(move |_| key);
    let body = body.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let Some(body) = body.cast::<Element>() else { return };
        match event.key().as_str() {
            "Enter" | " " => choose.emit(key),
            "ArrowDown" => step_focus(&body, "tr", 1),
            "ArrowUp" => step_focus(&body, "tr", -1),
            _ => return,
        }
        event.prevent_default();
    };
    html! {
        <tr {key} tabindex={if is_tab_stop { "0" } else { "-1" }} {onclick} {onkeydown}
            aria-selected={props.chosen.contains(&key).to_string()}>
            { for cells }
        </tr>
    }
}
