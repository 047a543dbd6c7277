//! Where the page runs: on a web host or as the single file, in a tab or in a frame. `www/page/host.js` knows.

use wasm_bindgen::prelude::*;
use web_sys::Blob;

#[wasm_bindgen(js_namespace = xhaulHost)]
extern "C" {
    /// Where others can open the page. A copy on a disk may know of nowhere, and it is then empty.
    #[wasm_bindgen(js_name = address)]
    pub(crate) fn public_address() -> String;

    #[wasm_bindgen(js_name = isEmbedded)]
    pub(crate) fn is_embedded() -> bool;

    /// The single file has no `icon.svg` beside it.
    #[wasm_bindgen(js_name = icon)]
    pub(crate) fn icon_address() -> String;

    #[wasm_bindgen(catch, js_name = webPage)]
    async fn packed_page(fragment: &str) -> Result<JsValue, JsValue>;
}

/// The whole page in one file, which opens on a link's fragment.
pub(crate) async fn web_page(fragment: &str) -> Result<Blob, String> {
    let cause = |error: JsValue| String::from(error.unchecked_into::<js_sys::Error>().message());
    packed_page(fragment).await.map(JsCast::unchecked_into).map_err(cause)
}
