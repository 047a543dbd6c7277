// The page on every screen, in both themes, for eyes and for screen readers.

import { expect, oneSite, test } from "./planner.js";

const SCREENS = [
  { width: 390, height: 844, colorScheme: "light" },
  { width: 1280, height: 800, colorScheme: "light" },
  { width: 1920, height: 1080, colorScheme: "dark" },
];

for (const { colorScheme, ...viewport } of SCREENS) {
  test.describe(`at ${viewport.width} pixels, ${colorScheme}`, () => {
    test.use({ viewport, colorScheme });

    test("the controls are in sight, and axe finds no serious fault", async ({ planner, page }) => {
      await planner.open(oneSite());
      await expect(planner.status).toHaveText("1 pool, optimal");
      const controls = page.locator(".top-bar, .toolbar").getByRole("button");
      for (const control of [planner.status, ...(await controls.all()), ...(await planner.nodes.all())]) {
        await expect(control).toBeInViewport({ ratio: 0.99 });
      }
      await planner.click("s1");
      await expect(planner.card).toBeInViewport({ ratio: 0.99 });
      await planner.button("File").click();
      await planner.expectAccessible();
    });
  });
}

test("axe finds no serious fault in the shell's dialogs, which give the focus back", async ({ planner, page }) => {
  await planner.open(oneSite());
  for (const [menu, item] of [["File", "Examples"], ["File", "Generate"], ["Edit", "Find a node"], ["Learn", "Keys"], ["Learn", "About"]]) {
    await planner.menu(menu, item);
    await expect(page.getByRole("dialog")).toBeVisible();
    await planner.expectAccessible();
    await planner.button("Close").click();
    await expect(planner.button(menu)).toBeFocused();
  }
});

test("the chosen theme outlasts a reload", async ({ planner, page }) => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await planner.button("Dark theme").click();
  await expect.poll(background).not.toBe(light);
  await page.reload();
  await expect(planner.button("Light theme")).toBeVisible();
  await expect.poll(background).not.toBe(light);
});
