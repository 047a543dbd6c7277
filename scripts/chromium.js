// How the tests, the benchmarks and the screenshot start Chromium.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const onPath = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

/** @type {import("@playwright/test").LaunchOptions} */
export const launchOptions = {
  // With neither, Playwright takes the browser that it installed.
  executablePath: process.env.CHROMIUM ?? onPath,
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
};
