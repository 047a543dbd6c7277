import { expect, oneSite, test } from "./planner.js";

const panel = (page) => page.getByRole("region", { name: "Sweeps" });
const chart = (page, name) => page.getByRole("group", { name, exact: true });

async function chooseStudy(planner, name) {
  await planner.button("Published studies").click();
  await planner.page.getByRole("combobox", { name: "Study" }).selectOption(name);
}

async function sweepOneSite(planner, page) {
  await planner.open(oneSite());
  await planner.menu("Analyse", "Sweeps");
  await expect(page.getByRole("combobox", { name: "Network" })).toHaveValue("The open network");
  await page.getByLabel("Values", { exact: true }).fill("0.5, 1, 2");
  await planner.button("Run").click();
  await expect(panel(page)).toContainText("All 3 points done");
}

test("a sweep of the open network marks the point with no plan and the best C, and downloads", async ({ planner, page }) => {
  await sweepOneSite(planner, page);
  const latency = chart(page, "Mean RU-to-DC latency");
  await expect(latency.locator(".dot .no-plan")).toHaveCount(1);
  await expect(latency.locator(".dot .proved")).toHaveCount(2);
  // Half of the worked example's 193.248 µs.
  await latency.locator('[data-point="1"]').hover();
  await expect(page.getByRole("tooltip")).toHaveText(/^One site, C = 1: 96.6 µs; (optimal|proved).*; best C$/);
  await planner.expectAccessible();

  const csv = await planner.download(() => planner.button("Download Capacity of the pools in use as CSV").click());
  expect(csv.trim().split("\n").slice(1)).toEqual([
    "One site,0.5,,,infeasible,false",
    "One site,1,,12,proved,true",
    "One site,2,,24,proved,false",
  ]);
  const svg = await planner.download(() => planner.button("Download Pools in use as SVG").click());
  const dots = (text) => new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll(".dot").length;
  expect(await page.evaluate(dots, svg)).toBe(3);
  expect(await planner.download(() => planner.button("Download all as CSV").click())).toContain(",193.24824,");
});

test("a click on a point opens its scenario and plan, and the sweep is kept, through a reload too", async ({ planner, page }) => {
  await sweepOneSite(planner, page);
  await chart(page, "Pools in use").locator('[data-point="2"]').click();
  await expect(page).toHaveTitle(/One site, C = 2/);
  expect((await planner.plan()).latency_us).toBeCloseTo(193.24824);
  await planner.button("Close panel").click();
  await planner.menu("Analyse", "Sweeps");
  await expect(chart(page, "Pools in use").locator(".dot")).toHaveCount(3);
  await page.reload();
  await expect(panel(page)).toContainText("All 3 points done");
  await expect(chart(page, "Pools in use").locator(".dot")).toHaveCount(3);
});

test("values that make no sweep are refused with the cause", async ({ planner, page }) => {
  await planner.menu("Analyse", "Sweeps");
  await page.getByLabel("Values", { exact: true }).fill("3:1");
  await expect(panel(page).getByRole("alert")).toContainText("not a rising range");
  await expect(planner.button("Run")).toHaveCount(0);
});

test("a figure of the paper fills in, stops and goes on, and shares its points with the next", async ({ planner, page }) => {
  test.slow();
  await planner.menu("Analyse", "Sweeps");
  await chooseStudy(planner, "The capacity that larger networks need (Figure 8)");
  const dots = chart(page, "Pools in use").locator(".dot");
  await panel(page).getByRole("button", { name: "Stop" }).click();
  await expect(panel(page)).not.toContainText("cores");
  await panel(page).getByRole("button", { name: /^(Go on|Run)$/ }).click();
  await expect(dots).toHaveCount(10, { timeout: 150_000 });
  // The fewest pools of DRING-16 with 40 RUs at C = 2, as tests/cases/paper/expected.json has it.
  await expect(dots.nth(2)).toContainText("DRING-16, 40 RUs, C = 2: 5 pools");
  await chooseStudy(planner, "How well the pools are filled (Figure 9)");
  await expect(panel(page)).toContainText("All 10 points done");
  await expect(chart(page, "DU and CU together").locator(".dot")).toHaveCount(10);
});

test("Table 4 sets our figures beside the paper's", async ({ planner, page }) => {
  await planner.menu("Analyse", "Sweeps");
  await chooseStudy(planner, "Solve times against the published ones (Table 4)");
  const cells = page.getByRole("grid", { name: "Table 4" }).getByRole("row").nth(2).locator("td");
  await expect(cells.nth(8)).toHaveText("18224");
  await expect(cells.nth(2)).toHaveText("5");
});
