// Starts the worker. Its files have fixed names, so the page's build travels on in the query.

importScripts(`worker.js${location.search}`);

wasm_bindgen({ module_or_path: `worker_bg.wasm${location.search}` }).catch((/** @type {unknown} */ cause) =>
  postMessage({ Failed: `the worker could not be loaded: ${String(cause)}` }),
);
