//! The parts that every view is made of. Their looks are in `www/styles/widgets/`.

mod button;
mod field;
mod icon;
mod menu;
mod sheet;
mod table;

pub(crate) use button::{Button, IconButton, Tabs};
pub(crate) use field::{NumberField, SelectField, parse_number};
pub(crate) use icon::Icon;
pub(crate) use menu::{Menu, MenuItem};
pub(crate) use sheet::{Dialog, Panel};
pub(crate) use table::{Cell, Column, Row, Table};
use yew::prelude::*;

use super::state::Tone;

/// A bar filled to `share`. It is decoration: give the number beside it.
pub(crate) fn meter(share: f64, tone: Tone) -> Html {
    let width = format!("width:{:.1}%", 100.0 * share.clamp(0.0, 1.0));
    html! { <span class="meter" style={tone.style()}><span style={width} /></span> }
}

pub(crate) fn swatch(tone: Option<Tone>) -> Html {
    html! { <span class="swatch" style={tone.map(Tone::style)} /> }
}
