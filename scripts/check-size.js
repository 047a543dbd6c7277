// Measures the first load, page and worker together, and fails if it is over its target.

import { gzipSync } from "node:zlib";

import { SINGLE_FILE, Site } from "./site.js";

const TARGET = 2_000_000;
/** The page starts without these. They arrive with the offline copy, or when a tool first needs them. */
const LATER = /^(worker-tools|single-file)/;

const site = new Site("dist", "");
const files = site
  .names()
  .filter((name) => name !== SINGLE_FILE)
  .map((name) => ({ name, bytes: gzipSync(site.read(name), { level: 9 }).length }))
  .sort((a, b) => b.bytes - a.bytes);
const sum = (/** @type {typeof files} */ some) => some.reduce((total, file) => total + file.bytes, 0);
const firstLoad = sum(files.filter((file) => !LATER.test(file.name)));

console.table(files.slice(0, 5));
console.log(`Gzipped, the first load is ${firstLoad} bytes, and the offline copy is ${sum(files)}.`);
console.log(`${SINGLE_FILE} has ${site.read(SINGLE_FILE).length} bytes.`);
if (firstLoad > TARGET) {
  console.error(`The first load is over its target of ${TARGET}.`);
  process.exitCode = 1;
}
