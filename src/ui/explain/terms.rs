//! Sentences as the page sets them: users' names stand out, and the field's terms explain themselves.

use std::rc::Rc;

use web_sys::Element;
use yew::prelude::*;

use crate::ui::browser::window;
use crate::ui::map::Mentions;

const GLOSSARY: &[(&str, &str)] = &[
    ("RU", "Radio unit: the antenna and radio on a mast."),
    (
        "DU",
        "Distributed unit: software that turns an RU's signal into packets. Each RU has one, which must run close to it.",
    ),
    (
        "CU",
        "Central unit: software that manages connections. Each RU has one, whose uplink and downlink halves may run in different pools.",
    ),
    ("DC", "Data centre: where all traffic enters and leaves the network."),
    ("PU", "Processing unit: the measure of load and capacity, about 300 billion operations a second."),
    (
        "pool",
        "A site with computers that can run DUs and CUs. The best plan uses the fewest, or the cheapest.",
    ),
    ("cost", "The sum of the costs of the pools in use. A pool costs 1 unless it says otherwise."),
    ("cluster", "RUs that work together, so their DUs must run in the same pool."),
    ("fronthaul", "The traffic between an RU and its DU: the heaviest, with the tightest latency limit."),
    ("midhaul", "The traffic between a DU and its CU. There is none when they share a pool."),
    ("backhaul", "The traffic between a CU and the data centre."),
    ("demand", "An RU's traffic in one direction. Each RU has an uplink and a downlink demand."),
    (
        "latency",
        "The time that a burst takes from its source to its target. The paper's formula estimates the worst; the guarantee proves a bound on it. 1 µs is a millionth of a second.",
    ),
    ("bound", "A proved floor: the best plan cannot be better than this."),
    ("gap", "How far the plan may still be from the best there is. At gap 0 it is the optimum."),
    ("trunk", "A link between two switches."),
    ("propagation", "The time that the signal takes along the link, with any delay of its modems."),
    ("switching", "The fixed time that a switch takes to pass a burst on."),
    ("burst", "The frames that a flow sends in one go. A faster link sends them sooner."),
    ("queue", "The wait behind the other flows of equal or higher priority on the link."),
    (
        "blocking",
        "The wait for what is already being sent at a lower priority: a burst by the paper's formula, a frame on real switches.",
    ),
];

/// The width of a term's tip, and its margin, in pixels.
const TIP_WIDTH: f64 = 260.0;
const MARGIN: f64 = 8.0;

fn pieces(text: &str, mut plain: impl FnMut(&str) -> Html) -> Html {
    let piece = |(at, piece): (usize, &str)| match at % 2 {
        0 => plain(piece),
        _ => html! { <b class="name">{ piece }</b> },
    };
    // A line never breaks between a number and its unit.
    let units = [(" µs", "\u{a0}µs"), (" Gb/s", "\u{a0}Gb/s"), (" PU", "\u{a0}PU")];
    let text = units.iter().fold(text.to_owned(), |text, (loose, tied)| text.replace(loose, tied));
    let ids: Rc<[String]> = text.split('`').skip(1).step_by(2).map(str::to_owned).collect();
    let mentions = (!ids.is_empty()).then(|| html! { <Mentions {ids} /> });
    text.split('`').enumerate().map(piece).chain(mentions).collect()
}

/// The library's sentences quote names in backticks.
pub(crate) fn prose(text: &str) -> Html {
    pieces(text, |plain| plain.into())
}

/// Like [`prose`], and each term explains itself where it first stands.
pub(crate) fn with_terms(text: &str) -> Html {
    let mut unused = GLOSSARY.to_vec();
    pieces(text, |plain| {
        let (mut parts, mut done, mut start) = (Vec::new(), 0, 0);
        for run in plain.split_inclusive(|letter: char| !letter.is_alphanumeric()) {
            let word = run.trim_end_matches(|letter: char| !letter.is_alphanumeric());
            let stem = word.strip_suffix('s').unwrap_or(word);
            if let Some(entry) = unused.iter().position(|(term, _)| term.eq_ignore_ascii_case(stem)) {
                let meaning = unused.remove(entry).1;
                parts
                    .extend([plain[done..start].into(), html! { <Term word={word.to_owned()} {meaning} /> }]);
                done = start + word.len();
            }
            start += run.len();
        }
        parts.into_iter().chain([plain[done..].into()]).collect()
    })
}

#[derive(PartialEq, Properties)]
struct TermProps {
    word: AttrValue,
    meaning: &'static str,
}

#[component]
fn Term(props: &TermProps) -> Html {
    // The tip's style while it shows. It is fixed to the window, so that no panel can clip it.
    let place = use_state_eq(|| None::<String>);
    let node = use_node_ref();
    let show = {
        let (place, node) = (place.setter(), node.clone());
        Callback::from(move |()| place.set(node.cast::<Element>().map(|term| tip_style(&term))))
    };
    let hide = {
        let place = place.setter();
        Callback::from(move |()| place.set(None))
    };
    let onkeydown = hide.filter_reform(|event: KeyboardEvent| (event.key() == "Escape").then_some(()));
    html! {
        <span class="term" ref={node} tabindex="0" onmouseenter={show.reform(drop)} onfocus={show.reform(drop)}
            onclick={show.reform(drop)} onmouseleave={hide.reform(drop)} onblur={hide.reform(drop)}
            onkeydown={move |event| _ = onkeydown.emit(event)}>
            { &props.word }
            if let Some(style) = Option::clone(&place) {
                <span class="term-tip island" role="tooltip" {style}>{ props.meaning }</span>
            }
        </span>
    }
}

fn tip_style(term: &Element) -> String {
    let size =
        |side: Result<wasm_bindgen::JsValue, _>| side.ok().and_then(|side| side.as_f64()).unwrap_or_default();
    let (width, height, term) =
        (size(window().inner_width()), size(window().inner_height()), term.get_bounding_client_rect());
    let left = term.left().min(width - TIP_WIDTH - MARGIN).max(MARGIN);
    let (edge, offset) =
        if term.top() < height / 2.0 { ("top", term.bottom()) } else { ("bottom", height - term.top()) };
    format!("width:{TIP_WIDTH}px;left:{left}px;{edge}:{}px", offset + MARGIN / 2.0)
}
