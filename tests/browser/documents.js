// Steps that the tests of editing, saving and sharing have in common.

import { expect } from "./planner.js";

export const field = (planner, label) => planner.page.getByLabel(label, { exact: true });

/** Types over a field with real keys, and presses Enter. */
export async function type(planner, label, text) {
  await field(planner, label).click();
  await planner.page.keyboard.press("ControlOrMeta+a");
  await planner.page.keyboard.press("Backspace");
  await planner.page.keyboard.type(text);
  await planner.page.keyboard.press("Enter");
}

export async function closeDialog(planner) {
  await planner.button("Close").click();
  await expect(planner.page.getByRole("dialog")).toHaveCount(0);
}

/** The text of one of the files in the Download dialog. */
export async function downloaded(planner, label) {
  await planner.menu("File", "Download…");
  const text = await planner.download(() => planner.button(label).click());
  await closeDialog(planner);
  return text;
}

export const scenarioOf = async (planner) => JSON.parse(await downloaded(planner, "Scenario (JSON)"));

export async function linkOf(planner) {
  await planner.button("Share").click();
  const link = await field(planner, "Link").inputValue();
  await closeDialog(planner);
  return link;
}

export async function setCapacity(planner, pool, capacity) {
  await planner.click(pool);
  await type(planner, "Capacity (PU)", String(capacity));
}

export const capacityOf = async (planner, pool) => (await scenarioOf(planner)).nodes.find(({ id }) => id === pool).capacity;
