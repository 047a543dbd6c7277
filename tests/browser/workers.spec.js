// How the page spends its workers: a team for a large network, a rest for a search that has stopped gaining.

import { pathToFileURL } from "node:url";

import { Planner, expect, oneSite, test } from "./planner.js";

/** Opens the page on a machine of so many cores, and notes what each worker is asked to search. */
async function visitWith(page, cores, address = "./") {
  await page.addInitScript((cores) => {
    Object.defineProperty(navigator, "hardwareConcurrency", { value: cores });
    window.searches = [];
    window.Worker = class extends Worker {
      postMessage(request) {
        const { begin, news } = request.job === "search" ? request.input : {};
        if (begin) {
          const rus = begin.scenario.nodes.filter((node) => node.kind === "ru").length;
          this.search = { rus, seat: Number(begin.seat.index), of: Number(begin.seat.count), start: begin.start.length, heard: [] };
          window.searches.push(this.search);
          (window.seats ??= [])[this.search.seat] = this;
        }
        for (const { plan } of news ?? []) if (plan) this.search.heard.push(plan.placement.length);
        super.postMessage(request);
      }
    };
  }, cores);
  const planner = new Planner(page);
  await planner.visit(address);
  return planner;
}

const searchesOf = (page, rus) => page.evaluate((rus) => window.searches.filter((search) => search.rus === rus), rus);
const hearers = async (page, rus) => (await searchesOf(page, rus)).filter(({ heard }) => heard.length).map(({ seat }) => seat).sort();

for (const [where, address] of [["on a host", "./"], ["from the single file", pathToFileURL("dist/xhaul.html").href]]) {
  test(`${where}, a team plans a large network, and after an edit starts from its plan and hears no old news`, async ({ page }) => {
    const planner = await visitWith(page, 4, address);
    await page.getByLabel("Time limit").selectOption("10 min");
    await planner.openExample("Town");
    await expect.poll(() => hearers(page, 120)).toEqual([0, 1, 2]);

    await planner.click("s1");
    await planner.button("Add RUs here").click();
    await expect.poll(() => hearers(page, 124)).toEqual([0, 1, 2]);
    const searches = await searchesOf(page, 124);
    expect(searches[0].start).toBe(120);
    expect(new Set(searches.flatMap(({ heard }) => heard))).toEqual(new Set([124]));
  });
}

test("a small network starts no helper, and the workers' code is fetched once", async ({ page }) => {
  const fetched = [];
  page.on("request", (request) => request.url().includes("worker_bg.wasm") && fetched.push(request.url()));
  const planner = await visitWith(page, 8);
  await planner.open(oneSite());
  await expect(planner.status).toHaveText("1 pool, optimal");
  expect((await searchesOf(page, 1)).map(({ seat }) => seat)).toEqual([0]);
  await planner.openExample("Town");
  await expect.poll(async () => (await searchesOf(page, 120)).length).toBeGreaterThanOrEqual(4);
  expect(fetched).toHaveLength(1);
});

test("after a helper's crash one worker goes on alone", async ({ page }) => {
  const planner = await visitWith(page, 2);
  await page.getByLabel("Time limit").selectOption("10 min");
  await planner.openExample("Town");
  await expect.poll(() => hearers(page, 120)).toEqual([0, 1]);
  await page.evaluate(() => window.seats[1].postMessage("not a request"));
  await expect(page.getByRole("alert")).toContainText("A fresh worker has taken over");
  await expect.poll(async () => (await searchesOf(page, 120)).at(-1)).toMatchObject({ seat: 0, of: 1, start: 120 });
});

test("a search that has stopped gaining rests, and goes on when it is asked to", async ({ page }) => {
  // Every slice is the first plan's again, and takes a second.
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        this.addEventListener("message", ({ data }) => {
          const report = data.Done?.Ok;
          if (!report?.plan?.pools || !document.title.includes("Town")) return;
          this.first ??= report.plan;
          Object.assign(report, { plan: { ...this.first, seconds: 1 }, finished: false });
        });
      }
    };
  });
  const planner = await visitWith(page, 1);
  await expect(page.getByText(/^(Search finished|Resting)/)).toBeVisible();
  await planner.openExample("Town");
  // It waits 4.7 s after its last gain, and the slices before that take their own time.
  await expect(page.getByText(/^Resting after [5-8](\.\d+)? s/)).toBeVisible();
  await planner.button("Go on").click();
  await expect(page.getByText(/^Time limit reached after 3[5-9]/)).toBeVisible();
});
