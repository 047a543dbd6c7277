// xhaul.html on a disk with no network, and the copies that "Download as a web page" makes.

import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { goldenLink, singleFileAlone, twoSwitches } from "./anywhere.js";
import { capacityOf, closeDialog, downloaded, field, linkOf, scenarioOf, setCapacity } from "./documents.js";
import { Planner, expect, oneSite, test as base } from "./planner.js";

const test = base.extend({
  /** Opens a file in a fresh profile that is offline. The test fails if it throws, or asks for any other file. */
  onDisk: async ({ browser }, use) => {
    const [faults, contexts] = [[], []];
    await use(async (address, prepare = () => {}) => {
      const context = await browser.newContext({ offline: true, reducedMotion: "reduce" });
      contexts.push(context);
      context.on("weberror", (error) => faults.push(error.error().message));
      context.on("request", (request) => {
        if (!/^(blob|data):/.test(request.url()) && !address.startsWith(request.url().split("#")[0])) faults.push(request.url());
      });
      await context.addInitScript(prepare);
      const planner = new Planner(await context.newPage());
      await planner.visit(address);
      return planner;
    });
    await Promise.all(contexts.map((context) => context.close()));
    expect(faults).toEqual([]);
  },
});

async function saveWebPage(planner, path) {
  writeFileSync(path, await downloaded(planner, "Download as a web page"));
  return pathToFileURL(path).href;
}

test("the single file plans, imports and saves, alone on a disk and offline", async ({ onDisk }, info) => {
  const planner = await onDisk(singleFileAlone(info));
  await expect(planner.status).toContainText("optimal");
  await planner.open(oneSite());
  await setCapacity(planner, "p1", 99);
  await expect(planner.status).toHaveText("1 pool, optimal");
  expect((await planner.plan()).latency_us).toBeCloseTo(193.24824, 4);
  await planner.page.reload();
  expect(await capacityOf(planner, "p1")).toBe(99);
  await planner.pick(twoSwitches);
  await expect(planner.page.getByRole("dialog")).toContainText("2 switches");
});

test("the single file opens a link's fragment, and shares one that names no folder", async ({ onDisk, planner: hosted }, info) => {
  const planner = await onDisk(singleFileAlone(info) + goldenLink());
  await expect(planner.page).toHaveTitle(/Łódź/);
  await planner.button("Share").click();
  await planner.page.getByText("Embed in another page").click();
  const [link, code] = [await field(planner, "Link").inputValue(), await field(planner, "Code for a frame").inputValue()];
  expect(link).toMatch(/^(https:[^#]+)?#v1\.[\w.-]+$/);
  expect(code).toMatch(/src="(https:[^#]+|xhaul\.html)#v1\./);
  expect(link + code).not.toMatch(/file:|private|planner\.html/);
  await planner.expectAccessible();
  await closeDialog(planner);

  await hosted.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await hosted.page.evaluate((link) => navigator.clipboard.writeText(link), link);
  await hosted.page.keyboard.press("ControlOrMeta+v");
  await expect(hosted.page).toHaveTitle(/Łódź/);
  expect(await scenarioOf(hosted)).toEqual(await scenarioOf(planner));
});

test("a downloaded web page holds its network and plan, keeps edits, and makes copies of its own", async ({ planner, onDisk }, info) => {
  const scenario = { ...oneSite(), name: "</script><b>$& Ünï" };
  await planner.open(scenario);
  await expect(planner.status).toHaveText("1 pool, optimal");
  const address = await saveWebPage(planner, info.outputPath("first.html"));

  // Its workers never answer, so the plan that it shows came in the file.
  const idle = await onDisk(address, () => (Worker.prototype.postMessage = () => {}));
  await expect(idle.page.locator("#map-picture .used").first()).toBeAttached();
  expect(await scenarioOf(idle)).toEqual(scenario);
  expect(await linkOf(idle)).not.toContain("file:");

  const first = await onDisk(address);
  await setCapacity(first, "p1", 99);
  await first.page.reload();
  expect(await capacityOf(first, "p1")).toBe(99);
  const second = await onDisk(await saveWebPage(first, info.outputPath("second.html")));
  expect(await capacityOf(second, "p1")).toBe(99);
  await expect(second.status).toHaveText("1 pool, optimal");
  await second.pick(twoSwitches);
  await expect(second.page.getByRole("dialog")).toContainText("2 switches");
});

test("links from a downloaded page lead to the site that it came from", async ({ page, onDisk }, info) => {
  await page.context().route("https://planner.test/**", (route) =>
    route.fulfill({ path: `dist/${new URL(route.request().url()).pathname.replace("/course/", "") || "index.html"}` }),
  );
  const planner = new Planner(page);
  await planner.visit("https://planner.test/course/");
  const copy = await onDisk(await saveWebPage(planner, info.outputPath("copy.html")));
  expect(await linkOf(copy)).toMatch(/^https:\/\/planner\.test\/course\/#v1\./);
});

test("a web page that cannot be made says so", async ({ planner, page }) => {
  await page.route("**/single-file.txt", (route) => route.fulfill({ status: 404 }));
  await planner.menu("File", "Download…");
  await planner.button("Download as a web page").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("The web page was not made");
});

test("a single file that is cut short says so", async ({ page }, info) => {
  const whole = readFileSync("dist/xhaul.html");
  for (const share of [0.3, 0.99]) {
    const path = info.outputPath(`cut-${share}.html`);
    writeFileSync(path, whole.subarray(0, Math.floor(share * whole.length)));
    await page.goto(pathToFileURL(path).href);
    await expect(page.getByRole("alert")).toContainText(/cannot start.*missing or damaged.*fresh copy/);
  }
});
