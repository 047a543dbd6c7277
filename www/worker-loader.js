// Starts the program that the worker is named after. The page's first message is its code.

// In the single file the program's script stands before this one. On a host the files have fixed names,
// so the page's build travels on in the query.
if (location.protocol !== "blob:") importScripts(`${self.name}.js${location.search}`);

/** @param {MessageEvent<WebAssembly.Module | ArrayBuffer>} event */
function start({ data }) {
  wasm_bindgen({ module_or_path: data }).catch((/** @type {unknown} */ cause) =>
    postMessage({ Failed: `the worker could not be loaded: ${String(cause)}` }),
  );
}

addEventListener("message", start, { once: true });
