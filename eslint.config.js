import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "target/", "test-results/", "fuzz/target/"] },
  js.configs.recommended,
  // Tests and benchmarks run in Node, and hand functions to the page.
  { ignores: ["www/"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["www/**"],
    languageOptions: { sourceType: "script", globals: { ...globals.serviceworker, ...globals.worker, wasm_bindgen: "readonly" } },
  },
  { files: ["www/page/**"], languageOptions: { globals: globals.browser } },
  { files: ["www/page/start-notice.js"], languageOptions: { ecmaVersion: 5, globals: { WebAssembly: "readonly" } } },
];
