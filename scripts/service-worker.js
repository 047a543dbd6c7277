// Writes the service worker into a finished build, with the list of that build's files.

import { readFileSync } from "node:fs";

import { SINGLE_FILE, sha256 } from "./site.js";

const OUTPUT = "service-worker.js";

/** @param {import("./site.js").Site} site */
export function writeServiceWorker(site) {
  /** @param {string} name */
  function describe(name) {
    if (name === "index.html") return { url: "./", integrity: "", reused: true };
    const reused = name.startsWith("worker") ? site.build === "dev" : !/-[0-9a-f]{8,16}[._/]/.test(name);
    return { url: site.url(name), integrity: site.integrity(name), reused };
  }

  const files = site.names().filter((name) => name !== OUTPUT && name !== SINGLE_FILE).map(describe);
  const id = sha256(JSON.stringify(files) + site.read("index.html")).toString("base64").slice(0, 12);
  const source = readFileSync(new URL(`../www/offline/${OUTPUT}`, import.meta.url), "utf8");
  site.write(OUTPUT, `const RELEASE = ${JSON.stringify({ id, script: site.find(/^app-.*\.js$/), files })};\n${source}`);
}
