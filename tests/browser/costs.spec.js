// Pools with costs, several DCs, and links with delays of their own.

import { field, scenarioOf, type } from "./documents.js";
import { expect, oneSite, test } from "./planner.js";
import { twoSites } from "./two-sites.js";

const ONE_SITE_US = 193.24824;

async function expectLatency(planner, microseconds) {
  await expect(planner.status).toHaveText("1 pool, optimal");
  expect((await planner.plan()).latency_us).toBeCloseTo(microseconds, 5);
}

/** Two small pools at 1 each, and a large one beside the first that could do the work of both. */
function withLargePool(cost) {
  const scenario = twoSites(1, 12);
  scenario.nodes.push({ id: "big", kind: "pool", capacity: 24, cost });
  scenario.links.push({ a: "big", b: "s1", km: 0.4, gbps: 400 });
  return scenario;
}

test("the page leads with the cost only while costs differ, and a cheaper plan may have more pools", async ({ planner, page }) => {
  await planner.open(withLargePool());
  await expect(planner.status).toHaveText("1 pool, optimal");
  await expect(page.locator(".figures")).not.toContainText("Cost");
  await planner.menu("Analyse", "Keep as baseline");

  await planner.click("big");
  await type(planner, "Cost", "2,5");
  await expect(planner.status).toHaveText("Cost 2, optimal");
  await expect(page.locator(".figures")).toContainText(/^Cost2\s*bound 2Pools in use2 of 3/);
  await expect(page.getByRole("row", { name: /^Cost/ }).getByRole("cell")).toHaveText(["1", "2", "+1"]);
  await expect(page.getByRole("grid", { name: "Pools" }).getByRole("row", { name: "big" })).toContainText("2.5");
  await planner.expectAccessible();

  await type(planner, "Cost", "1.75");
  await expect(planner.status).toHaveText("Cost 1.75, optimal");
  await planner.menu("File", "Printable report");
  const report = page.frameLocator("iframe");
  await expect(report.locator(".lead")).toContainText("at a cost of 1.75");
  await expect(report.getByRole("row", { name: /^big/ }).first().getByRole("cell").last()).toHaveText("1.75");
});

test("the challenge is scored by cost where costs differ", async ({ planner, page }) => {
  await planner.open(withLargePool(1.5));
  await planner.menu("Learn", "Beat the solver");
  await planner.drag("r1", "big");
  await expect(page.locator(".score")).toContainText("Your cost2.5");
  await planner.drag("r2", "big");
  await planner.button("Reveal the solver's plan").click();
  await expect(page.locator(".verdict")).toHaveText("You matched the optimum!");
});

test("a wireless link is drawn dashed, takes an E-band rate, and has its own delays", async ({ planner, page }) => {
  await planner.open(oneSite());
  await planner.click("dc");
  await planner.card.getByLabel("Medium").selectOption("Wireless");
  // Two backhaul flows, each over 10 km at 3.336 µs in place of 5.
  await expectLatency(planner, ONE_SITE_US - 33.28);
  await expect(page.locator("#map-picture .link.wireless")).not.toHaveCSS("stroke-dasharray", "none");
  await expect(page.getByRole("list", { name: "Legend" })).toContainText("Wireless");
  await type(planner, "Propagation (µs/km)", "4");
  await type(planner, "Extra delay (µs)", "7");
  await expectLatency(planner, ONE_SITE_US - 20 + 14);
  await planner.card.getByLabel("E-band rate").selectOption("25.6 Gb/s");
  await expect(field(planner, "Rate (Gb/s)")).toHaveValue("25.6");
  await planner.expectAccessible();
  expect((await scenarioOf(planner)).links[2]).toEqual({ a: "dc", b: "s1", km: 10, gbps: 25.6, medium: "wireless", us_per_km: 4, extra_us: 7 });
});

test("a second DC takes the backhaul once it is nearer, and is copied and pasted", async ({ planner, page }) => {
  await planner.open(oneSite());
  await planner.click("s1");
  await planner.button("Add another DC").click();
  await expectLatency(planner, ONE_SITE_US);
  await planner.click("dc2");
  await type(planner, "Length (km)", "4");
  await expectLatency(planner, ONE_SITE_US - 60);
  await planner.map.focus();
  await page.keyboard.press("ControlOrMeta+c");
  await page.keyboard.press("ControlOrMeta+v");
  await expect(page.locator("#map-picture .node.dc")).toHaveCount(3);
  expect((await scenarioOf(planner)).links.at(-1)).toMatchObject({ b: "s1", km: 4, gbps: 400 });
});

test("the tables edit costs and delays, and a bad value names its node or link", async ({ planner, page }) => {
  await planner.open(oneSite());
  await planner.menu("Edit", "Nodes and links");
  await type(planner, "Cost of p1", "-1");
  await page.getByRole("group", { name: "Table", exact: true }).getByRole("button", { name: "Links" }).click();
  await field(planner, "Medium of r1 – s1").selectOption("Wireless");
  await type(planner, "Extra delay of r1 – s1", "-2");
  await planner.button("Close panel").click();
  const faults = page.getByRole("list", { name: "Faults" }).getByRole("button");
  await expect(faults).toHaveText([/p1.*cost/, /r1.*s1.*extra_us/]);
  await faults.last().click();
  await expect(page.locator('[name="extra_us"][aria-invalid=true]')).toBeFocused();
});

test("a bound that the solver withdrew is said so beside the plan", async ({ planner, page }) => {
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        this.addEventListener("message", ({ data }) => {
          const plan = data.Done?.Ok?.plan;
          if (plan) Object.assign(plan, { status: "feasible", warnings: ["a bound passed the plan, and was withdrawn"] });
        });
      }
    };
  });
  await planner.visit();
  await expect(page.getByRole("alert")).toHaveText("A bound passed the plan, and was withdrawn.");
  await expect(planner.status).not.toContainText("optimal");
});
