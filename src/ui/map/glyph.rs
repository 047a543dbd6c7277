//! The shape of each kind of node, on the map and in the legend.

use yew::prelude::*;

use crate::scenario::Kind;
use crate::scenario::layout::Point;
use crate::ui::state::MapView;
use crate::ui::widgets::Icon;

pub(super) fn name(kind: Kind) -> &'static str {
    match kind {
        Kind::Switch => "switch",
        Kind::Pool => "pool",
        Kind::Ru => "RU",
        Kind::Dc => "DC",
    }
}

pub(super) fn title(kind: Kind) -> &'static str {
    match kind {
        Kind::Switch => "Switch",
        Kind::Pool => "Pool",
        Kind::Ru => "Radio unit",
        Kind::Dc => "Data centre",
    }
}

pub(super) fn class(kind: Kind) -> &'static str {
    match kind {
        Kind::Switch => "switch",
        Kind::Pool => "pool",
        Kind::Ru => "ru",
        Kind::Dc => "dc",
    }
}

pub(crate) fn icon(kind: Kind) -> Icon {
    Icon(match kind {
        Kind::Switch => "M12 4.5a7.5 7.5 0 100 15 7.5 7.5 0 000-15z",
        Kind::Pool => "M7.5 4.5h9a3 3 0 013 3v9a3 3 0 01-3 3h-9a3 3 0 01-3-3v-9a3 3 0 013-3zM4.5 13h15",
        Kind::Ru => "M12 4.5l8.5 14.5h-17z",
        Kind::Dc => "M7.6 4.5h8.8l4.4 7.5-4.4 7.5H7.6L3.2 12z",
    })
}

/// A circle, a rounded square, a triangle or a hexagon, as a path.
pub(super) fn outline(kind: Kind, at: Point, radius: f64) -> String {
    let polygon = |corners: &[(f64, f64)]| {
        let corners = corners.iter().map(|&(dx, dy)| pair(at + Point::new(dx, dy) * radius));
        format!("M{}z", corners.collect::<Vec<_>>().join(" "))
    };
    match kind {
        Kind::Ru => polygon(&[(0.0, -1.1), (1.05, 0.75), (-1.05, 0.75)]),
        Kind::Dc => {
            polygon(&[(-0.5, -0.87), (0.5, -0.87), (1.0, 0.0), (0.5, 0.87), (-0.5, 0.87), (-1.0, 0.0)])
        }
        Kind::Switch => {
            let (r, d) = (px(radius), px(2.0 * (radius * 10.0).round() / 10.0));
            format!("M{}a{r} {r} 0 00{d} 0a{r} {r} 0 00-{d} 0z", pair(at - Point::new(radius, 0.0)))
        }
        Kind::Pool => {
            let (c, side) = (px(0.35 * radius), px(1.3 * radius));
            format!(
                "M{}h{side}q{c} 0 {c} {c}v{side}q0 {c}-{c} {c}h-{side}q-{c} 0-{c}-{c}v-{side}q0-{c} {c}-{c}z",
                pair(at - Point::new(0.65, 1.0) * radius)
            )
        }
    }
}

/// A pool fills from the bottom like a tank: first with its DUs' load, and then, paler, with its CUs'.
pub(super) fn level(at: Point, radius: f64, fill: f64, du_share: f64) -> Html {
    let half = 0.76 * radius;
    let layer = |class: &'static str, height: f64| {
        html! {
            <rect {class} x={px(at.x - half)} y={px(at.y + half - height)} width={px(2.0 * half)}
                height={px(height)} rx={px(0.14 * radius)} />
        }
    };
    let height = (2.0 * half * fill.min(1.0)).max(1.0);
    html! { <>{ layer("level cus", height) }{ layer("level", height * du_share) }</> }
}

/// To a tenth of a pixel. Whole numbers are written several times faster than `{:.1}` writes a float.
pub(crate) fn px(value: f64) -> String {
    let tenths = (10.0 * value.abs()).round() as u64;
    format!("{}{}.{}", if value < 0.0 { "-" } else { "" }, tenths / 10, tenths % 10)
}

/// A point in a path or a transform.
pub(crate) fn pair(at: Point) -> String {
    format!("{} {}", px(at.x), px(at.y))
}

pub(crate) fn translate(by: Point) -> String {
    format!("translate({})", pair(by))
}

/// A straight piece of a path.
pub(crate) fn segment([from, to]: [Point; 2]) -> String {
    format!("M{}L{}", pair(from), pair(to))
}

impl MapView {
    /// An SVG path through the nodes.
    pub fn route(&self, nodes: &[usize]) -> String {
        let hops = nodes.windows(2).map(|hop| self.between_rims([hop[0], hop[1]], |node| self.at(node)));
        hops.map(segment).collect()
    }
}

pub(super) fn line(class: impl Into<Classes>, [from, to]: [Point; 2], style: Option<String>) -> Html {
    html! { <line class={class.into()} x1={px(from.x)} y1={px(from.y)} x2={px(to.x)} y2={px(to.y)} {style} /> }
}
