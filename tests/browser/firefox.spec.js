// A smoke test in Firefox. Puppeteer drives it, as Playwright needs a patched Firefox of its own.

import puppeteer from "puppeteer-core";

import { onPath } from "../../scripts/chromium.js";
import { goldenLink, singleFileAlone } from "./anywhere.js";
import { expect, test as base } from "./planner.js";

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  tab: async ({}, use) => {
    const executablePath = process.env.FIREFOX ?? onPath(["firefox-esr", "firefox"]);
    const firefox = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000, defaultViewport: { width: 1280, height: 800 } });
    const [tab, faults] = [await firefox.newPage(), []];
    tab.setDefaultTimeout(120_000);
    tab.on("pageerror", (error) => faults.push(error.message));
    await use(tab);
    await firefox.close();
    expect(faults).toEqual([]);
  },
});

const textOf = (tab, selector) => tab.evaluate((selector) => document.querySelector(selector)?.textContent ?? "", selector);
const node = (id) => `#map-picture [data-node="${id}"]`;

for (const form of ["hosted page", "single file"]) {
  test(`in Firefox the ${form} opens a link, plans, and keeps an edit`, async ({ tab, site }, info) => {
    await tab.goto((form === "hosted page" ? site.url : singleFileAlone(info)) + goldenLink());
    await expect.poll(() => textOf(tab, ".status [role=status]")).toContain("optimal");
    expect(await tab.title()).toContain("Łódź");

    const { x, y, width, height } = await (await tab.$(node("p1"))).boundingBox();
    await tab.mouse.click(x + width / 2, y + height / 2);
    await tab.keyboard.press("F2");
    await tab.waitForSelector('[aria-label="New id"]:focus');
    await tab.keyboard.type("renamed");
    await tab.keyboard.press("Enter");
    await tab.waitForSelector(node("renamed"));
    await tab.reload();
    await tab.waitForSelector(node("renamed"));
    await expect.poll(() => textOf(tab, ".status [role=status]")).toContain("optimal");
    expect(await tab.$("[role=alert]")).toBeNull();
  });
}
