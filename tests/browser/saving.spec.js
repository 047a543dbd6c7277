// Nothing is lost: reloads, crashes, two tabs, and storage that is full or forbidden.

import { readFileSync } from "node:fs";

import { capacityOf, closeDialog, scenarioOf, setCapacity, type } from "./documents.js";
import { Planner, expect, oneSite, test } from "./planner.js";

const saved = (page) => page.getByRole("list", { name: "Saved networks" }).getByRole("listitem");
const warning = (page) => page.getByRole("alert").filter({ hasText: "not being saved" });

async function newTab(context) {
  const tab = new Planner(await context.newPage());
  await tab.visit();
  return tab;
}

test("an edit is saved at once, and both a new tab and a reload bring it back", async ({ planner, page, context }) => {
  await planner.open(oneSite());
  await setCapacity(planner, "p1", -5);
  // The first tab has had no word of closing, as in a crash.
  expect(await capacityOf(await newTab(context), "p1")).toBe(-5);
  await page.reload();
  expect(await capacityOf(planner, "p1")).toBe(-5);
});

test("a large network is saved even if the page is left straight after an edit", async ({ planner, page }) => {
  const large = oneSite();
  for (let at = 0; at < 600; at += 1) large.nodes.push({ id: `n${at}`, kind: "switch", x: 2 * (at % 30), y: 4 + 2 * Math.floor(at / 30) });
  await planner.open(large);
  await planner.menu("File", "Saved networks");
  await type(planner, "Name of this network", "Large");
  await page.reload();
  await expect(page).toHaveTitle(/^Large/);
});

test("each document has its own history, and can be renamed and deleted", async ({ planner, page }) => {
  await planner.open(oneSite());
  await setCapacity(planner, "p1", 40);
  await planner.open({ ...oneSite(), name: "Other" });
  await expect(planner.button("Undo")).toBeDisabled();
  await planner.menu("File", "Saved networks");
  await type(planner, "Name of this network", "Second");
  await expect(saved(page)).toContainText(["Second", "One site", "5G"], { ignoreCase: true });
  await planner.expectAccessible();
  await saved(page).getByRole("button", { name: /^One site/ }).click();
  await planner.button("Undo").click();
  expect(await scenarioOf(planner)).toEqual(oneSite());

  await planner.menu("File", "Saved networks");
  await planner.button("Delete Second").click();
  await planner.button("Delete for good").click();
  await expect(saved(page)).toHaveCount(2);
});

test("two tabs that edit one network each keep their own work", async ({ planner, page, context }) => {
  await planner.open(oneSite());
  const second = await newTab(context);
  await setCapacity(planner, "p1", 20);
  await setCapacity(second, "p1", 30);
  await expect(second.page.getByRole("alert")).toContainText("Both versions are kept");
  await setCapacity(planner, "p1", 21);
  await page.reload();
  await second.page.reload();
  expect([await capacityOf(planner, "p1"), await capacityOf(second, "p1")]).toEqual([21, 30]);
  await planner.menu("File", "Saved networks");
  await expect(saved(page).filter({ hasText: "One site" })).toHaveCount(2);
});

test("full storage gives a warning and a download, and saving resumes once there is room", async ({ planner, page }) => {
  await page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size >= 1; key += 1) {
      try {
        localStorage.setItem(`filler${key}`, "x".repeat(size));
      } catch {
        size /= 2;
      }
    }
  });
  await planner.open(oneSite());
  await setCapacity(planner, "p1", 20);
  await expect(warning(page)).toContainText("storage is full");
  await planner.expectAccessible();
  const file = await planner.download(() => planner.button("Download network").click());
  expect(JSON.parse(file).nodes[1].capacity).toBe(20);

  await warning(page).getByRole("button", { name: "Saved networks" }).click();
  await page.getByRole("button", { name: /^Delete .*5G/ }).click();
  await planner.button("Delete for good").click();
  await expect(warning(page)).toHaveCount(0);
  await page.reload();
  expect(await capacityOf(planner, "p1")).toBe(20);
});

test("forbidden storage gives a warning, and the tab still keeps its documents", async ({ planner, page }) => {
  await page.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("denied", "SecurityError");
        },
      });
    }
  });
  await page.reload();
  await expect(warning(page)).toContainText("does not let the page store");
  await planner.open(oneSite());
  await setCapacity(planner, "p1", 20);
  await planner.menu("File", "New network");
  await planner.button("Back to One site").click();
  expect(await capacityOf(planner, "p1")).toBe(20);
});

test("the golden save opens, and a damaged one says so and is left alone", async ({ planner, page }) => {
  const golden = readFileSync(new URL("../golden/save-v1.json", import.meta.url), "utf8");
  await page.evaluate((golden) => {
    localStorage.setItem("xhaul.scenario.old", golden);
    localStorage.setItem("xhaul.scenario.bad", golden.slice(0, 50));
  }, golden);
  await planner.menu("File", "Saved networks");
  await saved(page).getByRole("button", { name: /^Łódź/ }).click();
  expect(await capacityOf(planner, "p1")).toBe(24.5);
  await planner.menu("File", "Saved networks");
  await saved(page).getByRole("button", { name: /^Untitled/ }).click();
  await expect(page.getByRole("alert")).toContainText("damaged");
  await planner.menu("File", "Saved networks");
  await expect(saved(page)).toHaveCount(3);
  await closeDialog(planner);
});
