// How the tests, the benchmarks and the screenshot start Chromium.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { chromium } from "@playwright/test";

import { host } from "./static-host.js";

/** @param {string[]} names */
export const onPath = (names) =>
  names
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

/** @type {import("@playwright/test").LaunchOptions} */
export const launchOptions = {
  // With neither, Playwright takes the browser that it installed.
  executablePath: process.env.CHROMIUM ?? onPath(["chromium", "chromium-browser", "google-chrome"]),
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
};

/**
 * Gives `use` a blank page whose relative addresses lead to dist/, and cleans up after it.
 * @template T
 * @param {import("@playwright/test").BrowserContextOptions} options
 * @param {(page: import("@playwright/test").Page) => Promise<T>} use
 * @returns {Promise<T>}
 */
export async function inChromium(options, use) {
  const browser = await chromium.launch(launchOptions);
  const site = await host();
  try {
    return await use(await browser.newPage({ baseURL: site.url, serviceWorkers: "block", ...options }));
  } finally {
    await browser.close();
    site.close();
  }
}
