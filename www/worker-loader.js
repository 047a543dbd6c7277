// Starts the program that the worker is named after.

const program = self.name || "worker";

/** @param {string | ArrayBuffer} code */
function start(code) {
  wasm_bindgen({ module_or_path: code }).catch((/** @type {unknown} */ cause) =>
    postMessage({ Failed: `the worker could not be loaded: ${String(cause)}` }),
  );
}

if (location.protocol === "blob:") {
  // In the single file the program's script stands before this one, and the page sends its code.
  addEventListener("message", (event) => start(event.data), { once: true });
} else {
  // The files have fixed names, so the page's build travels on in the query.
  importScripts(`${program}.js${location.search}`);
  start(`${program}_bg.wasm${location.search}`);
}
