//! The page.

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    /// In `www/page/crash-notice.js`.
    #[wasm_bindgen(js_name = showCrash)]
    fn show_crash(message: &str);
}

fn main() {
    // Yew's own hook, which it would otherwise set, only writes to the console.
    yew::set_custom_panic_hook(Box::new(|panic| show_crash(&panic.to_string())));
    xhaul::run_page();
}
