// Holds the first load, page and worker together, to its budget.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const BUDGET = 1_000_000;

const files = readdirSync("dist", { recursive: true, encoding: "utf8" })
  .filter((name) => statSync(join("dist", name)).isFile())
  .map((name) => ({ name, bytes: gzipSync(readFileSync(join("dist", name)), { level: 9 }).length }))
  .sort((a, b) => b.bytes - a.bytes);
const total = files.reduce((sum, file) => sum + file.bytes, 0);

console.log(`dist/ is ${total} bytes gzipped, of a budget of ${BUDGET}.`);
if (total > BUDGET) {
  console.table(files);
  process.exitCode = 1;
}
