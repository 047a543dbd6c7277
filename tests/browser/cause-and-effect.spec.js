// An edit and its result are in view together, and nothing that the page says is hidden or cut.

import { type } from "./documents.js";
import { casePath, expect, oneSite, test } from "./planner.js";
import { twoSites } from "./two-sites.js";

const labels = (page) => page.locator("#map-picture .label:not(.of-link) > text");

async function expectApart(a, b) {
  const [one, other] = [await a.boundingBox(), await b.boundingBox()];
  const shared = (at, size) => Math.min(one[at] + one[size], other[at] + other[size]) - Math.max(one[at], other[at]);
  expect(Math.min(shared("x", "width"), shared("y", "height"))).toBeLessThan(1);
}

/** The cells of the side column's tables that are cut short, or lie beyond its edge. */
const clippedCells = (page) =>
  page.locator(".side table").locator("th, td").evaluateAll((cells) => {
    const edge = (cell) => cell.closest(".table-scroll, .sheet-body").getBoundingClientRect().right;
    const isClipped = (cell) => cell.scrollWidth > cell.clientWidth + 1 || cell.getBoundingClientRect().right > edge(cell) + 1;
    return cells.filter(isClipped).map((cell) => cell.textContent);
  });

for (const viewport of [{ width: 1280, height: 720 }, { width: 390, height: 844 }]) {
  test.describe(`at ${viewport.width} pixels`, () => {
    test.use({ viewport });

    test("the inspector and the waterfall leave the map and the main figures in view", async ({ planner, page }) => {
      await planner.open(twoSites(1));
      await expect(planner.status).toHaveText("1 pool, optimal");
      const before = await planner.at("p2");
      await planner.click("p1");
      await type(planner, "Capacity (PU)", "1");
      await expect(page.locator('#map-picture .used [data-node="p2"]')).toBeInViewport();
      expect(await planner.at("p2")).toEqual({ x: expect.closeTo(before.x, 0), y: expect.closeTo(before.y, 0) });
      await expectApart(planner.card, planner.map);
      await expectApart(planner.card, page.locator(".figures"));
      await expect(page.locator(".figures")).toBeInViewport({ ratio: 0.99 });

      await planner.button("Clear selection").click();
      await page.getByRole("button", { name: /^Fronthaul/ }).click();
      await expectApart(page.getByRole("region", { name: "Why this latency" }), planner.map);
      await expect(page.locator(".figures")).toBeInViewport({ ratio: 0.99 });
    });

    test("no column is clipped, however long the names", async ({ planner, page }) => {
      const long = JSON.stringify(twoSites(1)).replace(/"([psr]\d)"/g, '"Central-telephone-exchange-north-$1"');
      await planner.open(JSON.parse(long));
      await expect(planner.status).toHaveText("1 pool, optimal");
      for (const table of ["Pools", "Links", "Flows"]) {
        await planner.button(table).click();
        await expect(page.getByRole("grid", { name: table })).toBeVisible();
        expect(await clippedCells(page)).toEqual([]);
      }
      for (const [study, table] of [["Failures", "Failures"], ["Packets", "Simulated flows"]]) {
        await planner.menu("Analyse", study);
        await expect(page.getByRole("grid", { name: table }).getByRole("row").nth(3)).toBeAttached();
        expect(await clippedCells(page)).toEqual([]);
      }
    });
  });
}

test("links show their length and rate, and a drawn one says what it was given", async ({ planner, page }) => {
  await planner.open(twoSites(20));
  await expect(page.locator("#map-picture .of-link", { hasText: "20 km" })).toHaveCount(1);
  await expect(page.locator("#map-picture .of-link", { hasText: "10 km" })).toHaveText("10 km400 Gb/s");
  await planner.button("Link").click();
  await expect(page.locator("#map-hint")).toContainText("A new trunk is 2 km");
  await planner.drag("s2", await planner.spot(0.6, 0.85));
  await expect(page.locator("#map-picture .of-link", { hasText: /^2 km/ })).toHaveCount(1);
});

test("the packets' map tells pools in use from idle ones", async ({ planner, page }) => {
  await planner.open(twoSites(1));
  await planner.menu("Analyse", "Packets");
  await expect(page.locator(".bursts")).toHaveCount(1);
  await expect(page.locator("#map-picture .used [data-node]")).toHaveAttribute("data-node", "p1");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("the nodes that the text speaks of have labels, and a tap on a group of RUs says where their DUs run", async ({ planner, page }) => {
    await planner.button("Close the welcome").tap();
    await expect(planner.status).toContainText("optimal");
    await expect(page.locator(".pool-cause .name").first()).toBeAttached();
    for (const name of await page.locator(".pool-cause .name").allTextContents()) {
      await expect(labels(page).filter({ hasText: new RegExp(`^${name}$`) })).toBeInViewport();
    }
    const first = await page.locator("#map-picture .fold [data-node]").first().getAttribute("data-node");
    const { du } = (await planner.plan()).placement.find(({ ru }) => ru === first);
    const { x, y } = await planner.at(first);
    await page.touchscreen.tap(x, y);
    await expect(planner.card).toContainText(new RegExp(`^\\d+ RUs.*DUs (and CUs )?in ${du}`));
    await expect(labels(page).filter({ hasText: new RegExp(`^${du}\\b`) })).toBeInViewport();
  });

  test("no bar or notice lies over a node or the results", async ({ planner, page }) => {
    await planner.open(casePath("paper/ring10-40ru-c2"));
    await planner.at("s1");
    for (const bar of await page.locator(".toolbar, .legend").all()) await expectApart(bar, page.locator("#map-picture .picture"));
    await planner.menu("Learn", "Lessons");
    await page.getByRole("button", { name: "RU, DU and CU" }).tap();
    await expect(page.locator("#map-picture .tag")).toHaveCount(4);
    await planner.at("s1");
    for (const bar of await page.locator(".toolbar").all()) await expectApart(bar, page.locator("#map-picture .picture"));
    await planner.open({ ...oneSite(), links: oneSite().links.map((link) => ({ ...link, gbps: 10 })) });
    await planner.button("Apply").first().tap();
    await expectApart(page.locator(".notice"), page.locator(".side"));
  });
});
