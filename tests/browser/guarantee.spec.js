// The guarantee on real switches: its choice, the quiet check, the worst case and the lesson.

import { linkOf, scenarioOf } from "./documents.js";
import { Planner, expect, oneSite, test } from "./planner.js";

/**
 * RUs 1.5 km from their pool's switch. Frame by frame, a downlink burst alone takes 44.14 µs: 9.5 in flight, 5 in
 * the switch, 29.61 on the RU's link and one frame's 0.03 on the pool's. Each burst before it at the pool adds 1.85.
 */
function star(rus, more = {}) {
  const { nodes, links } = oneSite();
  const ids = Array.from({ length: rus }, (_, at) => `r${at + 1}`);
  return {
    name: `A star of ${rus}`,
    version: 1,
    nodes: [nodes[0], { ...nodes[1], capacity: 400 }, nodes[3], ...ids.map((id) => ({ id, kind: "ru" }))],
    links: [...links.slice(1), ...ids.map((a) => ({ a, b: "s1", km: 1.5, gbps: 25 }))],
    ...more,
  };
}

const guarantee = (page) => page.getByRole("radio", { name: "guaranteed on real switches" });
const figures = async (locator) => (await locator.allTextContents()).map((text) => Number(/[\d.]+/.exec(text)[0]));

test("the choice is one step of undo, and lasts through a link and a reload", async ({ planner, page, browser }) => {
  await planner.open(star(32));
  await expect(planner.status).toHaveText("1 pool, optimal");
  await guarantee(page).check();
  await expect(planner.status).toHaveText("No plan can be guaranteed");
  await expect(page.getByText("speak of the plans that this analysis can prove safe")).toBeVisible();
  await expect(page.getByRole("region", { name: "Why there is no plan" })).toContainText(/101\.5\sµs on real switches/);
  await planner.expectAccessible();

  await planner.button("Undo").click();
  await expect(page.getByRole("radio", { name: "the paper's formula" })).toBeChecked();
  await expect(planner.status).toHaveText("1 pool, optimal");
  expect(await scenarioOf(planner)).not.toHaveProperty("latency_model");

  await planner.menu("Edit", "Profiles and physics");
  await planner.button("Physics").click();
  await page.getByRole("combobox", { name: "Latency" }).selectOption("Guaranteed on real switches");
  await planner.button("Close panel").click();
  expect((await scenarioOf(planner)).latency_model).toBe("frames");
  const other = new Planner(await browser.newPage());
  await other.visit(await linkOf(planner));
  await expect(guarantee(other.page)).toBeChecked();
  await other.page.close();
  await page.reload();
  await expect(guarantee(page)).toBeChecked();
  await expect(planner.status).toHaveText("No plan can be guaranteed");
});

test("a waterfall names its model and adds up under both", async ({ planner, page }) => {
  // The formula's slowest is an uplink behind 19 others; the guarantee's is the last downlink.
  for (const [latency_model, words] of [["paper", "By the paper's formula"], ["frames", "Guaranteed on real switches"]]) {
    await planner.open(star(20, { latency_model, name: latency_model }));
    await page.getByRole("button", { name: /^Fronthaul/ }).click();
    const waterfall = page.locator(".waterfall");
    await expect(waterfall).toContainText(words);
    const [total] = await figures(waterfall.locator("strong"));
    const terms = await figures(waterfall.locator("li .terms > *"));
    expect(terms).toHaveLength(10);
    expect(Math.abs(terms.reduce((sum, term) => sum + term) - total)).toBeLessThan(0.1);
    if (latency_model === "frames") expect(Math.abs(total - (44.14 + 19 * 1.8504))).toBeLessThan(0.1);
  }
});

test("the quiet check speaks only where a limit could be passed, and offers the guarantee", async ({ planner, page }) => {
  const risk = page.locator(".risk");
  await planner.open(star(31));
  await expect(planner.status).toHaveText("1 pool, optimal");
  await expect(risk).toHaveAttribute("aria-busy", "false");
  await expect(risk).toBeEmpty();

  await planner.open(star(32));
  await expect(risk).toContainText(/32 flows could be late: the downlink fronthaul of r\d+ may take 101\.5/);
  await planner.expectAccessible();
  await planner.button("Plan with the guarantee").click();
  await expect(guarantee(page)).toBeChecked();
  await expect(planner.status).toHaveText("No plan can be guaranteed");
  await expect(risk).toBeEmpty();
});

test("the worst case lies between two numbers, names who delays it and where, and plays", async ({ planner, page }) => {
  await planner.open(star(32));
  await planner.button("Show the worst case").click();
  const panel = page.getByRole("region", { name: /^Worst case: downlink fronthaul of r1$/ });
  await expect(panel).toContainText("In this schedule it passes its limit");
  const [found, bound, formula] = await figures(panel.locator(".figures strong"));
  expect(found).toBeCloseTo(44.14 + 31 * 1.8504, 1);
  expect(bound).toBeGreaterThanOrEqual(found);
  expect(bound).toBeLessThan(1.01 * found);
  expect(formula).toBeCloseTo(45.96, 2);
  await expect(panel.getByRole("region", { name: "Who delays it" }).getByRole("listitem")).toHaveText([/^p1 → s1\s*57\.\d\sµs.*downlink fronthaul of r2, /]);
  await expect(page.getByLabel("Timeline of the port").locator("option:checked")).toHaveText("p1 → s1");
  await expect(page.locator(".timeline .followed")).toHaveText("r1 fronthaul ↓");
  await planner.expectAccessible();

  const moving = page.locator(".bursts .fronthaul .moving");
  const before = await moving.getAttribute("d");
  await planner.button("Play").click();
  await expect(moving).not.toHaveAttribute("d", before);

  await page.reload();
  await expect(panel).toContainText("In this schedule it passes its limit");
});

test("under the guarantee a waterfall leads to its worst case, which is in time", async ({ planner, page }) => {
  await planner.open(star(31, { latency_model: "frames" }));
  await page.getByRole("button", { name: /^Fronthaul/ }).click();
  await planner.button("Show the worst case").click();
  await expect(page.locator(".worst-case")).toContainText(/No schedule can pass its limit of 100\sµs/);
  const [found, ...rest] = await figures(page.locator(".worst-case .figures strong"));
  expect(found).toBeCloseTo(44.14 + 30 * 1.8504, 1);
  expect(rest).toHaveLength(1);
});

test("under the guarantee packets go frame by frame, and the export says why it cannot be written", async ({ planner, page }) => {
  await planner.open({ ...oneSite(), latency_model: "frames" });
  await planner.menu("Analyse", "Packets");
  await expect(page.getByText("stayed within their proved bounds")).toBeVisible();
  await expect(page.getByRole("columnheader", { name: "Bound" })).toBeVisible();
  await expect(page.getByLabel("Switches forward")).toHaveCount(0);

  await planner.menu("File", "Export for another solver");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("latency_model");
  await expect(planner.button("Download")).toHaveCount(0);
  await planner.button("Use the paper's formula").click();
  expect(await planner.download(() => planner.button("Download").click())).toContain("Minimize");
});

test("the lesson shows the formula too hopeful at a crowded pool, and too gloomy on a long line", async ({ planner, page }) => {
  await planner.menu("Learn", "Lessons");
  await page.getByRole("button", { name: "A guarantee on real switches" }).click();
  const reading = page.locator(".reading");
  await expect(reading).toContainText(/46\.0\sµs.*91\.7\sµs/);
  await planner.button("Next").click();
  await expect(page.locator(".worst-case .figures")).toContainText("101.50");
  await planner.button("Next").click();
  await planner.button("The guarantee").click();
  await expect(planner.status).toHaveText("No plan can be guaranteed");
  await planner.button("Take an RU away").click();
  await expect(reading).toContainText(/The guarantee gives the downlink of r1 99\.7/);
  await planner.button("Next").click();
  await planner.button("Build a long line").click();
  await expect(reading).toContainText("The formula needs 2 pools");
  await planner.button("The guarantee").click();
  await expect(reading).toContainText("The guarantee needs 1 pool");
});
