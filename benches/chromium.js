// Runs the request on standard input in a fresh worker in Chromium, as `xhaul measure` does natively.

import { json } from "node:stream/consumers";

import { inChromium } from "../scripts/chromium.js";

/**
 * Runs in the browser.
 * @param {unknown} input
 * @returns {Promise<string>}
 */
function measure(input) {
  const worker = new Worker("worker-loader.js");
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

const request = await json(process.stdin);
const measured = await inChromium({}, async (page) => {
  // Any file of the site will do but the page itself, which would start a search of its own.
  await page.goto("worker-loader.js");
  // A browser that has just started keeps a core busy for a while.
  await page.waitForTimeout(2000);
  return { ...JSON.parse(await page.evaluate(measure, request)), version: page.context().browser()?.version() };
});
console.log(JSON.stringify(measured));
