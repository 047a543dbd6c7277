// From a scenario to a plan: the worker, the status line and the results.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { Planner, casePath, expect, oneSite, test } from "./planner.js";

const XHAUL = `${process.env.CARGO_TARGET_DIR ?? "target"}/debug/xhaul`;
const xhaul = (args, input) => execFileSync(XHAUL, args, { input, encoding: "utf8" });

/** Lets a test hold back the replies of the workers that search, and reach the workers themselves. */
async function tapWorkers(planner) {
  await planner.page.addInitScript(() => {
    const tap = (window.tap = { workers: [], held: null });
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        this.addEventListener("message", (event) => {
          if (!tap.held || !event.data.Done || !tap.workers.includes(this)) return;
          event.stopImmediatePropagation();
          tap.held.push(() => this.dispatchEvent(new MessageEvent("message", { data: event.data })));
        });
      }

      postMessage(request) {
        if (request.job === "search" && !tap.workers.includes(this)) tap.workers.push(this);
        super.postMessage(request);
      }
    };
  });
  await planner.visit();
}

test("the page plans its first example with no click", async ({ planner }) => {
  await expect(planner.status).toHaveText(/^\d+ pools, (proved; latency within [\d.]+%|optimal)$/);
  await expect(planner.page.locator("#map-picture .ru.used")).toHaveCount(40);
  const pools = Number.parseInt(await planner.status.textContent());
  await expect(planner.page.locator("#map-picture .pool.used")).toHaveCount(pools);
});

test("the page and the command agree on an example's optimum at gap 0", async ({ planner }) => {
  await planner.page.getByLabel("Time limit").selectOption("10 min");
  await expect(planner.status).toHaveText(/pools, optimal$/, { timeout: 200_000 });
  const ours = await planner.plan();
  const scenario = xhaul(["generate", "--example", "ring10"]);
  const theirs = JSON.parse(xhaul(["solve", "-", "--json", "--gap", "0", "--time-limit", "600"], scenario));
  expect([ours.status, ours.pools]).toEqual(["optimal", theirs.pools]);
  expect(theirs.status).toBe("optimal");
  expect(ours.objective).toBeCloseTo(theirs.objective, 4);
  expect(ours.placement).toHaveLength(40);
});

test("the worked example shows its worked figures", async ({ planner, page }) => {
  await planner.open(oneSite());
  await expect(planner.status).toHaveText("1 pool, optimal");
  await expect(page.locator(".figures")).toContainText(/193\.2 µs\s*gap 0/);
  await expect(page.getByRole("button", { name: /^Fronthaul/ })).toContainText("40.5 of 100 µs");
  await expect(page.getByRole("button", { name: /^Backhaul/ })).toContainText("59.0 of 2");
  expect((await planner.plan()).latency_us).toBeCloseTo(193.24824, 6);
});

test("a scenario with no plan says so, and colours nothing", async ({ planner, page }) => {
  await planner.open(casePath("small/no-plan-slow-access"));
  await expect(planner.status).toHaveText(/^No plan exists/);
  await expect(page.locator("#map-picture .used")).toHaveCount(0);
});

test("a dropped file opens", async ({ planner, page }) => {
  const dataTransfer = await page.evaluateHandle((text) => {
    const data = new DataTransfer();
    data.items.add(new File([text], "plain.json"));
    return data;
  }, readFileSync(casePath("small/plain"), "utf8"));
  await planner.map.dispatchEvent("drop", { dataTransfer });
  await expect.poll(() => page.title()).toContain(JSON.parse(readFileSync(casePath("small/plain"), "utf8")).name);
  await expect(planner.status).toHaveText(/optimal$/);
});

test("the generator makes the network asked for, and says when it cannot", async ({ planner, page }) => {
  await planner.menu("File", "Generate");
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Topology").selectOption("Ring of any size");
  await dialog.getByLabel("Switches").fill("1");
  await dialog.getByLabel("RUs").focus();
  await expect(dialog.getByRole("alert")).toContainText("40 RUs need at least 2 switches");
  await dialog.getByLabel("Switches").fill("4");
  await dialog.getByLabel("RUs").fill("6");
  await dialog.getByLabel("Pool capacity C").fill("1,5");
  await dialog.getByLabel("Seed").focus();
  await planner.button("Generate").click();
  await expect(planner.nodes).toHaveCount(4 + 4 + 6 + 1);
  await expect(page).toHaveTitle(/C = 1\.5/);
});

test("a row and its place on the map choose each other, and columns sort", async ({ planner, page }) => {
  await planner.open(casePath("small/plain"));
  await expect(planner.status).toHaveText(/optimal$/);
  const pools = page.getByRole("grid", { name: "Pools" });
  await pools.getByRole("button", { name: "Pool" }).click();
  await expect(pools.locator("tbody tr").first()).toContainText("p1");
  await pools.getByRole("button", { name: "Pool" }).click();
  await expect(pools.locator("tbody tr").last()).toContainText("p1");
  await pools.getByText("p2", { exact: true }).click();
  await expect(page.locator('.halo.selected[data-marks="p2"]')).toBeAttached();

  await page.keyboard.press("Escape");
  await planner.click("r1");
  const chosen = page.getByRole("grid", { name: "Flows" }).getByRole("row", { selected: true });
  await expect(chosen.filter({ hasText: "fronthaul" })).toHaveText([/^r1/, /^r1/]);
  await chosen.filter({ hasText: "fronthaul up" }).click();
  await expect(page.locator('.route [data-marks="r1"]')).toBeAttached();
});

test("Stop keeps the best plan, and the search goes on from it until its time limit", async ({ planner, page }) => {
  await page.getByLabel("Time limit").selectOption("10 min");
  await planner.openExample("Town");
  await expect(page.locator("#map-picture .fold.used").first()).toBeAttached();
  await planner.button("Stop").click();
  await expect(page.getByText(/^Stopped after/)).toBeVisible();
  const stopped = await planner.plan();
  expect(stopped.placement).toHaveLength(120);

  await page.getByLabel("Time limit").selectOption("1 s");
  await planner.button("Go on").click();
  await expect(page.getByText(/^Time limit reached/)).toBeVisible();
  await expect(page.getByRole("img", { name: /^Best plan .* and bound/ })).toBeVisible();
  const later = await planner.plan();
  expect(later.seconds).toBeGreaterThanOrEqual(stopped.seconds + 0.999);
  expect(later.objective).toBeLessThanOrEqual(stopped.objective);
  expect(later.bound).toBeGreaterThanOrEqual(stopped.bound);
});

test("a crashed worker gives a message and a fresh worker", async ({ planner, page }) => {
  await tapWorkers(planner);
  await page.getByLabel("Time limit").selectOption("10 min");
  await planner.openExample("Town");
  await expect(page.locator("#map-picture .fold.used").first()).toBeAttached();
  const started = await page.evaluate(() => {
    window.tap.workers.at(-1).postMessage("not a request");
    return window.tap.workers.length;
  });
  await expect(page.getByRole("alert")).toContainText("A fresh worker has taken over");
  await expect.poll(() => page.evaluate(() => window.tap.workers.length)).toBe(started + 1);
  await planner.open(oneSite());
  await expect(planner.status).toHaveText("1 pool, optimal");
});

// A released build turns a panic into this trap. These pages are meant to throw, so they are not `planner`'s.
const trap = () => void setTimeout(() => { throw new WebAssembly.RuntimeError("unreachable"); });

test("a trap in the worker costs a worker, and a trap in the page asks for a reload", async ({ page }) => {
  const planner = new Planner(page);
  await planner.visit();
  await page.getByLabel("Time limit").selectOption("10 min");
  await planner.openExample("Town");
  await expect(page.locator("#map-picture .fold.used").first()).toBeAttached();
  await Promise.all(page.workers().map((worker) => worker.evaluate(trap).catch(() => {})));
  await expect(page.getByRole("alert")).toHaveText([/A fresh worker has taken over/]);
  await page.evaluate(trap);
  await expect(page.getByRole("alert").last()).toContainText("Please reload it");
});

test("a plan that is out of date looks so, and a late answer never lands on a newer network", async ({ planner, page }) => {
  await tapWorkers(planner);
  const scenario = oneSite();
  scenario.nodes[1].capacity = 1000;
  await planner.open(scenario);
  await expect(planner.status).toHaveText("1 pool, optimal");
  await planner.click("s1");

  await page.evaluate(() => (window.tap.held = []));
  await planner.button("Add RUs here").click();
  await page.waitForFunction(() => window.tap.held.length === 1);
  await expect(planner.map).toHaveClass(/stale/);
  await expect(page.getByText("The plan shown is out of date")).toBeVisible();

  // The answer on five RUs arrives when the network has one again.
  await page.evaluate(() => {
    document.querySelector('[aria-label="Undo"]').click();
    window.tap.held.shift()();
  });
  await page.waitForFunction(() => window.tap.held.length === 1);
  await expect(planner.status).toHaveText("Planning again…");
  await page.evaluate(() => {
    const [release] = window.tap.held;
    window.tap.held = null;
    release();
  });
  await expect(planner.status).toHaveText("1 pool, optimal");
  await expect(planner.map).not.toHaveClass(/stale/);
  expect((await planner.plan()).latency_us).toBeCloseTo(193.24824, 6);
});
