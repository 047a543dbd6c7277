// The service worker: working offline, installing, and new releases.

import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { writeServiceWorker } from "../../scripts/service-worker.js";
import { Site } from "../../scripts/site.js";
import { host } from "../../scripts/static-host.js";
import { downloaded } from "./documents.js";
import { Planner, expect, oneSite, test } from "./planner.js";

test.use({ serviceWorkers: "allow" });

/** A copy of dist/ on a host of its own, visited once. */
async function visitCopy(page, folder) {
  cpSync("dist", folder, { recursive: true });
  const site = await host(folder, process.env.PORT ? Number(process.env.PORT) + 1 : 0);
  const planner = new Planner(page);
  await planner.visit(site.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  return { site, planner };
}

test("after one visit the page opens, plans and imports with its host gone", async ({ page, context }, info) => {
  const { site, planner } = await visitCopy(page, info.outputPath("site"));
  site.close();
  await context.setOffline(true);
  await page.reload();
  await planner.open(oneSite());
  await expect(planner.status).toHaveText("1 pool, optimal");
  await planner.pick({ name: "links.csv", mimeType: "text/csv", buffer: Buffer.from("from,to,km\nA,B,3\n") });
  await expect(page.getByRole("dialog")).toContainText("2 switches");
  await page.keyboard.press("Escape");
  expect(await downloaded(planner, "Download as a web page")).toContain('data-opens="#v1.');
});

test("the first plan needs none of the tools' files", async ({ browser, site }) => {
  const page = await browser.newPage({ serviceWorkers: "block" });
  const programs = [];
  page.context().on("request", (request) => programs.push(...(request.url().match(/[a-z-]+(?=_bg\.wasm\?)/) ?? [])));
  const planner = new Planner(page);
  await planner.visit(site.url);
  await expect(planner.status).toContainText("optimal");
  expect(new Set(programs)).toEqual(new Set(["worker"]));
  await page.close();
});

test("the browser finds nothing in the way of installing the page", async ({ planner, context }) => {
  const devtools = await context.newCDPSession(planner.page);
  const { errors, data } = await devtools.send("Page.getAppManifest");
  expect([errors, JSON.parse(data).display]).toEqual([[], "standalone"]);
  const { installabilityErrors } = await devtools.send("Page.getInstallabilityErrors");
  // A test's profile is a private one, where nothing can be installed.
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
});

test("a tab left open keeps its own worker after a release, and a reload gets the new page", async ({ page }, info) => {
  test.skip(readFileSync("dist/service-worker.js", "utf8").includes("?build=dev"), "a quick build is no release");
  const folder = info.outputPath("site");
  const { site, planner } = await visitCopy(page, folder);
  try {
    writeFileSync(join(folder, "worker-loader.js"), "postMessage({ Ready: { build: 'next' } });");
    appendFileSync(join(folder, "index.html"), "<p id=next></p>");
    writeServiceWorker(new Site(folder, "next"));
    await page.evaluate(async () => {
      const changed = new Promise((resolve) => navigator.serviceWorker.addEventListener("controllerchange", resolve));
      await (await navigator.serviceWorker.ready).update();
      await changed;
    });

    // A crash makes the old page start a fresh worker.
    const [first] = page.workers();
    await first.evaluate(() => setTimeout(postMessage, 0, { Failed: "on purpose" }));
    await expect.poll(() => page.workers().includes(first)).toBe(false);
    await planner.open(oneSite());
    await expect(planner.status).toHaveText("1 pool, optimal");

    await page.reload();
    await expect(page.locator("#next")).toBeAttached();
  } finally {
    site.close();
  }
});
