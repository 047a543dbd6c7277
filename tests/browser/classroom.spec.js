// Lessons, beat the solver, presentation and the report.

import { type } from "./documents.js";
import { expect, test } from "./planner.js";
import { twoSites } from "./two-sites.js";

async function beginLesson(planner, title) {
  await planner.menu("Learn", "Lessons");
  await planner.page.getByRole("dialog").getByRole("button", { name: title }).click();
  await expect(planner.page.getByRole("region", { name: title })).toBeVisible();
}

/** Opens the link that `button` offers, as a page loaded afresh. */
async function followLink(planner, button) {
  await planner.button(button).click();
  const link = await planner.page.getByRole("textbox", { name: "Link" }).inputValue();
  await planner.page.goto("about:blank");
  await planner.page.goto(link);
}

test("every step of the first five lessons has figures from the solver", async ({ planner, page }) => {
  await beginLesson(planner, "RU, DU and CU");
  for (const [lesson, steps] of [5, 4, 3, 3, 4].entries()) {
    for (let step = 1; step <= steps; step++) {
      await expect(page.getByText(`Lesson ${lesson + 1}, step ${step} of ${steps}`)).toBeVisible();
      await expect(page.locator(".reading, .gap-scale").first()).toContainText(/\d/);
      await page.getByRole("button", { name: /^(Next|Next lesson|Finish)$/ }).click();
    }
  }
});

test("a lesson opens from its link, and its figures follow what the student tries", async ({ planner, page }) => {
  await beginLesson(planner, "fronthaul budget");
  await followLink(planner, "Copy lesson link");
  // 6.8 km at 5 µs, and two switches.
  await expect(page.locator(".reading")).toContainText("34.0 in the fibre, 10.0 in switches");
  await planner.expectAccessible();
  await planner.button("Next").click();
  await planner.button("Next").click();
  await expect(page.locator(".reading")).toHaveText("The plan uses 1 pool.");
  await planner.button("9 km").click();
  await expect(page.locator(".reading")).toContainText(/uses 2 pools.*too far apart/);
  await planner.button("Undo that").click();
  await expect(page.locator(".reading")).toHaveText("The plan uses 1 pool.");

  await planner.open(twoSites(1));
  await expect(page.locator(".lesson")).toHaveCount(0);
});

test("the search is stepped through from no plan to the proved optimum", async ({ planner, page }) => {
  await beginLesson(planner, "How a bound");
  await planner.button("Next").click();
  await planner.button("Next").click();
  const search = page.getByRole("region", { name: "The search, step by step" });
  await expect(search).toContainText("no plan");
  const moments = Number((await search.getByText(/^Moment/).textContent()).split(" ").at(-1));
  for (let moment = 1; moment < moments; moment++) await planner.button("Step on").click();
  await expect(search).toContainText("it is the optimum");
  const latency = (await planner.plan()).latency_us.toFixed(1);
  expect((await search.textContent()).replaceAll("\u202f", "")).toContain(`bound ${latency} · plan ${latency}`);
});

test("a challenge link hides the answer until the student has had a go", async ({ planner, page }) => {
  await planner.open(twoSites(1));
  await planner.menu("Learn", "Beat the solver");
  await followLink(planner, "Copy challenge link");
  await expect(page.locator(".score strong").first()).toHaveText("2");
  await expect(page.locator(".status")).toBeHidden();
  await planner.expectAccessible();

  await planner.button("Reveal the solver's plan").click();
  await expect(page.locator(".verdict")).toHaveText("Your plan uses 1 more pool than the optimum.");
  await planner.button("Your plan").click();
  await planner.drag("r2", "p1");
  await expect(page.locator(".verdict")).toHaveText("You matched the optimum!");
  await page.getByRole("combobox", { name: "Uplink CU" }).selectOption("p2");
  await expect(page.locator(".score strong").first()).toHaveText("2");
});

test("a presentation is in large type, and a lecturer can edit, open a waterfall and follow a lesson in it", async ({ planner, page }) => {
  const typeSize = (selector) => page.locator(selector).first().evaluate((it) => Number.parseFloat(getComputedStyle(it).fontSize));
  await planner.open(twoSites(1));
  await planner.menu("Learn", "Present");
  await planner.click("p1");
  await type(planner, "Capacity (PU)", "1");
  await expect(page.locator('#map-picture .used [data-node="p2"]')).toBeAttached();
  await planner.expectAccessible();
  await planner.button("Clear selection").click();
  await page.getByRole("button", { name: /^Fronthaul/ }).click();
  await expect(page.getByRole("region", { name: "Why this latency" })).toContainText("to spare");

  await beginLesson(planner, "RU, DU and CU");
  await planner.button("Next").click();
  await expect(page.locator(".lesson-text")).toBeInViewport({ ratio: 0.99 });
  expect(await typeSize(".lesson-text")).toBeGreaterThan(19);
  expect(await typeSize("#map-picture .label.strong text")).toBeGreaterThan(16);
  await page.keyboard.press("Escape");
  await expect.poll(() => typeSize(".lesson-text")).toBe(15);
});
