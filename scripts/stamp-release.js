// Writes the service worker into a finished build, with the list of that build's files.

import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const folder = "dist";
const build = process.env.XHAUL_BUILD ?? "dev";
const OUTPUT = "service-worker.js";

/** @param {Buffer | string} contents */
const digest = (contents) => createHash("sha256").update(contents).digest("base64");

/** @param {string} name */
function describe(name) {
  if (name === "index.html") return { url: "./", integrity: "", reused: true };
  const integrity = `sha256-${digest(readFileSync(join(folder, name)))}`;
  // Trunk puts no digest in the worker's names, so the page asks for them with its build.
  if (name.startsWith("worker")) return { url: `${name}?build=${build}`, integrity, reused: build === "dev" };
  return { url: name, integrity, reused: !/-[0-9a-f]{8,16}[._/]/.test(name) };
}

const names = readdirSync(folder, { recursive: true, encoding: "utf8" })
  .filter((name) => name !== OUTPUT && statSync(join(folder, name)).isFile())
  .sort();
const script = names.find((name) => /^app-.*\.js$/.test(name));
if (!script) throw new Error(`there is no page script in ${folder}`);

const files = names.map(describe);
const id = digest(JSON.stringify(files) + readFileSync(join(folder, "index.html"), "utf8")).slice(0, 12);
const source = readFileSync(new URL(`../www/offline/${OUTPUT}`, import.meta.url), "utf8");
writeFileSync(join(folder, OUTPUT), `const RELEASE = ${JSON.stringify({ id, script, files })};\n${source}`);
