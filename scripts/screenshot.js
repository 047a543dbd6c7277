// Takes the README's picture from dist/: node scripts/screenshot.js

import { inChromium } from "./chromium.js";

await inChromium({ viewport: { width: 1280, height: 800 }, deviceScaleFactor: 1.5 }, async (page) => {
  await page.goto("./");
  await page.getByText(/Search finished|Time limit reached/).waitFor({ timeout: 120_000 });
  await page.screenshot({ path: "docs/screenshot.png" });
});
