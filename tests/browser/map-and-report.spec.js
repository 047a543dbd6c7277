// Names, places and assumptions on the map; the base map, from a tile server of our own; and the report.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";

import { downloaded, field } from "./documents.js";
import { Planner, casePath, expect, oneSite, test as base } from "./planner.js";

const XHAUL = `${process.env.CARGO_TARGET_DIR ?? "target"}/debug/xhaul`;
const SITES = casePath("named-sites");

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  tiles: async ({}, use) => {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request);
      if (!request.url.startsWith("/tiles/")) return response.writeHead(404).end();
      response.writeHead(200, { "content-type": "image/png" }).end(readFileSync("www/offline/icon-192.png"));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use({ origin: `http://127.0.0.1:${server.address().port}`, requests });
    server.close();
    server.closeAllConnections();
  },
});

async function showBaseMap(planner, address) {
  await planner.button("Base map").click();
  await field(planner, "Tile address").fill(address);
  await planner.page.getByLabel("Attribution").fill("© Our own tiles");
  await expect(planner.page.getByRole("dialog")).toContainText(/come from 127\.0\.0\.1.*learns/);
  await planner.button("Show the base map").click();
}

/** Fails unless Flinders Street is drawn at its place in the tile that holds it. */
async function expectTileUnderSite(planner) {
  const [lon, lat] = [144.9671, (-37.8183 * Math.PI) / 180];
  await expect(async () => {
    const zoom = Number((await planner.page.locator(".tiles img").first().getAttribute("src")).split("/").at(-3));
    const [x, y] = [(lon + 180) / 360, (1 - Math.log(Math.tan(lat) + 1 / Math.cos(lat)) / Math.PI) / 2].map((share) => share * 2 ** zoom);
    const tile = await planner.page.locator(`.tiles img[src$="/${zoom}/${Math.floor(x)}/${Math.floor(y)}.png"]`).boundingBox({ timeout: 1000 });
    const site = await planner.at("s1");
    expect(Math.hypot(tile.x + (x % 1) * tile.width - site.x, tile.y + (y % 1) * tile.height - site.y)).toBeLessThan(3);
  }).toPass({ timeout: 60_000 });
}

test("the map shows and finds names, marks what is assumed, and has a true scale bar", async ({ planner, page }) => {
  await planner.open(oneSite());
  await expect(page.locator(".scale-bar, .assumed")).toHaveCount(0);
  await expect(planner.button("Base map")).toHaveCount(0);

  await planner.open(SITES);
  await expect(planner.map).toContainText("Flinders exchange");
  await expect(page.locator("#map-picture .link.assumed")).toHaveAttribute("data-link", "0");
  await expect(page.locator("#map-picture .node.assumed [data-node]")).toHaveAttribute("data-node", "p2");
  await expect(page.getByRole("list", { name: "Legend" })).toContainText("Assumed");

  // The switches are 0.02° of latitude apart, which is 2224 m.
  const apart = (await planner.at("s1")).y - (await planner.at("s2")).y;
  const [figure, unit] = (await page.locator(".scale-bar").textContent()).split(" ");
  const metres = ((await page.locator(".scale-bar").boundingBox()).width / apart) * 2224;
  expect(metres / (figure * { m: 1, km: 1000 }[unit])).toBeCloseTo(1, 1);

  await planner.button("Find a node").click();
  await page.keyboard.type("parkv");
  await expect(page.getByRole("listbox").getByRole("option")).toHaveText([/s2 · Parkville <i>/]);
  await page.keyboard.press("Enter");
  await expect(planner.card).toContainText("Switch s2");
});

// These pages ask another host, so they are not `planner`'s.
test("the base map is off until asked for, lies under the sites, and is off again for the next network", async ({ page, site, tiles }) => {
  const hosts = new Set();
  page.on("request", (request) => request.url().startsWith("http") && hosts.add(new URL(request.url()).origin));
  const planner = new Planner(page);
  await planner.visit();
  await planner.open(SITES);
  await expect(planner.status).toContainText("optimal");
  expect(hosts).toEqual(new Set([new URL(site.url).origin]));

  await showBaseMap(planner, `${tiles.origin}/tiles/{z}/{x}/{y}.png`);
  await expect(page.getByText("© Our own tiles")).toBeInViewport();
  await expectTileUnderSite(planner);
  await planner.button("Zoom out").click();
  await planner.button("Zoom out").click();
  await expectTileUnderSite(planner);
  await planner.expectAccessible();
  expect(new Set(tiles.requests.map(({ headers }) => headers.referer))).toEqual(new Set([`${new URL(site.url).origin}/`]));
  expect(hosts).toEqual(new Set([new URL(site.url).origin, tiles.origin]));

  // A drawing that is no map is made one first.
  const jumbled = { ...JSON.parse(readFileSync(SITES, "utf8")), name: "Jumbled" };
  Object.assign(jumbled.nodes[1], { x: 2, y: 1 });
  delete jumbled.nodes[4].lat;
  delete jumbled.nodes[4].lon;
  await planner.open(jumbled);
  await expect(page.locator(".tiles, .scale-bar")).toHaveCount(0);
  await showBaseMap(planner, `${tiles.origin}/tiles/{z}/{x}/{y}.png`);
  await expectTileUnderSite(planner);

  await showBaseMap(planner, `${tiles.origin}/nothing/{z}/{x}/{y}.png`);
  await expect(page.getByText("did not send some tiles")).toBeVisible();
});

test("the page's report and exports are the command's, and the report prints on A4", async ({ planner, page, context }) => {
  await planner.open(SITES);
  await expect(planner.status).toContainText("optimal");
  const input = JSON.stringify(await planner.plan());
  const xhaul = (...args) => execFileSync(XHAUL, args, { input, encoding: "utf8" });
  expect(await downloaded(planner, "Placement (CSV)")).toBe(xhaul("export", SITES, "--format", "placement", "--plan", "-"));
  expect(await downloaded(planner, "Plan (GeoJSON)")).toBe(xhaul("export", SITES, "--format", "plan-geojson", "--plan", "-"));

  await planner.menu("File", "Printable report");
  await expect(page.frameLocator("iframe").getByRole("heading", { level: 1 })).toHaveText("Two sites <b>");
  await page.evaluate(() => (frames[0].print = () => (window.printed = true)));
  await planner.button("Print or save as PDF").click();
  await page.waitForFunction(() => window.printed);
  const report = await planner.download(() => planner.button("Download as HTML").click());
  expect(report).toBe(xhaul("report", SITES, "-", "--time-limit", "600", "--date", report.match(/\d{4}-\d\d-\d\d/)[0]));

  const paper = await context.newPage();
  await paper.setContent(report);
  await new Planner(paper).expectAccessible();
  expect((await paper.pdf({ preferCSSPageSize: true })).toString("latin1")).toMatch(/MediaBox \[0 0 59[45][\d.]* 84[12]/);
});
