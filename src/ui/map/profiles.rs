//! Telling profiles apart on the map: each turns its RUs' triangle another way, as colour belongs to the pools.

use yew::prelude::*;

use super::glyph::{self, px};
use crate::scenario::layout::Point;
use crate::scenario::{DEFAULT_PROFILE, Kind, Node};
use crate::ui::state::Drawing;

/// Up, down, right and left, in degrees. Further profiles start again.
const TURNS: [u32; 4] = [0, 180, 90, 270];

fn turn(drawing: &Drawing, profile: &str, at: Point) -> Option<String> {
    let number = drawing.profiles.iter().position(|name| name == profile).filter(|&number| number > 0)?;
    Some(format!("rotate({} {} {})", TURNS[number % TURNS.len()], px(at.x), px(at.y)))
}

/// The `transform` of a node's outline.
pub(super) fn node_turn(drawing: &Drawing, node: &Node, at: Point) -> Option<String> {
    let profile = node.profile.as_deref().unwrap_or(DEFAULT_PROFILE);
    (node.kind == Kind::Ru).then(|| turn(drawing, profile, at))?
}

pub(crate) fn profile_glyph(drawing: &Drawing, profile: &str) -> Html {
    let middle = Point::new(10.0, 10.0);
    html! {
        <svg class="profile-glyph node" viewBox="0 0 20 20" aria-hidden="true">
            <path d={glyph::outline(Kind::Ru, middle, 7.0)} transform={turn(drawing, profile, middle)} />
        </svg>
    }
}

/// The legend's entries for a network with several profiles.
pub(super) fn legend(drawing: &Drawing) -> Html {
    let profiles = drawing.profiles.iter().take(TURNS.len()).filter(|_| drawing.profiles.len() > 1);
    html! {
        for profile in profiles {
            <li>{ profile_glyph(drawing, profile) }{ profile.chars().take(18).collect::<String>() }</li>
        }
    }
}
