//! What a drawing gains by being a map: a scale bar, and tiles under it once they are asked for.

mod dialog;

use std::cell::RefCell;
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use yew::prelude::*;

pub(crate) use dialog::BaseMapDialog;

use super::camera::Camera;
use crate::formats::tiles::{Tile, TileSource};
use crate::scenario::layout::Geography;
use crate::ui::state::{DialogKind, Same, State, Tone};
use crate::ui::store::use_store;
use crate::ui::widgets::{Icon, IconButton};

/// Tiles are asked for only where the map comes to rest, as providers' policies require.
const REST_MS: u32 = 200;
const BAR_PIXELS: f64 = 110.0;

const FOLDED_MAP: Icon = Icon("M9 4L3.5 6v14L9 18l6 2 5.5-2V4L15 6zM9 4v14M15 6v14");

#[component]
pub(super) fn BaseMapButton() -> Html {
    let store = use_store();
    html! {
        if store.scenario.nodes.iter().any(|node| node.place().is_some()) {
            <IconButton label="Base map" icon={FOLDED_MAP} onclick={store.action(|state| state.open_dialog(DialogKind::BaseMap))} />
        }
    }
}

/// The scale bar, and the base map's attribution.
#[component]
pub(super) fn MapCredits() -> Html {
    let store = use_store();
    let Some((geography, scale)) = store.drawing.geography.zip(store.map.scale) else {
        return Html::default();
    };
    let (words, pixels) = geography.scale_bar(scale, BAR_PIXELS);
    html! {
        <div class="map-credits">
            <span class="scale-bar" role="img" aria-label={format!("Scale: {words}")} style={format!("width:{pixels:.1}px")}>{ words }</span>
            if let Some(source) = &store.map.base_map {
                if source.is_openstreetmap() {
                    <a href="https://www.openstreetmap.org/copyright" target="_blank" rel="noopener">{ TileSource::default().attribution }</a>
                } else {
                    <span>{ &source.attribution }</span>
                }
            }
        </div>
    }
}

/// The tiles, if they have been asked for and the drawing is a map.
pub(super) fn tiles(state: &State, camera: &Rc<Camera>) -> Option<Html> {
    let (source, geography, scale) =
        (state.map.base_map.clone()?, state.drawing.geography?, state.map.scale?);
    Some(html! { <Tiles camera={Same::of(camera)} {source} {geography} {scale} /> })
}

#[derive(PartialEq, Properties)]
struct TilesProps {
    camera: Same<Camera>,
    source: TileSource,
    geography: Geography,
    scale: f64,
}

#[component]
fn Tiles(props: &TilesProps) -> Html {
    let (store, tiles) = (use_store(), use_state_eq(Vec::new));
    use_effect_with((props.camera.clone(), props.geography), {
        let tiles = tiles.setter();
        move |(camera, geography)| {
            let (camera, geography, rest) = (camera.0.clone(), *geography, RefCell::new(None));
            let watched = Rc::downgrade(&camera);
            let on_move = Callback::from(move |()| {
                let (watched, tiles) = (watched.clone(), tiles.clone());
                rest.replace(Some(Timeout::new(REST_MS, move || {
                    let sight = watched.upgrade().map(|camera| camera.sight());
                    sight
                        .into_iter()
                        .for_each(|(corners, width)| tiles.set(Tile::in_sight(&geography, corners, width)));
                })));
            });
            on_move.emit(());
            camera.on_move.replace(on_move);
            move || drop(camera.on_move.take())
        }
    });
    let has_warned = use_memo(props.source.clone(), |_| std::cell::Cell::new(false));
    let host = props.source.host().unwrap_or_default().to_owned();
    let onerror = Callback::from(move |_: Event| {
        if !has_warned.replace(true) {
            store.update(|state| {
                state.notify(
                    Tone::Warn,
                    format!("{host} did not send some tiles. Check the address and your connection."),
                )
            });
        }
    });
    let draw = |&tile: &Tile| {
        // A wide tile is cut into strips, as its latitudes are not evenly spaced and the drawing's are.
        let strips = if tile.zoom < 7 { 8 } else { 1 };
        let corner = |across, down: u8| {
            props.geography.point_unwrapped(tile.place(across, f64::from(down) / f64::from(strips)))
                * props.scale
        };
        let strip = |strip: u8| {
            let [low, high] = [corner(0.0, strip), corner(1.0, strip + 1)];
            let (width, height) = (high.x.round() - low.x.round(), high.y.round() - low.y.round());
            html! {
                <div style={format!("left:{:.0}px;top:{:.0}px;width:{width}px;height:{height}px", low.x.round(), low.y.round())}>
                    <img src={props.source.url(tile)} alt="" referrerpolicy="strict-origin" onerror={&onerror}
                        style={format!("height:{}00%;top:-{strip}00%", strips)} />
                </div>
            }
        };
        html! { <div key={format!("{tile:?}")}>{ for (0..strips).map(strip) }</div> }
    };
    html! { <div class="tiles">{ for tiles.iter().map(draw) }</div> }
}
