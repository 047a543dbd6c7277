// Writes xhaul.html, the whole page in one file, and its template, from which `www/page/host.js` makes copies.
//
// Styles and scripts stand in it as text. The WebAssembly programs and the template are gzipped, in base64.

import { gzipSync } from "node:zlib";

import { SINGLE_FILE } from "./site.js";
import { STYLE_SHEET } from "./styles.js";

const TEMPLATE = "single-file.txt";
const SLOT = /(<script [^>]*data-url="([^"?]+)[^>]*>)(?=<\/script>)/g;

/**
 * Fails where Trunk's output is not as expected, as the page would then need a file that is not in it.
 * @param {string} page
 * @param {RegExp} pattern
 * @param {string} text
 */
function replace(page, pattern, text) {
  if (page.search(pattern) < 0) throw new Error(`index.html has nothing like ${pattern}`);
  return page.replace(pattern, () => text);
}

/**
 * @param {string} attributes
 * @param {string} text
 */
function script(attributes, text) {
  if (/<\/script|<!--/i.test(text)) throw new Error(`a script (${attributes}) cannot stand inside a page`);
  return `<script ${attributes}>${text}</script>\n`;
}

/**
 * @param {import("./site.js").Site} site
 * @param {string} home
 */
function template(site, home) {
  const app = site.read(site.find(/^app-.*\.js$/)).toString();
  const start = /(\w+) as default/.exec(app)?.[1];
  if (!start || /^import /m.test(app)) throw new Error("the page's script must stand alone, and export its start");
  const workers = site.names().flatMap((name) => /^(worker.*)_bg\.wasm$/.exec(name)?.[1] ?? []);
  /** @type {(file: string, name: string) => string} */
  const slot = (file, name) => {
    const integrity = name === TEMPLATE ? "" : site.integrity(name);
    return script(`type="text/plain" data-file="${file}" data-url="${site.url(name)}" data-integrity="${integrity}"`, "");
  };
  // The page's own program comes last, so that a copy that is cut short fails at once and says so.
  const contents = [
    ...workers.map((name) => script(`type="text/plain" data-file="${name}.js"`, `${site.read(`${name}.js`)}\n${site.read("worker-loader.js")}`)),
    ...workers.map((name) => slot(`${name}_bg.wasm`, `${name}_bg.wasm`)),
    slot(TEMPLATE, TEMPLATE),
    slot("app_bg.wasm", site.find(/^app-.*\.wasm$/)),
  ];

  let page = site.read("index.html").toString();
  page = replace(page, /<html/, `<html data-single-file${home && ` data-home="${new URL(home).href}"`}`);
  page = replace(page, /<link rel="(manifest|apple-touch-icon|modulepreload|preload)"[^>]*>/g, "");
  page = replace(page, /href="icon\.svg"/, `href="data:image/svg+xml;base64,${site.read("icon.svg").toString("base64")}"`);
  page = replace(page, STYLE_SHEET, `<style>${site.read(site.find(/\.css$/))}</style>`);
  page = replace(page, /<script type="module">.*?<\/script>/s, script('type="module"', `${app}\nawait xhaulHost.startPacked(${start});\n`));
  return replace(page, /<\/body>\s*<\/html>\s*$/, `${contents.join("")}</body></html>\n`);
}

/**
 * @param {import("./site.js").Site} site
 * @param {string} home Where the page is published, if anywhere. Links that are shared from a disk lead there.
 */
export function writeSingleFile(site, home) {
  const empty = template(site, home);
  site.write(TEMPLATE, empty);
  const level = site.build === "dev" ? 1 : 9;
  site.write(SINGLE_FILE, empty.replace(SLOT, (_, tag, name) => tag + gzipSync(site.read(name), { level }).toString("base64")));
}
