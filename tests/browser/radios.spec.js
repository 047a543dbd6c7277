import { expect, oneSite, test } from "./planner.js";

test("the calculator shows its working, and its profile is planned with and can be undone", async ({ planner, page }) => {
  await planner.open(oneSite());
  await planner.menu("Edit", "Radio calculator");
  const working = page.getByRole("list", { name: "Working" });
  await expect(working).toContainText("7.534 Gb/s");
  await expect(working).toContainText("1.836 Gb/s");
  await planner.expectAccessible();
  await planner.button("Save profile").click();
  // Bursts of 39, 42, 3 and 11 frames: 132 µs on the way, 81 frames at 25 Gb/s, and at 400 Gb/s
  // 81 + 2 × 14 of their own and 11 + 39 of a rival.
  const latency = async () => (await planner.plan()).latency_us;
  await expect(planner.status).toHaveText("1 pool, optimal");
  expect(await latency()).toBeCloseTo(132 + 81 * 0.49344 + 159 * 0.03084);
  await planner.button("Undo").click();
  await expect(planner.status).toHaveText("1 pool, optimal");
  expect(await latency()).toBeCloseTo(193.24824);
});

test("presets and typed values change the rates, and a share that cannot be is refused", async ({ planner, page }) => {
  await planner.menu("Edit", "Radio calculator");
  const [radio, working] = [page.getByRole("combobox", { name: /^Radio/ }), page.getByRole("list", { name: "Working" })];
  await radio.selectOption("Millimetre wave: 400 MHz, 2 layers");
  await expect(working).toContainText("3.386 Gb/s");
  await page.getByRole("combobox", { name: "Bandwidth" }).selectOption("200 MHz");
  await expect(working).toContainText("132 PRB");
  await page.getByLabel("TDD share down").fill("15/14");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("at most 1");
  await expect(planner.button("Save profile")).toBeDisabled();
  await radio.selectOption({ index: 0 });
  await expect(page.getByRole("table", { name: "Rates and bursts" })).toContainText("11.113 Gb/s");
});

test("the slices example breaks the results and the map down by profile", async ({ planner, page }) => {
  await planner.menu("File", "Examples");
  await page.getByRole("button", { name: "Two slices" }).click();
  const table = page.getByRole("table", { name: "By profile" });
  await expect(table.getByRole("row", { name: /^RUs/ }).getByRole("cell")).toHaveText(["8", "24"]);
  await expect(table.getByRole("row", { name: /^Fronthaul/ }).getByRole("cell")).toHaveText([/of 50$/, /of 100$/]);
  await expect(planner.node("r1")).toHaveAttribute("transform", /rotate\(180/);
  await expect(planner.node("r2")).not.toHaveAttribute("transform");
  await planner.button("low-latency").click();
  await expect(page.locator('[data-marks^="r"]')).toHaveCount(8);
});
