// Joins the style sheets into one, with the prefixes and fallbacks that the oldest supported browsers need.

import { rmSync } from "node:fs";
import { join } from "node:path";

import { Features, transform } from "lightningcss";

import { sha256 } from "./site.js";

export const STYLE_SHEET = /<link rel="stylesheet" href="\.\/([^"]+)"\s*\/?>/g;

/** `www/page/start-notice.js` and docs/publishing.md name the same versions. */
const targets = { chrome: 111 << 16, firefox: 121 << 16, safari: (16 << 16) | (4 << 8), ios_saf: (16 << 16) | (4 << 8) };

/** @param {import("./site.js").Site} site */
export function bundleStyles(site) {
  const page = site.read("index.html").toString();
  const sheets = [...page.matchAll(STYLE_SHEET)].map(([, name]) => name);
  if (sheets.length === 0) throw new Error("index.html links no style sheet");
  const code = Buffer.concat(sheets.map((name) => site.read(name)));
  const lowered = (/** @type {number} */ exclude) => transform({ filename: "styles.css", code, targets, exclude, minify: true }).code;
  // The stand-in for `light-dark()` knows one scheme for the whole page, so only browsers that need it get it.
  const styles = `${lowered(Features.LightDark)}\n@supports not (color:light-dark(red,red)){${lowered(0)}}\n`;

  const bundle = `styles-${sha256(styles).toString("hex").slice(0, 16)}.css`;
  sheets.forEach((name) => rmSync(join(site.folder, name)));
  site.write(bundle, styles);
  site.write("index.html", page.replace(STYLE_SHEET, (link, name) => (name === sheets[0] ? link.replace(name, bundle) : "")));
}
