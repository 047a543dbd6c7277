// Measures the first load, page and worker together, against its target, and keeps it from growing.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const TARGET = 1_000_000;
// The target is not met yet. Lower this as the page shrinks.
const CEILING = 1_800_000;

const files = readdirSync("dist", { recursive: true, encoding: "utf8" })
  .filter((name) => statSync(join("dist", name)).isFile())
  .map((name) => ({ name, bytes: gzipSync(readFileSync(join("dist", name)), { level: 9 }).length }))
  .sort((a, b) => b.bytes - a.bytes);
const total = files.reduce((sum, file) => sum + file.bytes, 0);

console.table(files.slice(0, 4));
console.log(`dist/ is ${total} bytes gzipped, ${total > TARGET ? "OVER" : "within"} the target of ${TARGET}.`);
if (total > CEILING) {
  console.error(`That is past the ceiling of ${CEILING}.`);
  process.exitCode = 1;
}
