//! The web worker for import, MILP export and the packet simulation.

// proj4wkt exports a start function called `main`. Ours would clash with it, and would not be called.
#![cfg_attr(target_arch = "wasm32", no_main)]

#[cfg_attr(target_arch = "wasm32", wasm_bindgen::prelude::wasm_bindgen(start, js_name = startTools))]
fn main() {
    xhaul::run_tools_worker();
}
