//! The label of a node or of a link: its size, and its SVG.

use yew::prelude::*;

use super::glyph::{pair, px};
use crate::scenario::layout::Point;
use crate::ui::state::Tone;

/// Sizes as shares of the type's size. Text is not measured, so a letter's width is an estimate.
const LETTER: f64 = 0.58;
const LINE: f64 = 1.25;
const TAG_TYPE: f64 = 0.84;
const TAG_HEIGHT: f64 = 1.3;
const TAG_GAP: f64 = 0.2;

pub(super) fn text_width(text: &str, type_size: f64) -> f64 {
    LETTER * type_size * text.chars().count() as f64
}

/// Names often begin alike, so a long one keeps its end.
pub(super) fn shortened(name: &str, most: usize) -> String {
    let letters: Vec<char> = name.chars().collect();
    if letters.len() <= most {
        return name.to_owned();
    }
    let end = most / 3;
    let [head, tail] = [&letters[..most - end - 1], &letters[letters.len() - end..]].map(String::from_iter);
    format!("{}…{}", head.trim_end(), tail.trim_start())
}

/// A few words in a small coloured box.
#[derive(Clone, PartialEq)]
pub(super) struct Tag {
    pub words: String,
    pub class: &'static str,
    pub tone: Tone,
}

#[derive(Clone, PartialEq)]
pub(super) struct Label {
    pub name: String,
    /// Follows the name, in lighter type.
    pub remark: Option<String>,
    /// They stand in a row under the name.
    pub tags: Vec<Tag>,
    pub is_strong: bool,
    pub type_size: f64,
    pub middle: Point,
    /// −1, 0 or 1: whether it stands left of its node, level with it or to its right.
    pub side: f64,
}

impl Label {
    fn tag_width(&self, tag: &Tag) -> f64 {
        text_width(&tag.words, TAG_TYPE * self.type_size) + 0.75 * self.type_size
    }

    fn tags_width(&self) -> f64 {
        let gap = TAG_GAP * self.type_size;
        self.tags.iter().map(|tag| self.tag_width(tag) + gap).sum::<f64>() - gap
    }

    pub fn size(&self) -> Point {
        let remark = self
            .remark
            .as_ref()
            .map_or(0.0, |remark| text_width(remark, self.type_size) + 0.5 * self.type_size);
        let height = if self.tags.is_empty() { LINE } else { LINE + TAG_HEIGHT };
        Point::new(
            (text_width(&self.name, self.type_size) + remark).max(self.tags_width()),
            height * self.type_size,
        )
    }

    pub fn view(&self, key: usize) -> Html {
        let (size, em) = (self.size(), self.type_size);
        let (x, top) = (self.middle.x - self.side * size.x / 2.0, self.middle.y - size.y / 2.0);
        let anchor = ["end", "middle", "start"][(self.side + 1.0) as usize];
        let mut left = x + (self.side - 1.0) * self.tags_width() / 2.0;
        let tags = self.tags.iter().map(|tag| {
            let (x, y, width) = (left, top + LINE * em, self.tag_width(tag));
            left += width + TAG_GAP * em;
            html! {
                <g class={classes!("tag", tag.class)} style={tag.tone.style()}>
                    <rect x={px(x)} y={px(y)} width={px(width)} height={px(TAG_HEIGHT * em)} rx={px(0.3 * em)} />
                    <text x={px(x + width / 2.0)} y={px(y + TAG_HEIGHT * em / 2.0)} font-size={px(TAG_TYPE * em)}>{ &tag.words }</text>
                </g>
            }
        });
        html! {
            <g {key} class={classes!("label", self.is_strong.then_some("strong"))}>
                <text x={px(x)} y={px(top + LINE * em / 2.0)} text-anchor={anchor} font-size={px(em)}>
                    { &self.name }
                    if let Some(remark) = &self.remark { <tspan>{ format!(" {remark}") }</tspan> }
                </text>
                { for tags }
            </g>
        }
    }
}

/// A link's length on one side of its line, and its rate on the other.
#[derive(Clone, PartialEq)]
pub(super) struct LinkLabel {
    pub length: String,
    pub rate: Option<String>,
    pub middle: Point,
    /// The link's direction, of length 1, turned so that the words are not upside down.
    pub way: Point,
    /// From the line to the middle of each text.
    pub offset: f64,
    pub type_size: f64,
}

impl LinkLabel {
    pub fn view(&self, key: usize) -> Html {
        let transform = format!(
            "translate({}) rotate({})",
            pair(self.middle),
            px(self.way.y.atan2(self.way.x).to_degrees())
        );
        html! {
            <g {key} class="label of-link" {transform} font-size={px(self.type_size)}>
                <text y={px(-self.offset)}>{ &self.length }</text>
                if let Some(rate) = &self.rate { <text y={px(self.offset)}>{ rate }</text> }
            </g>
        }
    }
}
