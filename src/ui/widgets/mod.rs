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

/// What a colour means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tone {
    Accent,
    Good,
    Warn,
    Bad,
    /// One of the colours that tell pools or series apart. Numbers past the last start again.
    Series(usize),
}

impl Tone {
    pub const SERIES: usize = 8;

    /// The tone of a share of some limit.
    pub fn of_use(share: f64) -> Self {
        match share {
            1.000_001.. => Self::Bad,
            0.9.. => Self::Warn,
            _ => Self::Accent,
        }
    }

    pub fn colour(self) -> String {
        match self {
            Self::Accent => "var(--accent)".into(),
            Self::Good => "var(--good)".into(),
            Self::Warn => "var(--warn-mark)".into(),
            Self::Bad => "var(--bad)".into(),
            Self::Series(number) => format!("var(--series-{})", number % Self::SERIES),
        }
    }

    /// A `style` attribute that hands the colour to the style sheets as `--tone`.
    pub fn style(self) -> String {
        format!("--tone:{}", self.colour())
    }
}

/// A bar filled to `share`. It is decoration: give the number beside it.
pub(crate) fn meter(share: f64, tone: Tone) -> Html {
    let width = format!("width:{:.1}%", 100.0 * share.clamp(0.0, 1.0));
    html! { <span class="meter" style={tone.style()}><span style={width} /></span> }
}

pub(crate) fn swatch(tone: Option<Tone>) -> Html {
    html! { <span class="swatch" style={tone.map(Tone::style)} /> }
}
