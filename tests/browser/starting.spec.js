// A page that cannot start says why, and older browsers get what they need.

import { readFileSync, readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { Planner, expect, test } from "./planner.js";

test("index.html on a disk points to the single file, and the source to the build", async ({ page }) => {
  await page.goto(pathToFileURL("dist/index.html").href);
  await expect(page.getByRole("alert")).toContainText(/only on a web server.*Open xhaul\.html/);
  await page.goto(pathToFileURL("index.html").href);
  await expect(page.locator(".splash")).toContainText("./dev");
});

for (const file of ["app-*.js", "app-*.wasm"]) {
  test(`a page without its ${file} says so`, async ({ page }) => {
    await page.route(`**/${file}`, (route) => route.fulfill({ status: 404 }));
    await page.goto("./");
    await expect(page.getByRole("alert")).toContainText(/cannot start.*missing or damaged.*reload/);
  });
}

test("a browser without WebAssembly is told which ones will do", async ({ page }) => {
  await page.addInitScript(() => delete window.WebAssembly);
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText(/no WebAssembly.*Firefox 121/);
});

test("a site whose policy forbids WebAssembly is named as the cause", async ({ page, site }) => {
  const headers = { "content-security-policy": "script-src 'self' 'unsafe-inline'" };
  await page.route(site.url, (route) => route.fulfill({ path: "dist/index.html", headers }));
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText("security policy forbids WebAssembly");
});

test("a browser that is too old for the styles is warned, and may go on", async ({ page }) => {
  await page.addInitScript(() => (CSS.supports = () => false));
  const planner = new Planner(page);
  await planner.visit();
  await expect(page.getByRole("alert")).toContainText(/too old.*Safari 16\.4/);
  await planner.button("OK").click();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a browser without JavaScript is told so, where it can be seen", async ({ browser, site }) => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  await page.goto(site.url);
  await expect(page.locator("noscript p")).toBeInViewport();
  await expect(page.locator("#app > .splash")).toBeHidden();
  await page.close();
});

test("a browser without light-dark() gets the same colours, and Safari its prefix", async ({ planner, page }) => {
  const colours = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    return page.evaluate(() =>
      ["body", ".top-bar", ".share-button"].flatMap((part) => {
        const { color, backgroundColor } = getComputedStyle(document.querySelector(part));
        return [color, backgroundColor];
      }),
    );
  };
  const expected = [await colours("light"), await colours("dark")];
  expect(expected[0]).not.toEqual(expected[1]);

  const styles = readFileSync(`dist/${readdirSync("dist").find((name) => name.endsWith(".css"))}`, "utf8");
  expect(styles).toContain("-webkit-user-select:none");
  await page.route("**/*.css", (route) => route.fulfill({ contentType: "text/css", body: styles.replaceAll("light-dark(", "unknown(") }));
  await planner.visit();
  expect([await colours("light"), await colours("dark")]).toEqual(expected);
  await planner.button("Light theme").click();
  expect(await colours("dark")).toEqual(expected[0]);
});

test("a panic shows its message and its place", async ({ page }) => {
  const planner = new Planner(page);
  await planner.visit();
  // Yew panics when it cannot make an element.
  await page.evaluate(() => {
    const create = document.createElement.bind(document);
    document.createElement = (tag) => create(tag === "dialog" ? "no such tag" : tag);
  });
  await planner.button("Share").click();
  await expect(page.getByRole("alert")).toContainText(/Please reload it.*panicked at .*\.rs:\d+.*create element/s);
});
