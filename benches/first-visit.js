// Times a first visit to dist/ on a throttled connection, up to the first plan on the map, and prints one JSON object.

import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { chromium } from "@playwright/test";

import { launchOptions } from "../scripts/chromium.js";
import { Site } from "../scripts/site.js";
import { DIST, host } from "../scripts/static-host.js";

const BYTES_PER_S = 10e6 / 8;
const ROUND_TRIP_MS = 40;

/** Runs in the page. */
function markMilestones() {
  const waiting = new Map([["drawn", "#map-picture"], ["planned", "#map-picture .used"]]);
  new MutationObserver(() => {
    for (const [name, selector] of waiting) {
      if (document.querySelector(selector) && waiting.delete(name)) performance.mark(name);
    }
  }).observe(document, { subtree: true, childList: true, attributes: true });
}

/** Runs in the page, or in its worker. */
const downloads = () =>
  /** @type {PerformanceResourceTiming[]} */ ([...performance.getEntriesByType("navigation"), ...performance.getEntriesByType("resource")])
    .map(({ name, transferSize, duration }) => ({ name, bytes: transferSize, seconds: duration / 1000 }));

const dist = new Site(DIST, "");
const site = await host(DIST, 0, "/", new Map(dist.names().map((name) => [join(DIST, name), gzipSync(dist.read(name))])));
const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Network.enable");
  const speed = { downloadThroughput: BYTES_PER_S, uploadThroughput: BYTES_PER_S };
  await devtools.send("Network.emulateNetworkConditions", { offline: false, latency: ROUND_TRIP_MS, ...speed });
  await page.addInitScript(markMilestones);
  // A browser that has just started keeps a core busy for a while.
  await page.waitForTimeout(2000);
  await page.goto(site.url);
  await page.waitForFunction(() => performance.getEntriesByName("planned").length > 0, null, { polling: 100 });

  const marks = await page.evaluate(() => ["drawn", "planned"].map((name) => performance.getEntriesByName(name)[0].startTime / 1000));
  const files = [...(await page.evaluate(downloads)), ...(await page.workers()[0].evaluate(downloads))];
  const programs = files.filter(({ name }) => name.includes(".wasm"));
  if (programs.length < 2 || programs.some(({ bytes, seconds }) => seconds < (0.9 * bytes) / BYTES_PER_S)) {
    throw new Error(`the throttle missed a program: ${JSON.stringify(programs)}`);
  }
  const megabytes = files.reduce((total, { bytes }) => total + bytes, 0) / 1e6;
  console.log(JSON.stringify({ megabytes, drawn_s: marks[0], first_plan_s: marks[1] }));
} finally {
  await browser.close();
  site.close();
}
