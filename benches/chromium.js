// Runs the request on standard input in a worker in Chromium, as `xhaul measure` does natively.
//
// The browser optimises the code that it has seen run, so the request is run twice: as a visit's first search
// would be, and then warm, as after an edit. The first run's time is `cold_s`, unless it was cut short.

import { json } from "node:stream/consumers";

import { inChromium } from "../scripts/chromium.js";

const MOST_WARMING_S = 2;

/**
 * Runs in the browser.
 * @param {unknown} input
 * @returns {Promise<string>}
 */
async function measure(input) {
  const page = /** @type {{ program?: WebAssembly.Module }} */ (globalThis);
  page.program ??= await WebAssembly.compileStreaming(fetch("worker_bg.wasm"));
  const worker = new Worker("worker-loader.js", { name: "worker" });
  worker.postMessage(page.program);
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => {
      if (data.Ready) {
        worker.postMessage({ job: "measure", input });
      } else if (data.Done?.Ok) {
        resolve(JSON.stringify(data.Done.Ok, (_, value) => (typeof value === "bigint" ? Number(value) : value)));
      } else {
        reject(new Error(data.Failed ?? data.Done.Err));
      }
    };
  });
}

const request = /** @type {object} */ (await json(process.stdin));
const measured = await inChromium({}, async (page) => {
  // Any file of the site will do but the page itself, which would start a search of its own.
  await page.goto("worker-loader.js");
  // A browser that has just started keeps a core busy for a while.
  await page.waitForTimeout(2000);
  const { seconds } = JSON.parse(await page.evaluate(measure, { ...request, seconds: MOST_WARMING_S })).plan;
  await page.waitForTimeout(1000);
  const warm = JSON.parse(await page.evaluate(measure, request));
  return { ...warm, cold_s: seconds < MOST_WARMING_S ? seconds : null, version: page.context().browser()?.version() };
});
console.log(JSON.stringify(measured));
