// Solves a scenario in the worker of dist/, in Chromium, and prints its reports as one JSON array.
//
//   node benches/worker-solve.js SCENARIO [--gap G] [--time-limit SECONDS] [--work STEPS]
//
// There is a report for each better plan or pool bound, and one for the end:
// {"plan": the plan without its placement, "work": counted steps, "memory_bytes": peak memory}.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";

import { inChromium } from "../scripts/chromium.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { gap: { type: "string", default: "1e-4" }, "time-limit": { type: "string" }, work: { type: "string" } },
});
const input = {
  scenario: readFileSync(positionals[0], "utf8"),
  gap: Number(values.gap),
  seconds: values["time-limit"] === undefined ? undefined : Number(values["time-limit"]),
  work: values.work === undefined ? undefined : BigInt(values.work),
};

const reports = await inChromium({}, async (page) => {
  // Any file of the site will do as a page: the planner's own would take a core for its search.
  await page.goto("icon.svg");
  return page.evaluate(
    (input) =>
      new Promise((resolve, reject) => {
        /** @type {unknown[]} */
        const reports = [];
        const worker = new Worker("worker-loader.js");
        worker.onerror = () => reject(new Error("the worker did not start: run ./dev build"));
        worker.onmessage = ({ data }) => {
          if (data.Ready) worker.postMessage({ job: "counted-work", input });
          else if (data.Progress) reports.push(data.Progress);
          else if (data.Done?.Ok) resolve([...reports, data.Done.Ok]);
          else reject(new Error(data.Failed ?? data.Done.Err));
        };
      }),
    input,
  );
});
console.log(JSON.stringify(reports, (_, value) => (typeof value === "bigint" ? Number(value) : value)));
