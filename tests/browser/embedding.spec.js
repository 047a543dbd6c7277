// The page in a frame of another page.

import { closeDialog, field } from "./documents.js";
import { Planner, expect, oneSite, test } from "./planner.js";

/** A long page, with the frame that Share offers at its top. */
async function embed(planner, context, site) {
  await planner.open(oneSite());
  await planner.button("Share").click();
  await planner.page.getByText("Embed in another page").click();
  const code = await field(planner, "Code for a frame").inputValue();
  await closeDialog(planner);

  const page = await context.newPage();
  const body = `<!doctype html><body style="width: 900px; height: 4000px">${code}</body>`;
  await page.route(`${site.url}course.html`, (route) => route.fulfill({ contentType: "text/html; charset=utf-8", body }));
  await page.goto("course.html");
  const framed = new Planner(page.frames()[1]);
  await expect(framed.status).toHaveText("1 pool, optimal");
  return { page, framed };
}

const scrolled = (page) => page.evaluate(() => scrollY);

test("the wheel over an embedded map scrolls the page around it, and zooms with Ctrl", async ({ planner, context, site }) => {
  const { page, framed } = await embed(planner, context, site);
  const span = async () => {
    const [ru, dc] = [await framed.at("r1"), await framed.at("dc")];
    return Math.round(Math.hypot(ru.x - dc.x, ru.y - dc.y));
  };
  const before = await span();
  const { x, y } = await framed.spot(0.5, 0.5);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, 60);
  await expect.poll(() => scrolled(page)).toBe(60);
  expect(await span()).toBe(before);

  await page.keyboard.down("Control");
  await page.mouse.wheel(0, 60);
  await expect.poll(span).toBeLessThan(before);
  expect(await scrolled(page)).toBe(60);
});

test.describe("on a touch screen", () => {
  test.use({ hasTouch: true });

  test("a swipe up an embedded map scrolls the page around it", async ({ planner, context, site }) => {
    const { page, framed } = await embed(planner, context, site);
    const { x, y } = await framed.spot(0.1, 0.7);
    const devtools = await context.newCDPSession(page);
    for (let step = 0; step <= 8; step++) {
      await devtools.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints: [{ x, y: y - 20 * step }] });
    }
    await devtools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect.poll(() => scrolled(page)).toBeGreaterThan(50);
  });
});

test("an embedded page is compact, saves nothing, and takes its edits to a tab of its own", async ({ planner, context, site }) => {
  const { page, framed } = await embed(planner, context, site);
  const barHeight = async ({ page }) => (await page.locator(".top-bar").boundingBox()).height;
  expect(await barHeight(framed)).toBeLessThan(await barHeight(planner));

  const { x, y } = await framed.at("p1");
  await page.mouse.click(x, y);
  await page.keyboard.press("F2");
  await field(framed, "New id").fill("edited-in-a-frame");
  await page.keyboard.press("Enter");
  await expect(framed.node("edited-in-a-frame")).toBeAttached();
  expect(await page.evaluate(() => sessionStorage.length)).toBe(0);

  const opening = context.waitForEvent("page");
  await framed.button("Open in a new tab").click();
  await expect(new Planner(await opening).node("edited-in-a-frame")).toBeAttached();
});

test("an embedded page plans, with no alarm, where storage is denied", async ({ planner, context, site }) => {
  await context.addInitScript(() => {
    for (const name of self === top ? [] : ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, { get() { throw new DOMException("denied", "SecurityError"); } });
    }
  });
  const { framed } = await embed(planner, context, site);
  await expect(framed.page.getByRole("alert")).toHaveCount(0);
});
