//! The map: the network drawn in SVG, and every gesture on it.
//!
//! It is drawn in pixels at one zoom. Panning, and zooming while it lasts, only change a CSS
//! transform, and what moves is on a layer of its own, so a large network is seldom drawn again,
//! and then only the part in and near sight.

mod base_map;
mod camera;
mod controls;
mod extension;
mod find;
mod gestures;
mod glyph;
mod highlights;
mod keys;
mod keys_dialog;
mod label;
mod labelling;
mod lost;
mod paint;
mod picture;
mod profiles;
mod rename;
mod shape;
mod sketch;
mod space;
mod words;

use std::rc::Rc;

use yew::prelude::*;

pub(crate) use base_map::BaseMapDialog;
use camera::Camera;
pub(crate) use controls::{LINK, Legend};
pub(crate) use extension::{MapOverlay, Mentions, use_map_handler, use_marks, use_shown_plan};
pub(crate) use find::FindDialog;
use gestures::Gestures;
pub(crate) use glyph::{icon as kind_icon, pair, px, translate};
pub(crate) use keys_dialog::KeysDialog;
use labelling::Wanted;
pub(crate) use lost::Lost;
use paint::Paint;
pub(crate) use picture::Thumbnail;
use picture::{Part, Picture};
pub(crate) use profiles::profile_glyph;
use sketch::Sketch;
pub(crate) use words::describe_selection;

use super::state::{Same, Shown};
use super::store::use_store;

/// The map with the controls that float over it.
#[component]
pub(crate) fn MapArea() -> Html {
    html! {
        <main class="map-area">
            <controls::Toolbar />
            <Map />
            <controls::MapFooter />
        </main>
    }
}

#[component]
fn Map() -> Html {
    let store = use_store();
    let sketch = use_state_eq(Sketch::default);
    let camera = use_memo((), |()| Camera::new(store.clone()));
    let gestures = use_memo((), |()| Gestures::new(store.clone(), camera.clone(), sketch.setter()));
    use_effect_with((), {
        let (store, camera, gestures) = (store.clone(), camera.clone(), gestures.clone());
        move |()| {
            let listeners =
                (camera.watch_size(), gestures.listen(), keys::listen(&store, &camera, &gestures));
            move || drop(listeners)
        }
    });
    use_effect_with(store.map.aim.as_ref().map(Same::of), {
        let camera = camera.clone();
        move |aim| aim.iter().for_each(|aim| camera.aim(aim))
    });

    let shown = store.shown().map(Same::of);
    let is_grey = matches!(store.map.shown(), Shown::Uncoloured(_));
    let paint = use_memo((Same::of(&store.drawing), shown, is_grey), |(drawing, shown, is_grey)| {
        let paint = Paint::new(drawing, shown.as_ref().map(|shown| &*shown.0));
        if *is_grey { paint.in_grey() } else { paint }
    });
    let wanted = Wanted::by(&store);
    let (view, paint, window) = (store.view(), Same(paint), store.map.window);
    let part = match &*sketch {
        Sketch::Move { nodes, .. } => Part::Except(nodes.clone()),
        _ => Part::All,
    };
    let lit = use_memo((store.map.marks.clone(), wanted.named.clone()), |(marks, named)| {
        highlights::lit_nodes(marks, named)
    });
    let class =
        classes!("map", store.shows_stale_plan().then_some("stale"), lit.is_some().then_some("dimmed"));
    html! {
        <div {class} id="map" ref={&camera.frame} tabindex="0" role="application" aria-label="Network map"
            aria-describedby="map-hint" style={store.map.scale.map(|scale| format!("--drawn-scale:{scale}"))}>
            <div class="map-surface" ref={&camera.surface} data-cursor={sketch.cursor(store.map.tool)} />
            <div class="map-sheet" ref={&camera.sheet}>
                <div aria-hidden="true">{ base_map::tiles(&store, &camera) }</div>
                if store.map.scale.is_some() {
                    <svg class="map-layer" aria-hidden="true">
                        if part == Part::All { <highlights::Underlay /> }
                    </svg>
                    <svg class="map-layer" id="map-picture" role="img" aria-label={picture::summary(&store.scenario)}>
                        <Picture view={view.clone()} paint={paint.clone()} part={part.clone()} wanted={wanted.clone()} {window} />
                    </svg>
                }
                <svg class="map-layer" id="map-top">
                    <g aria-hidden="true">
                        if let Some(lit) = Rc::as_ref(&lit) {
                            <Picture view={view.clone()} paint={paint.clone()} part={Part::Only(lit.clone())} {wanted} {window} />
                        }
                        if part == Part::All { <highlights::Overlay /> }
                    </g>
                    <g id="map-overlay" />
                    <g aria-hidden="true">{ sketch.view(&store, &view, &paint) }</g>
                </svg>
                { sketch.tooltip(&store, &view).unwrap_or_default() }
                <rename::RenameBox />
            </div>
        </div>
    }
}
