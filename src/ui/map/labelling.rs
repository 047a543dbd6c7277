//! Which nodes and links get a label, and where. The most wanted are placed first, each on its
//! clearest side, and the rest only where they cover nothing.

use super::Paint;
use super::label::{Label, LinkLabel, Tag, shortened, text_width};
use super::space::{Block, Space};
use crate::scenario::Kind;
use crate::scenario::layout::Point;
use crate::ui::format::{percent, short};
use crate::ui::state::{MapView, State, Tone, bounds};

/// A name has a letter for so many pixels between switches, within these limits.
const ROOM_FOR_A_LETTER: f64 = 9.0;
const LONGEST_NAME: [usize; 2] = [12, 24];
/// More nodes than this, or more pools in use, would bury the map if all were labelled from afar.
const MOST_NAMED: usize = 16;
/// A network this small, such as a lesson's, has room to name its RUs sooner.
const FEW_NODES: usize = 16;
/// In a larger network, labels do not keep clear of links: that would slow each drawing.
const MOST_NODES_WITH_LINES: usize = 250;
/// With more nodes than this and marks this small, the links' labels would outweigh the network.
const TOO_FAR_FOR_LINKS: [(usize, f64); 2] = [(100, 0.4), (500, 1.0)];
/// An overlap of fewer square pixels than this is that of corners, and hides nothing.
const SLIGHT: f64 = 14.0;
/// Labels would rather not stand further than this beyond the outer nodes, where the map's edge or its bars may be.
const OVERHANG: f64 = 28.0;

/// What it costs a label to stand here, though it covers no mark: it crosses links, or sticks out.
type Awkwardness<'a> = &'a dyn Fn(Block) -> f64;

/// What the rest of the page asks of the labels.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Wanted {
    /// The nodes that are selected, or that the page speaks of.
    pub named: Vec<usize>,
    notes: Vec<(usize, String, Tone)>,
    covered: Vec<(Point, Point)>,
}

impl Wanted {
    pub fn by(state: &State) -> Self {
        let route =
            state.flow.as_ref().zip(state.shown()).map(|(flow, planned)| planned.route(flow, &state.drawing));
        let mentioned = state
            .map
            .mentions
            .values()
            .rev()
            .flat_map(|ids| ids.iter())
            .filter_map(|id| state.drawing.node_named(id));
        let mut named = Vec::new();
        for node in state.only_node().into_iter().chain(route.into_iter().flatten()).chain(mentioned) {
            if named.len() < MOST_NAMED && !named.contains(&node) {
                named.push(node);
            }
        }
        let marks = || state.map.marks.values();
        Self {
            named,
            notes: marks().flat_map(|marks| marks.notes.clone()).collect(),
            covered: marks().flat_map(|marks| marks.covered.clone()).collect(),
        }
    }
}

/// By the indices of their nodes and links.
pub(super) struct Labels {
    pub nodes: Vec<Option<Label>>,
    pub links: Vec<Option<LinkLabel>>,
}

pub(super) struct Labeller<'a> {
    pub view: &'a MapView,
    pub paint: &'a Paint,
    pub wanted: &'a Wanted,
    pub is_drawn: &'a dyn Fn(usize) -> bool,
    /// Whether the line between two nodes is in or near sight.
    pub is_near: &'a dyn Fn([usize; 2]) -> bool,
}

/// Whether a switch is large enough, and its id short enough, to be written inside it.
pub(super) fn holds_id(view: &MapView, node: usize) -> bool {
    let own = &view.drawing.scenario.nodes[node];
    view.radius(node) >= 9.5 * view.type_scale && own.id.chars().count() <= 3 && own.label() == own.id
}

impl Labeller<'_> {
    pub fn labels(&self) -> Labels {
        let drawing = &self.view.drawing;
        let mut nodes = vec![None; drawing.points.len()];
        let drawn =
            (0..drawing.points.len()).filter(|&node| (self.is_near)([node; 2]) && (self.is_drawn)(node));
        let mut due: Vec<_> = drawn.filter_map(|node| Some((node, self.label(node)?))).collect();
        due.sort_by_key(|(_, (label, is_needed))| (!is_needed, label.tags.is_empty()));
        let (mut space, lines) = (self.marks(), self.lines());
        let (low, high) =
            bounds((0..drawing.points.len()).map(|node| self.view.at(node))).unwrap_or_default();
        let size = high - low + Point::new(2.0, 2.0) * (OVERHANG * self.view.type_scale);
        let frame = Block::new(Point::mean([low, high]), Point::new(size.x.max(self.view.width), size.y));
        let awkwardness = |block: Block| 0.5 * lines.overlap(block) + 0.15 * block.area_outside(frame);
        let mut place = |space: &mut Space, &(node, (ref label, is_needed)): &(usize, (Label, bool))| {
            nodes[node] = self.place(node, label, is_needed, space, &awkwardness);
        };
        let (first, rest) = due.split_at(due.partition_point(|(_, (_, is_needed))| *is_needed));
        first.iter().for_each(|due| place(&mut space, due));
        let links = (0..drawing.ends.len()).map(|link| self.link_label(link, &mut space)).collect();
        rest.iter().for_each(|due| place(&mut space, due));
        Labels { nodes, links }
    }

    fn marks(&self) -> Space {
        let mut space = Space::default();
        for node in (0..self.view.drawing.points.len())
            .filter(|&node| (self.is_near)([node; 2]) && !self.view.is_hidden(node))
        {
            space.take(Block::square(self.view.at(node), 1.8 * self.paint.radius(self.view, node)));
        }
        self.wanted.covered.iter().for_each(|&(middle, size)| space.take(Block::new(middle, size)));
        space
    }

    fn lines(&self) -> Space {
        let (mut space, drawing) = (Space::default(), &self.view.drawing);
        let links = (0..drawing.ends.len()).filter(|_| drawing.points.len() <= MOST_NODES_WITH_LINES);
        for [from, to] in links.filter_map(|link| self.view.ends(link)) {
            let steps = ((to - from).length() / 8.0).clamp(1.0, 60.0) as u32;
            (1..steps).for_each(|step| {
                space.take(Block::square(from + (to - from) * (f64::from(step) / f64::from(steps)), 5.0))
            });
        }
        space
    }

    /// A node's label, if it is due one at this zoom, and whether it must show even where it is crowded.
    fn label(&self, node: usize) -> Option<(Label, bool)> {
        let (view, contents) = (self.view, self.paint.contents.get(&node));
        let group = view.folded_with(node).unwrap_or(std::slice::from_ref(&node));
        let named = self.wanted.named.iter().copied().find(|other| group.contains(other));
        let note = self.wanted.notes.iter().find(|note| note.0 == node);
        let id = view.drawing.scenario.nodes[named.unwrap_or(node)].label();
        let is_plain_dc = view.kind(node) == Kind::Dc && id.eq_ignore_ascii_case("dc");
        let distance = self.distance_of_dc(node).filter(|_| view.room() >= 64.0);
        let least_room = match view.kind(node) {
            Kind::Switch if holds_id(view, node) => return None,
            Kind::Dc if is_plain_dc && distance.is_none() => return None,
            Kind::Pool if contents.is_some() => 64.0,
            Kind::Dc => 64.0,
            Kind::Switch | Kind::Pool => 90.0,
            Kind::Ru if view.drawing.points.len() <= FEW_NODES => 90.0,
            Kind::Ru => 260.0,
        };
        let is_needed = named.is_some()
            || note.is_some()
            || contents.is_some() && (self.paint.contents.len() <= MOST_NAMED || view.room() >= 105.0);
        if !is_needed && view.room() < least_room {
            return None;
        }
        let letters = (view.room() / ROOM_FOR_A_LETTER) as usize;
        let name = shortened(id, letters.clamp(LONGEST_NAME[0], LONGEST_NAME[1]));
        let has_detail =
            contents.is_some() && (view.room() >= 80.0 || view.drawing.points.len() <= FEW_NODES);
        let units = contents.filter(|_| has_detail).zip(self.paint.tones[node]).into_iter().flat_map(
            |(contents, tone)| {
                let told = contents.units.iter().zip(["dus", "cus"]);
                told.filter_map(move |(words, class)| Some(Tag { words: words.clone()?, class, tone }))
            },
        );
        let is_strong = contents.is_some() || named.is_some();
        let label = Label {
            name: if is_plain_dc { String::new() } else { name },
            remark: has_detail.then(|| percent(self.paint.fills[node])).or(distance),
            tags: match note {
                Some((_, words, tone)) => vec![Tag { words: words.clone(), class: "remark", tone: *tone }],
                None => units.collect(),
            },
            is_strong,
            type_size: view.type_scale
                * if is_strong { 10.0 + 3.5 * view.size() } else { 9.0 + 2.5 * view.size() },
            middle: Point::default(),
            side: 0.0,
        };
        Some((label, is_needed))
    }

    /// A DC is drawn beside its switch however far away it is, with no room on its link to say so.
    fn distance_of_dc(&self, node: usize) -> Option<String> {
        let drawing = &self.view.drawing;
        (self.view.kind(node) == Kind::Dc).then_some(())?;
        let mut links = (0..drawing.ends.len())
            .filter(|&link| drawing.ends[link].is_some_and(|ends| ends.contains(&node)));
        let link = links.next().filter(|&link| links.next().is_none() && self.link_words(link).is_none())?;
        Some(self.length(link))
    }

    /// A crowded label sheds its tags before it covers anything.
    fn place(
        &self,
        node: usize,
        label: &Label,
        is_needed: bool,
        space: &mut Space,
        awkwardness: Awkwardness,
    ) -> Option<Label> {
        let (mut placed, mut overlap) = self.clearest(node, label.clone(), space, awkwardness);
        let size = label.size();
        if overlap > 0.15 * size.x * size.y && label.tags.iter().any(|tag| tag.class != "remark") {
            (placed, overlap) = self.clearest(node, Label { tags: Vec::new(), ..placed }, space, awkwardness);
        }
        (is_needed || overlap < SLIGHT).then(|| {
            space.take(Block::new(placed.middle, placed.size()));
            placed
        })
    }

    /// The label on the best of the eight sides of its node, and how much it covers there.
    fn clearest(&self, node: usize, label: Label, space: &Space, awkwardness: Awkwardness) -> (Label, f64) {
        let (at, size, outward) = (self.view.at(node), label.size(), self.view.outward(node));
        // A node may have a ring round it, which a study draws wider round a pool.
        let is_ringed = self.view.kind(node) == Kind::Pool && !self.paint.has_plan;
        let gap = 1.25 * self.paint.radius(self.view, node) + if is_ringed { 6.0 } else { 3.5 };
        let on_node = self.wanted.covered.iter().filter(|(middle, _)| *middle == at);
        let gap = on_node.map(|(_, size)| size.x / 2.0 + 3.0).fold(gap, f64::max);
        let sides = [(1., 0.), (-1., 0.), (0., 1.), (0., -1.), (1., 1.), (-1., 1.), (1., -1.), (-1., -1.)];
        let tried = sides.map(|(x, y)| {
            let way = Point::new(x, y) * (1.0 / f64::hypot(x, y));
            let middle = at + way * gap + Point::new(x * size.x, y * size.y) * 0.5;
            let block = Block::new(middle, size);
            let (overlap, turn) = (space.overlap(block), (way - outward).length() + (x * y).abs());
            (overlap + awkwardness(block) + 6.0 * turn, overlap, middle, x)
        });
        let (_, overlap, middle, side) =
            tried.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        (Label { middle, side, ..label }, overlap)
    }

    fn length(&self, link: usize) -> String {
        let km = self.view.drawing.scenario.links[link].km;
        format!("{} km", short(km, if km < 1.0 { 2 } else { 1 }))
    }

    /// The link's label with as much as fits between its nodes.
    fn link_words(&self, link: usize) -> Option<LinkLabel> {
        let view = self.view;
        if TOO_FAR_FOR_LINKS
            .iter()
            .any(|&(nodes, size)| view.drawing.points.len() > nodes && view.size() < size)
        {
            return None;
        }
        let [a, b] = view.drawing.ends[link].filter(|ends| ends.iter().all(|&node| (self.is_drawn)(node)))?;
        (self.is_near)([a, b]).then_some(())?;
        let along = view.at(b) - view.at(a);
        let type_size = view.type_scale * (8.5 + 2.0 * view.size());
        // An RU's or a pool's own link is short, and is labelled only from close by.
        let is_trunk = [a, b].iter().all(|&node| matches!(view.kind(node), Kind::Switch | Kind::Dc));
        let free = along.length() - view.radius(a) - view.radius(b) - if is_trunk { 12.0 } else { 40.0 };
        let fits = |words: &String| text_width(words, type_size) <= free;
        (free > 2.0 * type_size).then_some(())?;
        Some(LinkLabel {
            length: Some(self.length(link)).filter(fits)?,
            rate: Some(format!("{} Gb/s", short(view.drawing.scenario.links[link].gbps, 1))).filter(fits),
            middle: Point::mean(view.between_rims([a, b], |node| view.at(node))),
            way: along * (1_f64.copysign(along.x) / along.length()),
            offset: 0.62 * type_size + 1.0 + (2.5 + 1.5 * self.paint.uses[link].min(1.0)) * view.size(),
            type_size,
        })
    }

    fn link_label(&self, link: usize, space: &mut Space) -> Option<LinkLabel> {
        let mut label = self.link_words(link)?;
        let &LinkLabel { middle, way, offset, type_size, .. } = &label;
        // Slanting words are a row of small boxes.
        let mut settle = |words: &String, side: f64, clearance: f64| {
            let middle = middle + Point::new(-way.y, way.x) * (side * offset);
            let reach = (text_width(words, type_size) - type_size) / 2.0;
            let blocks = |side: f64| {
                [-1.0, -0.5, 0.0, 0.5, 1.0].map(|share| Block::square(middle + way * (share * reach), side))
            };
            let overlap: f64 =
                blocks(0.8 * type_size + clearance).map(|block| space.overlap(block)).iter().sum();
            let is_clear = overlap < SLIGHT;
            blocks(0.8 * type_size).into_iter().filter(|_| is_clear).for_each(|block| space.take(block));
            is_clear
        };
        if settle(&label.length, -1.0, 0.0) {
            // The rate matters least, so it shows only with room to spare.
            label.rate = label.rate.filter(|rate| settle(rate, 1.0, 0.3 * type_size));
            return Some(label);
        }
        settle(&label.length, 1.0, 0.0).then_some(LinkLabel { rate: None, offset: -offset, ..label })
    }
}
