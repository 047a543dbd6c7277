// Starts the program that the worker is named after. Its files have fixed names, so the page's build
// travels on in the query.

const program = self.name || "worker";

importScripts(`${program}.js${location.search}`);

wasm_bindgen({ module_or_path: `${program}_bg.wasm${location.search}` }).catch((/** @type {unknown} */ cause) =>
  postMessage({ Failed: `the worker could not be loaded: ${String(cause)}` }),
);
