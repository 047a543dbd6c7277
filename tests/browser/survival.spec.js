// Plans that survive a failure, and a choice of routes.

import { field, scenarioOf, type } from "./documents.js";
import { casePath, expect, oneSite, test } from "./planner.js";

/** The worked example, with a second pool 2 km away on a switch that has its own link to the DC. */
function twoPools() {
  const scenario = oneSite();
  scenario.nodes.push({ id: "s2", kind: "switch", x: 2, y: 0 }, { id: "p2", kind: "pool", capacity: 12 });
  scenario.links.push({ a: "s1", b: "s2", km: 2, gbps: 100 }, { a: "p2", b: "s2", km: 0.4, gbps: 400 }, { a: "dc", b: "s2", km: 10, gbps: 400 });
  return scenario;
}

const keepWorking = (page, when) => page.getByRole("group", { name: "Keep working when" }).getByLabel(when);
const afterLoss = (page) => page.getByRole("region", { name: "After a failure" });

test("the default network gets a plan that survives a cut, tells its price, and plays a failure", async ({ planner, page }) => {
  await expect(planner.status).toContainText("4 pools");
  await keepWorking(page, "a link is cut").check();
  await expect(planner.status).toContainText(/^10 pools, (proved|optimal)/);
  await expect(page.locator(".price")).toHaveText("4 pools without protection, 10 with it.");
  await expect(page.locator(".cut-off")).toContainText(/the link from dc to s1, RUs r1.* are cut off/);
  await planner.button("Stop").click();

  await page.locator(".forced-by").getByRole("button").first().click();
  await expect(afterLoss(page)).toContainText(/After the cut of the link from s\d+ to s\d+.*new routes.*µs to spare/);
  await expect(page.locator(".failed-cross")).toHaveCount(1);
  await expect(page.locator(".new-routes")).toHaveAttribute("d", /M/);
  await planner.expectAccessible();
  await planner.button("Nothing failed").click();
  await expect(page.locator(".failed-cross")).toHaveCount(0);
});

test("a standby is drawn and paid for, takes over when its pool is clicked, and outlasts a reload", async ({ planner, page }) => {
  await planner.open(twoPools());
  await keepWorking(page, "a pool fails").check();
  await expect(planner.status).toHaveText("2 pools, optimal");
  await expect(page.locator(".answer")).toContainText("even when a pool fails");
  await expect(page.locator(".price")).toHaveText("1 pool without protection, 2 with it.");
  await expect(page.locator("#map-overlay .standby")).toHaveCount(1);
  await expect(page.getByRole("list", { name: "Legend" })).toContainText("Standby");
  await planner.click("p1");
  // The downlink of 40.4568 µs gains 10 of flight, 5 of switching and 7.4016 of sending.
  await expect(afterLoss(page)).toContainText(/DUs for 1\sRU move to p2.*37\.1 of its 100\sµs to spare/);
  await page.reload();
  await expect(keepWorking(page, "a pool fails")).toBeChecked();
  await expect(planner.status).toHaveText("2 pools, optimal");
  expect((await planner.plan()).placement[0].standby).toEqual({ du: "p2", cu_up: "p2", cu_down: "p2" });

  await planner.click("r1");
  await planner.card.getByLabel("Unprotected").check();
  await expect(planner.status).toHaveText("1 pool, optimal");
  expect((await scenarioOf(planner)).unprotected).toEqual(["s1"]);
});

test("ducts and rates in rain are edited in the tables and the inspector, and their failures can be seen", async ({ planner, page }) => {
  await planner.open({ ...twoPools(), survive: ["links", "fades"] });
  await expect(page.locator(".protection")).toContainText("No link slows down in rain yet");
  await planner.menu("Edit", "Nodes and links");
  await page.getByRole("group", { name: "Table", exact: true }).getByRole("button", { name: "Failures" }).click();
  await type(planner, "Ducts of s1 – s2", "river, bridge");
  await type(planner, "Ducts of dc – s1", "river");
  await planner.button("Close panel").click();
  await expect(page.locator(".cut-off")).toContainText("After the cut of river, RU r1 is cut off");

  const [s1, s2] = [await planner.at("s1"), await planner.at("s2")];
  await planner.click({ x: 0.7 * s1.x + 0.3 * s2.x, y: 0.7 * s1.y + 0.3 * s2.y });
  await expect(field(planner, "Ducts")).toHaveValue("river, bridge");
  await type(planner, "Rate in rain (Gb/s)", "25.6");
  await afterLoss(page).getByRole("button", { name: "river" }).click();
  await expect(page.locator(".failed-cross")).toHaveCount(2);
  await expect(afterLoss(page)).toContainText("Cut off, whatever the plan: RU r1");
  await afterLoss(page).getByRole("button", { name: "Rain" }).click();
  await expect(afterLoss(page)).toContainText("After the fade");
  expect((await scenarioOf(planner)).links[3]).toMatchObject({ faded_gbps: 25.6, risks: ["river", "bridge"] });
});

test("a choice of routes is drawn, and is set among the physics", async ({ planner, page }) => {
  await planner.open(casePath("routes/routes-small"));
  await expect(planner.status).toContainText(/^2 pools, (proved|optimal)/);
  await expect(page.locator("#map-overlay .chosen-route").first()).toBeAttached();
  await planner.menu("Edit", "Profiles and physics");
  await planner.button("Physics").click();
  await page.getByLabel("Routes that a flow may choose from").selectOption("1");
  await expect(planner.status).toContainText("optimal");
  await expect(page.locator("#map-overlay .chosen-route")).toHaveCount(0);
  expect((await scenarioOf(planner)).routes).toBeUndefined();
});

test("the lesson on surviving a failure goes from one pool to four", async ({ planner, page }) => {
  await planner.menu("Learn", "Lessons");
  await page.getByRole("button", { name: "Surviving a failure" }).click();
  await planner.button("Survive a cut").click();
  await expect(page.getByText("The plan uses 2 pools, and survives each of 6 failures.")).toBeVisible();
  await planner.button("Next").click();
  await planner.button("One duct").click();
  await expect(page.getByText("The plan uses 4 pools, and survives each of 7 failures.")).toBeVisible();
});
