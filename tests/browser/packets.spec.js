import { expect, oneSite, test } from "./planner.js";

/** Two RUs on the worked example's switch. Sent together, the second downlink burst waits 1.8504 µs at the pool. */
function twoRus(limit) {
  const scenario = oneSite();
  scenario.nodes[1].capacity = 24;
  scenario.nodes.push({ id: "r2", kind: "ru" });
  scenario.links.push({ a: "r2", b: "s1", km: 0.4, gbps: 25 });
  return { ...scenario, profiles: { default: { fronthaul: { limit_us: limit } } } };
}

async function simulateAligned(planner, page, scenario) {
  await planner.open(scenario);
  await planner.menu("Analyse", "Packets");
  await page.getByLabel("Start times").selectOption("All at once");
  await page.getByLabel("Periods").fill("1");
  await page.getByLabel("Periods").press("Enter");
}

test("a flow that beats the formula is marked and explained, and one over its limit is a warning", async ({ planner, page }) => {
  await simulateAligned(planner, page, twoRus(41));
  await expect(page.getByRole("alert")).toContainText("RU r2 took up to 42.307 µs, over its limit of 41 µs");
  await page.getByRole("row", { name: "r2 fronthaul ↓" }).click();
  await expect(page.getByText("it queued 1.85 µs to leave p1")).toBeVisible();
  await expect(page.getByLabel("Timeline of the port").locator("option:checked")).toHaveText("p1 → s1");
  await planner.expectAccessible();
});

test("the bursts play, pause, and step through a port's events", async ({ planner, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await simulateAligned(planner, page, twoRus(100));
  await expect(page.getByRole("row", { name: "r2 fronthaul ↓" })).toContainText("42.342.340.5+1.85");
  await page.getByLabel("Timeline of the port").selectOption("p1 → s1");
  const [clock, port] = [page.locator(".player-clock"), page.locator(".timeline figcaption")];
  await expect(port).toHaveText("Sending r1 fronthaul ↓; 3 in the queue.");
  await expect(page.locator(".bursts .fronthaul .waiting")).toHaveAttribute("d", /^M[^M]+$/);
  await planner.button("Step to the port's next event").click();
  await expect(clock).toHaveText("Time: 1.85 µs");
  await expect(port).toHaveText("Sending r2 fronthaul ↓; 2 in the queue.");

  const moving = page.locator(".bursts .fronthaul .moving");
  const before = await moving.getAttribute("d");
  await page.getByLabel("Speed").selectOption("30 µs/s");
  await planner.button("Play").click();
  await expect(moving).not.toHaveAttribute("d", before);
  await planner.button("Pause").click();
  await expect(planner.button("Play")).toBeVisible();
});

test("the sixth lesson plays the packets, and finds the flow that beats the formula", async ({ planner, page }) => {
  await planner.menu("Learn", "Lessons");
  await page.getByRole("button", { name: "Does the formula hold?" }).click();
  await expect(page.getByText("Lesson 6, step 1 of 4")).toBeVisible();
  await expect(page.locator(".bursts")).toHaveCount(1);
  await planner.button("Next").click();
  await planner.button("Next").click();
  await expect(page.getByLabel("Timeline of the port").locator("option:checked")).toHaveText("p1 → s2");
  // It leaves the pool behind three bursts of 1.8504 µs.
  await expect(page.getByRole("row", { name: "r4 fronthaul ↓" })).toContainText("+5.55");
});
