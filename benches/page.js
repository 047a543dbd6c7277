// Times the page in dist/ on scenario files, as a user meets it, and prints one JSON object for each.
//
//     node benches/page.js [--limit SECONDS] FILE...
//
// Each file is dropped on a fresh page that has planned its first example. The clock runs from the drop to what the
// page shows: a plan on the map, the cost proved, and "optimal", which the page says only at gap 0.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";

import { inChromium } from "../scripts/chromium.js";

/**
 * Runs in the page.
 * @param {{ text: string, limit: number }} job
 * @returns {Promise<Record<string, string | number>>}
 */
function plan({ text, limit }) {
  const words = (/** @type {string} */ selector) => document.querySelector(selector)?.textContent ?? "";
  const status = () => words(".status [role=status]");
  const milestones = {
    first_plan_s: () => document.querySelector("#map-picture .used") !== null,
    cost_proved_s: () => /proved;|optimal|No plan (exists|can)/.test(status()),
    optimal_s: () => /optimal|No plan (exists|can)/.test(status()),
  };
  const dataTransfer = new DataTransfer();
  const name = "The timed network";
  dataTransfer.items.add(new File([JSON.stringify({ ...JSON.parse(text), name })], "scenario.json"));
  return new Promise((resolve) => {
    /** @type {Record<string, number>} */
    const times = {};
    const started = performance.now();
    const end = () => resolve({ ...times, status: status(), detail: words(".status .small") });
    new MutationObserver(() => {
      if (!document.title.startsWith(name)) return;
      for (const [key, holds] of Object.entries(milestones)) {
        if (!(key in times) && holds()) times[key] = Math.round(performance.now() - started) / 1000;
      }
      if (!document.querySelector(".status.running")) end();
    }).observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
    setTimeout(end, 1000 * limit);
    document.dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
  });
}

const { values, positionals } = parseArgs({ options: { limit: { type: "string", default: "30" } }, allowPositionals: true });
for (const file of positionals) {
  const job = { text: readFileSync(file === "-" ? 0 : file, "utf8"), limit: Number(values.limit) };
  const times = await inChromium({ viewport: { width: 1280, height: 800 } }, async (page) => {
    await page.goto("./");
    await page.waitForFunction(() => document.querySelector(".status:not(.running)"), null, { polling: 200, timeout: 0 });
    // A browser that has just started keeps a core busy for a while.
    await page.waitForTimeout(1000);
    return page.evaluate(plan, job);
  });
  console.log(JSON.stringify({ file, ...times }));
}
