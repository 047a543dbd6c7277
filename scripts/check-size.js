// Measures the first load, page and worker together, and fails if it is over its target.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const TARGET = 2_000_000;
/** The page starts without these. They arrive with the offline copy, or when a tool first needs them. */
const LATER = /^worker-tools/;

const files = readdirSync("dist", { recursive: true, encoding: "utf8" })
  .filter((name) => statSync(join("dist", name)).isFile())
  .map((name) => ({ name, bytes: gzipSync(readFileSync(join("dist", name)), { level: 9 }).length }))
  .sort((a, b) => b.bytes - a.bytes);
const sum = (/** @type {typeof files} */ some) => some.reduce((total, file) => total + file.bytes, 0);
const firstLoad = sum(files.filter((file) => !LATER.test(file.name)));

console.table(files.slice(0, 5));
console.log(`Gzipped, the first load is ${firstLoad} bytes, and all of dist/ is ${sum(files)}.`);
if (firstLoad > TARGET) {
  console.error(`The first load is over its target of ${TARGET}.`);
  process.exitCode = 1;
}
