// Why this latency, why this many pools, why no plan, and what if.

import { scenarioOf } from "./documents.js";
import { casePath, expect, oneSite, test } from "./planner.js";
import { twoSites } from "./two-sites.js";

const marked = (page, id) => page.locator(`.halo[data-marks="${id}"]`);

test("a flow's waterfall has the worked example's terms, and a wait lights up its cause", async ({ planner, page }) => {
  await planner.open(oneSite());
  await expect(planner.status).toHaveText("1 pool, optimal");
  await planner.button("Flows").click();
  await page.getByRole("row").filter({ hasText: "fronthaul up" }).click();
  const card = page.getByRole("region", { name: "Why this latency" });
  await expect(card).toContainText(/36\.4\sµs of 100 µs/);
  await expect(card.getByRole("listitem")).toHaveText([/r1 → s1.*2\.00.*25\.66/, /s1 → p1.*2\.00.*5\.00.*1\.60.*0\.19/]);
  await expect(page.locator(".route")).toHaveCount(1);

  await card.getByRole("button", { name: "blocking from s1 to p1" }).click();
  await expect(card).toContainText("Behind the downlink backhaul of r1");
  await expect(marked(page, "dc")).toHaveCount(1);
  await planner.expectAccessible();
  await planner.button("Close waterfall").click();
  await expect(marked(page, "dc")).toHaveCount(0);
});

test("a cluster shows the pools that it reaches, and by how much it misses the others", async ({ planner, page }) => {
  await planner.open(twoSites(20));
  await expect(planner.status).toHaveText("2 pools, optimal");
  await planner.click("r1");
  await planner.card.getByText("Pools in reach").click();
  // 40.4568 µs from its own pool; the trunk adds 100 + 5 + 7.4016.
  const pools = page.getByRole("list", { name: "Pools in reach" }).getByRole("listitem");
  await expect(pools).toHaveText([/p1\s*59\.5\sµs to spare/, /p2\s*52\.9\sµs late/]);
  await expect(marked(page, "p2")).toHaveCount(1);
});

test("the pool count comes with what forces it", async ({ planner, page }) => {
  await planner.open(twoSites(1, 12));
  await expect(page.locator(".pool-cause")).toContainText("the load is 24 PU, and 1 pool can hold at most 12 PU");
  await planner.open(twoSites(20));
  await expect(page.locator(".pool-cause")).toContainText("clusters s1 and s2 are too far apart");
  await planner.button("Mark them on the map").click();
  await expect(page.locator(".halo[data-marks^=r]")).toHaveCount(2);
});

test("a slow trunk is not called a long one, and a cost has its cause too", async ({ planner, page }) => {
  const slow = twoSites(0);
  Object.assign(slow.links.find(({ a, b }) => a === "s1" && b === "s2"), { gbps: 12 });
  await planner.open(slow);
  await expect(page.locator(".pool-cause")).toContainText("because the links on the way are too slow");
  const priced = twoSites(20);
  Object.assign(priced.nodes.find(({ id }) => id === "p2"), { cost: 2.5 });
  await planner.open(priced);
  await expect(page.locator(".pool-cause")).toContainText("No plan costs less than 3.5: clusters s1 and s2 are too far apart");
});

test("no plan has a reason on the map, and a repair that one click applies and undo takes back", async ({ planner, page }) => {
  await planner.open(casePath("small/no-plan-slow-access"));
  const why = page.getByRole("region", { name: "Why there is no plan" });
  await expect(why).toContainText("r3 needs 11.113 Gb/s");
  await expect(why).toContainText("to 25 Gb/s");
  await expect(marked(page, "r3")).toHaveCount(1);
  expect((await planner.plan()).reasons[0].rus).toEqual(["r3"]);
  await planner.expectAccessible();

  await why.getByRole("button", { name: "Apply" }).first().click();
  await expect(planner.status).toHaveText(/pools?, optimal/);
  await page.keyboard.press("Control+z");
  await expect(why).toContainText("carries 10 Gb/s");
});

/** Two sites, of which the second has no pool, and reaches the first over three links by way of s3 and s4. */
function longWayRound(km, gbps) {
  const { nodes, links, ...scenario } = twoSites(km);
  const detour = [
    { id: "s3", kind: "switch", x: 0.4, y: 1.6 },
    { id: "s4", kind: "switch", x: 1.6, y: 1.6 },
  ];
  const trunks = [["s1", "s3"], ["s3", "s4"], ["s4", "s2"]].map(([a, b]) => ({ a, b, km, gbps }));
  return {
    ...scenario,
    nodes: [...nodes.filter(({ id }) => id !== "p2"), ...detour],
    links: [...links.filter(({ a, b }) => a !== "p2" && !(a === "s1" && b === "s2")), ...trunks],
  };
}

test("a new pool, faster links and a new link each give a plan with one click", async ({ planner, page }) => {
  await planner.open(longWayRound(2, 100));
  const why = page.getByRole("region", { name: "Why there is no plan" });
  const builds = [
    ["Add a pool of 10 PU at switch s2", "2 pools, optimal", ({ nodes }) => nodes.some(({ id }) => id === "pool-s2")],
    ["Raise the rate of link", "1 pool, optimal", ({ links }) => links.some(({ b, gbps }) => b === "s3" && gbps > 100)],
    ["Add a link of 100 Gb/s from s2 to s1 (6 km", "1 pool, optimal", ({ links }) => links.some(({ km }) => km === 6)],
  ];
  for (const [text, status, isBuilt] of builds) {
    await expect(why).toContainText("Raise the fronthaul limit");
    expect(isBuilt(await scenarioOf(planner))).toBe(false);
    await why.getByRole("listitem").filter({ hasText: text }).getByRole("button", { name: "Apply" }).click();
    await expect(planner.status).toHaveText(status);
    expect(isBuilt(await scenarioOf(planner))).toBe(true);
    await page.keyboard.press("Control+z");
  }
});

test("pointing at a repair marks its place, and a larger pool is applied", async ({ planner, page }) => {
  await planner.open(twoSites(20, 9));
  const repairs = page.getByRole("region", { name: "Why there is no plan" }).getByRole("listitem");
  await repairs.filter({ hasText: "Add a pool" }).hover();
  await expect(marked(page, "s2")).toHaveCount(1);
  await expect(marked(page, "r2")).toHaveCount(0);
  await page.mouse.move(0, 0);
  await expect(marked(page, "r2")).toHaveCount(1);
  await planner.expectAccessible();
  await repairs.filter({ hasText: "Raise the capacity" }).getByRole("button", { name: "Apply" }).click();
  await expect(planner.status).toHaveText("2 pools, optimal");
});

test("dragging DUs and CUs shows the cost and the broken rules, and leaves the scenario alone", async ({ planner, page }) => {
  await planner.open(twoSites(20));
  await expect(planner.status).toHaveText("2 pools, optimal");
  const before = await scenarioOf(planner);
  await planner.menu("Analyse", "What if");
  const rules = page.getByRole("region", { name: "Rules" });
  await expect(rules).toHaveText("Keeps every rule");

  await planner.drag("r2", "p1");
  await expect(rules).toContainText("Breaks 2 rules");
  await expect(rules).toContainText("fronthaul of RU r2");
  await expect(page.getByRole("row", { name: "Pools in use" }).getByRole("cell")).toHaveText(["2", "1", "−1"]);
  await planner.button("Put back").click();
  await expect(rules).toHaveText("Keeps every rule");

  await planner.click("r1");
  await expect(page.getByRole("combobox", { name: "RU", exact: true })).toHaveValue(/^r1/);
  const token = await page.locator('[data-token="CU ↑"]').boundingBox();
  await planner.drag({ x: token.x + token.width / 2, y: token.y + token.height / 2 }, "p2");
  await page.getByText("What moved").click();
  await expect(page.getByText("The uplink CU of RU r1 moved from p1 to p2.")).toBeVisible();
  await planner.expectAccessible();
  expect(await scenarioOf(planner)).toEqual(before);
});

test("the solver plans around a pin and a ban, and the baseline shows their cost", async ({ planner, page }) => {
  await planner.open(twoSites(1));
  await expect(planner.status).toHaveText("1 pool, optimal");
  await planner.menu("Analyse", "What if");
  await planner.button("Pin or forbid").click();
  await page.getByRole("combobox", { name: "Pool" }).selectOption("p2");
  await planner.button("Pin its DUs there").click();
  const baseline = page.getByRole("region", { name: "Against the baseline" });
  await baseline.getByText("What moved").click();
  await expect(baseline).toContainText("The DUs of clusters s1 and s2 moved from p1 to p2.");
  expect((await scenarioOf(planner)).pins).toEqual({ s1: "p2" });

  await planner.button("Unpin s1").click();
  await expect(baseline).toContainText("Nothing moved.");
  await page.getByRole("combobox", { name: "Pool" }).selectOption("p1");
  await planner.button("Forbid the pool").click();
  await expect(baseline).toContainText("The DUs of clusters s1 and s2 moved from p1 to p2.");
});

test("a baseline is compared with the plans of other networks until it is dropped", async ({ planner, page }) => {
  await planner.open(twoSites(1));
  await expect(planner.status).toHaveText("1 pool, optimal");
  await planner.menu("Analyse", "Keep as baseline");
  await planner.open(twoSites(20));
  const baseline = page.getByRole("region", { name: "Against the baseline" });
  await expect(baseline.getByRole("row", { name: "Pools in use" }).getByRole("cell")).toHaveText(["1", "2", "+1"]);
  await planner.button("Drop baseline").click();
  await expect(baseline).toHaveCount(0);
});

test("a term explains itself on hover and on focus", async ({ planner, page }) => {
  await planner.open(oneSite());
  await expect(planner.status).toHaveText("1 pool, optimal");
  await page.locator(".term", { hasText: /^DU/ }).hover();
  await expect(page.getByRole("tooltip")).toContainText("Distributed unit");
  await page.mouse.move(0, 0);
  await page.locator(".term", { hasText: /^CU/ }).focus();
  await expect(page.getByRole("tooltip")).toContainText("Central unit");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("tooltip")).toHaveCount(0);
});

test("where costs differ, the baseline and the failures are told in cost", async ({ planner, page }) => {
  const priced = twoSites(1);
  await planner.open(priced);
  await expect(planner.status).toHaveText("1 pool, optimal");
  await planner.menu("Analyse", "Keep as baseline");
  Object.assign(priced.nodes.find(({ id }) => id === "p2"), { cost: 0.25 });
  await planner.open(priced);
  const baseline = page.getByRole("region", { name: "Against the baseline" });
  await expect(baseline.getByRole("row", { name: "Cost" }).getByRole("cell")).toHaveText(["1", "0.25", "−0.75"]);

  await planner.menu("Analyse", "Failures");
  const failures = page.getByRole("region", { name: "Failures" });
  await expect(failures.getByRole("columnheader", { name: "Extra cost" })).toBeVisible();
  const row = failures.getByRole("row").filter({ hasText: "pool p2" });
  await expect(row).toContainText(/costs more\s*0\s*0\.75/);
});
