import { defineConfig } from "@playwright/test";

import { launchOptions } from "./scripts/chromium.js";

// The limits are generous, as the tests wait on conditions and must pass on a slow, busy machine.
export default defineConfig({
  testDir: "tests/browser",
  timeout: 240_000,
  expect: { timeout: 60_000 },
  workers: 1,
  forbidOnly: true,
  reporter: "list",
  use: {
    launchOptions,
    // Only the tests of the offline copy need it, and each copy costs seconds.
    serviceWorkers: "block",
    actionTimeout: 60_000,
    viewport: { width: 1280, height: 800 },
    reducedMotion: "reduce",
    screenshot: "only-on-failure",
  },
});
