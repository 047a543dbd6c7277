// What a reload keeps besides the network, and the plan that a link carries.

import { readFileSync } from "node:fs";

import { closeDialog, field, linkOf } from "./documents.js";
import { Planner, expect, test } from "./planner.js";
import { twoSites } from "./two-sites.js";

/** From the next load on, no worker is given any work: what the page shows, it did not search for. */
const silenceWorkers = (page) => page.addInitScript(() => (Worker.prototype.postMessage = () => {}));

test("a plan outlasts a reload, and its proof is left to the solver", async ({ planner, page }) => {
  await planner.open(twoSites(20));
  await expect(planner.status).toHaveText("2 pools, optimal");
  const { placement } = await planner.plan();
  await silenceWorkers(page);
  await page.reload();
  await expect(planner.status).toHaveText("2 pools; not proved the best");
  expect(await planner.plan()).toMatchObject({ placement, status: "feasible", bound: 0 });
});

test("a link carries its plan unless told not to, and the golden one opens", async ({ planner, page, browser }) => {
  await planner.open(twoSites(20));
  await expect(planner.status).toHaveText("2 pools, optimal");
  const withPlan = await linkOf(planner);
  await planner.button("Share").click();
  await page.getByLabel("Include the plan").uncheck();
  await expect(field(planner, "Link")).not.toHaveValue(withPlan);
  const without = await field(planner, "Link").inputValue();
  await closeDialog(planner);
  const golden = withPlan.split("#")[0] + readFileSync(new URL("../golden/link-v1-plan.txt", import.meta.url), "utf8").trim();

  for (const [link, status] of [[withPlan, "2 pools; not proved the best"], [without, "Planning…"], [golden, "1 pool; not proved the best"]]) {
    const other = new Planner(await browser.newPage());
    await silenceWorkers(other.page);
    await other.visit(link);
    await expect(other.status).toHaveText(status);
    await other.page.close();
  }
});

test("a lesson goes on at its step, is marked when done, and stays out of the saved networks", async ({ planner, page }) => {
  await planner.menu("Learn", "Lessons");
  await page.getByRole("dialog").getByRole("button", { name: "fronthaul budget" }).click();
  await planner.button("Next").click();
  await planner.button("Next").click();
  await planner.button("9 km").click();
  await page.reload();
  await expect(page.getByText("Lesson 2, step 3 of 4")).toBeVisible();
  await expect(page.locator(".reading")).toContainText("uses 2 pools");

  await planner.button("Next").click();
  await planner.button("Close panel").click();
  await page.reload();
  await planner.menu("Learn", "Lessons");
  await expect(page.getByRole("dialog").getByRole("button", { name: /done$/ })).toHaveText([/fronthaul budget/]);
  await closeDialog(planner);
  await planner.menu("File", "Saved networks");
  await expect(page.getByRole("list", { name: "Saved networks" }).getByRole("listitem")).toHaveText([/5G/]);
});

test("the game's moves outlast a reload, and the answer stays hidden", async ({ planner, page }) => {
  await planner.open(twoSites(1));
  await planner.menu("Learn", "Beat the solver");
  await planner.drag("r2", "p1");
  await expect(page.locator(".score strong").first()).toHaveText("1");
  await page.reload();
  await expect(page.locator(".score strong").first()).toHaveText("1");
  await expect(page.locator(".status")).toBeHidden();
});

test("the baseline outlasts a reload", async ({ planner, page }) => {
  await planner.open(twoSites(1));
  await expect(planner.status).toHaveText("1 pool, optimal");
  await planner.menu("Analyse", "Keep as baseline");
  await planner.open(twoSites(20));
  await page.reload();
  await expect(page.getByRole("row", { name: "Pools in use" }).getByRole("cell")).toHaveText(["1", "2", "+1"]);
});
