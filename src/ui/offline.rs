//! Starts the service worker, `www/offline/service-worker.js`, which keeps the page working offline.

use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::browser::window;

pub(super) fn start() {
    // A page that is not served securely has no service workers, and works online all the same.
    let workers = js_sys::Reflect::get(&window().navigator(), &"serviceWorker".into());
    if workers.is_ok_and(|workers| workers.is_object()) {
        let registering = window().navigator().service_worker().register("service-worker.js");
        spawn_local(async move { drop(JsFuture::from(registering).await) });
    }
}
