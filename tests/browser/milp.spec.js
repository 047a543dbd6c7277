import { execFileSync } from "node:child_process";

import { casePath, expect, test } from "./planner.js";

const path = casePath("small/mixed-profiles");

for (const [label, model, format] of [
  ["Compact", "compact", "lp"],
  ["The paper's", "paper", "mps"],
]) {
  test(`the page writes the same ${model} program as the command`, async ({ planner, page }) => {
    await planner.open(path);
    await planner.menu("File", "Export for another solver");
    await page.getByLabel("Formulation").selectOption(label);
    await page.getByLabel("File format").selectOption(format.toUpperCase());
    await page.getByLabel("Weight of a pool").fill("250");
    await planner.expectAccessible();
    const written = await planner.download(() => planner.button("Download").click());
    const flags = ["export", path, "--model", model, "--format", format, "--pool-weight", "250"];
    const expected = execFileSync("target/debug/xhaul", flags, { encoding: "utf8", maxBuffer: 1e8, stdio: "pipe" });
    expect(written.slice(0, 2000)).toBe(expected.slice(0, 2000));
    expect(written === expected).toBe(true);
  });
}
