//! The map as a file that stands alone: the drawn SVG with the style sheets' work written into it.

use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, CanvasRenderingContext2d, Element, HtmlCanvasElement, HtmlImageElement, XmlSerializer};

use crate::spelling::decimal;
use crate::ui::browser::{document, download, download_blob, file_name, window};
use crate::ui::state::Tone;
use crate::ui::store::Store;

const SVG: &str = "http://www.w3.org/2000/svg";
const STYLES: [&str; 14] = [
    "fill",
    "fill-opacity",
    "stroke",
    "stroke-opacity",
    "stroke-width",
    "stroke-linecap",
    "stroke-linejoin",
    "stroke-dasharray",
    "paint-order",
    "font-family",
    "font-size",
    "font-weight",
    "text-anchor",
    "dominant-baseline",
];
const LEGEND_HEIGHT: f64 = 44.0;
/// Phones refuse a larger canvas.
const MOST_PIXELS: f64 = 16e6;

pub(super) struct Picture {
    svg: String,
    width: f64,
    height: f64,
}

impl Picture {
    /// `preview` holds the map's SVG and then the legend.
    pub fn of(preview: &Element, title: &str) -> Option<Self> {
        let map = preview.query_selector("svg").ok()??;
        let view: Vec<f64> = map.get_attribute("viewBox")?.split(' ').filter_map(decimal).collect();
        let &[_, _, width, map_height] = &view[..] else { return None };
        let height = map_height + LEGEND_HEIGHT;
        let size = [("width", width.to_string()), ("height", height.to_string())];
        let root = element("svg", &size)?;
        root.set_attribute("viewBox", &format!("0 0 {width} {height}")).ok()?;
        root.append_child(&*element("title", &[])?).ok()?.set_text_content(Some(title));
        let ground = element("rect", &size)?;
        ground.set_attribute("fill", &style(preview, "background-color")).ok()?;
        root.append_child(&ground).ok()?;
        root.append_child(&*nested(&map, [0.0, 0.0, width, map_height])?).ok()?;

        let mut x = 20.0;
        for item in children(&preview.query_selector(".legend").ok()??) {
            let words = item.text_content().unwrap_or_default();
            root.append_child(&*nested(&item.first_element_child()?, [x, map_height + 8.0, 20.0, 20.0])?)
                .ok()?;
            let (left, baseline) = ((x + 24.0).to_string(), (map_height + 22.0).to_string());
            let font = [("font-family", style(&item, "font-family")), ("font-size", "12".into())];
            let text = element("text", &[[("x", left), ("y", baseline)], font].concat())?;
            text.set_attribute("fill", &style(&item, "color")).ok()?;
            root.append_child(&text).ok()?.set_text_content(Some(&words));
            x += 44.0 + 6.5 * words.chars().count() as f64;
        }
        let svg = XmlSerializer::new().ok()?.serialize_to_string(&root).ok()?;
        // XML has no way to write these, and a name may hold them.
        let svg = svg.replace(|letter| matches!(letter, '\0'..'\u{20}' | '\u{fffe}' | '\u{ffff}'), " ");
        Some(Self { svg, width, height })
    }
}

fn element(name: &str, attributes: &[(&str, String)]) -> Option<Element> {
    let element = document().create_element_ns(Some(SVG), name).ok()?;
    attributes.iter().try_for_each(|(key, value)| element.set_attribute(key, value)).ok()?;
    Some(element)
}

fn children(parent: &Element) -> impl Iterator<Item = Element> + use<> {
    std::iter::successors(parent.first_element_child(), Element::next_element_sibling)
}

/// A copy of a drawn `<svg>` that fills a box of the picture.
fn nested(drawn: &Element, place: [f64; 4]) -> Option<Element> {
    let copy: Element = drawn.clone_node_with_deep(true).ok()?.unchecked_into();
    write_styles(drawn, &copy, &Default::default());
    let mut sides = ["x", "y", "width", "height"].into_iter().zip(place);
    sides.try_for_each(|(key, value)| copy.set_attribute(key, &value.to_string())).ok()?;
    Some(copy)
}

/// Writes the styles of `drawn` onto `copy` where they differ from those that it inherits.
fn write_styles(drawn: &Element, copy: &Element, inherited: &[String; STYLES.len()]) {
    let styles = STYLES.map(|key| style(drawn, key));
    for ((key, value), inherited) in STYLES.iter().zip(&styles).zip(inherited) {
        if value != inherited || copy.has_attribute(key) {
            copy.set_attribute(key, value).ok();
        }
    }
    for key in ["class", "style"] {
        copy.remove_attribute(key).ok();
    }
    children(drawn).zip(children(copy)).for_each(|(drawn, copy)| write_styles(&drawn, &copy, &styles));
}

/// In the plain forms that drawing programs read: no `color()` and no `calc()`.
fn style(element: &Element, key: &str) -> String {
    let styles = window().get_computed_style(element).ok().flatten();
    let value = styles.and_then(|styles| styles.get_property_value(key).ok()).unwrap_or_default();
    let inside = |start: &str| value.strip_prefix(start)?.strip_suffix(')');
    if let Some(shares) = inside("color(srgb ") {
        let bytes = shares
            .split(' ')
            .take(3)
            .map(|share| format!("{:02x}", (255.0 * decimal(share).unwrap_or(0.0)).round() as u8));
        return format!("#{}", bytes.collect::<String>());
    }
    inside("calc(").unwrap_or(&value).to_owned()
}

pub(super) fn download_svg(store: &Store, picture: &Picture) {
    download(&file_name(&store.scenario.name, "map.svg"), "image/svg+xml", &picture.svg);
}

pub(super) fn download_png(store: &Store, picture: &Picture) {
    let address = format!("data:image/svg+xml,{}", js_sys::encode_uri_component(&picture.svg));
    let sharpness = (MOST_PIXELS / (picture.width * picture.height)).sqrt().min(2.0);
    let (store, width, height) = (store.clone(), picture.width * sharpness, picture.height * sharpness);
    spawn_local(async move {
        match rasterise(&address, width.floor(), height.floor()).await {
            Ok(png) => download_blob(&file_name(&store.scenario.name, "map.png"), &png),
            Err(_) => store.update(|state| {
                state.close_dialog();
                state
                    .notify(Tone::Bad, "The browser could not make the PNG. The SVG holds the same picture.");
            }),
        }
    });
}

async fn rasterise(address: &str, width: f64, height: f64) -> Result<Blob, JsValue> {
    let image = HtmlImageElement::new()?;
    image.set_src(address);
    JsFuture::from(image.decode()).await?;
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    canvas.set_width(width as u32);
    canvas.set_height(height as u32);
    let context: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width, height)?;
    let png = js_sys::Promise::new(&mut |resolve, reject| {
        if let Err(error) = canvas.to_blob(resolve.unchecked_ref()) {
            reject.call1(&JsValue::NULL, &error).ok();
        }
    });
    JsFuture::from(png).await?.dyn_into()
}
