// What a newcomer sees first: the welcome, the answer in words, and what runs in each pool.

import { field, linkOf } from "./documents.js";
import { Planner, expect, oneSite, test } from "./planner.js";
import { twoSites } from "./two-sites.js";

const welcome = (page) => page.getByRole("region", { name: "Welcome" });
const way = (page, name) => welcome(page).getByRole("button", { name });

for (const viewport of [{ width: 1280, height: 720 }, { width: 390, height: 844 }]) {
  test.describe(`at ${viewport.width} pixels`, () => {
    test.use({ viewport });

    test("a first visit says what this is and offers three ways on, with the map and the answer in view", async ({ planner, page }) => {
      await expect(welcome(page)).toContainText(/5G.*radio/);
      await expect(page).toHaveTitle(/5G.*radios/);
      await expect(page.locator(".answer")).toHaveText("4 processing pools can serve all 40 radios in time. No plan needs fewer.");
      const ways = ["Take the first lesson", "Change this network", "Bring your own"].map((name) => way(page, name));
      for (const part of [...ways, page.locator(".answer"), ...(await planner.nodes.all())]) {
        await expect(part).toBeInViewport({ ratio: 0.99 });
      }
      await planner.expectAccessible();
    });
  });
}

test("the welcome is not repeated, nor shown to someone who came by a link", async ({ planner, page, browser }) => {
  const other = new Planner(await browser.newPage());
  await other.visit(await linkOf(planner));
  await expect(other.node("s10")).toBeAttached();
  await expect(welcome(other.page)).toHaveCount(0);
  await other.page.close();
  await page.reload();
  await expect(planner.node("s10")).toBeAttached();
  await expect(welcome(page)).toHaveCount(0);
});

test("the first way on is the lesson, which draws each RU's one DU and one CU", async ({ page, planner }) => {
  await way(page, "Take the first lesson").click();
  await expect(planner.status).toHaveText("3 pools, optimal");
  await expect(page.locator(".lesson-text")).toContainText(/Each RU has one DU and one CU/);
  await expect(page.locator("#map-picture .tag")).toHaveText(["DU r1", "CU r1", "DU r2 r3", "CU r2 r3"]);
  await expect(welcome(page)).toHaveCount(0);
});

test("the second way on puts the cursor in a length that matters", async ({ planner, page }) => {
  await expect(planner.status).toHaveText("4 pools, optimal");
  await way(page, "Change this network").click();
  await expect(field(planner, "Length (km)")).toBeFocused();
  await page.keyboard.type("20\n");
  await expect(page.locator("#map-picture .of-link", { hasText: "20 km" })).toHaveCount(1);
  await expect(planner.status).toContainText("5 pools");
});

test("the third way on is the import", async ({ planner, page }) => {
  await expect(planner.status).toContainText("pools");
  await way(page, "Bring your own").click();
  await expect(page.getByRole("dialog", { name: "Import a network" })).toBeVisible();
});

test("the pools' table and the map count one DU and one CU for each RU", async ({ planner, page }) => {
  await expect(planner.status).toHaveText("4 pools, optimal");
  const sum = (texts) => texts.reduce((total, text) => total + Number.parseFloat(`0${text.replace("½", ".5")}`), 0);
  const column = (at) => page.getByRole("grid", { name: "Pools" }).locator(`td:nth-child(${at})`).allTextContents();
  const tags = (kind) => page.locator(`#map-picture .tag.${kind}`).allTextContents();
  expect([await column(2), await column(3), await tags("dus"), await tags("cus")].map(sum)).toEqual([40, 40, 40, 40]);
});

test("the answer is in plain words, and a search that was over at once has no chart", async ({ planner, page }) => {
  await expect(planner.status).toHaveText("4 pools, optimal");
  await expect(page.getByRole("region", { name: "Results" })).toContainText(/No plan has fewer.*Worst latency.*PoolsLinksFlows/);
  await planner.open(oneSite());
  await expect(planner.status).toHaveText("1 pool, optimal");
  await expect(page.locator(".answer")).toHaveText("1 processing pool can serve the radio in time.");
  await expect(page.getByRole("img", { name: /^Best plan/ })).toHaveCount(0);
  await planner.open(twoSites(20, 1));
  await expect(page.locator(".answer")).toHaveText("No choice of pools can serve every radio within its limits.");
});
