// What every browser test starts from: dist/ on a static host, and the page as a user handles it.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";

import { host } from "../../scripts/static-host.js";

export { expect };

export const casePath = (name) => fileURLToPath(new URL(`../cases/${name}.json`, import.meta.url));

/** The worked example of docs/model.md: one pool, and 193.24824 µs. */
export const oneSite = () => ({
  version: 1,
  name: "One site",
  nodes: [
    { id: "s1", kind: "switch", x: 0, y: 0 },
    { id: "p1", kind: "pool", capacity: 12 },
    { id: "r1", kind: "ru" },
    { id: "dc", kind: "dc" },
  ],
  links: [
    { a: "r1", b: "s1", km: 0.4, gbps: 25 },
    { a: "p1", b: "s1", km: 0.4, gbps: 400 },
    { a: "dc", b: "s1", km: 10, gbps: 400 },
  ],
});

export class Planner {
  constructor(page) {
    this.page = page;
    this.status = page.locator(".status").getByRole("status");
    this.map = page.getByRole("application", { name: "Network map" });
    this.card = page.getByRole("region", { name: "Selection" });
    this.nodes = page.locator("#map-picture [data-node]");
    this.links = page.locator("#map-picture [data-link]");
  }

  async visit(address = "./") {
    await this.page.goto(address);
    await expect(this.status).toBeVisible();
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** `item` is the start of the entry's label. */
  async menu(name, item) {
    await this.page.getByRole("navigation").getByRole("button", { name, exact: true }).click();
    await this.page.getByRole("menuitem").filter({ hasText: item }).first().click();
  }

  /** Gives the file picker a path, or `{ name, mimeType, buffer }`, or several. */
  async pick(files) {
    const chooser = this.page.waitForEvent("filechooser");
    await this.menu("File", "Open a file");
    await (await chooser).setFiles(files);
  }

  /** Opens a scenario, given as an object or as the path of a file. */
  async open(scenario) {
    const value = typeof scenario === "string" ? JSON.parse(readFileSync(scenario, "utf8")) : scenario;
    await this.pick({ name: "scenario.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(value)) });
    await expect.poll(() => this.page.title()).toContain(value.name ?? "Xhaul Planner");
  }

  async openExample(title) {
    await this.menu("File", "Examples");
    await this.page.getByRole("dialog").getByRole("button").filter({ has: this.page.getByText(title, { exact: true }) }).click();
  }

  /** The text of the file that `act` downloads. */
  async download(act) {
    const download = this.page.waitForEvent("download");
    await act();
    return readFileSync(await (await download).path(), "utf8");
  }

  async plan() {
    return JSON.parse(await this.download(() => this.menu("File", "Download plan")));
  }

  node(id) {
    return this.page.locator(`#map-picture [data-node=${JSON.stringify(id)}]`);
  }

  /** Where an element has come to rest: the map follows a change of its frame's size a frame later. */
  async boxOf(locator) {
    for (let before = null; ; ) {
      await this.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
      const box = await locator.boundingBox();
      if (box && JSON.stringify(box) === JSON.stringify(before)) return box;
      before = box;
    }
  }

  /** The middle of a node, by its id, in the window. A point is given back as it is. */
  async at(place) {
    if (typeof place !== "string") return place;
    const box = await this.boxOf(this.node(place));
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  }

  /** The point at these shares of the map's width and height. */
  async spot(across, down) {
    const box = await this.boxOf(this.map);
    return { x: box.x + across * box.width, y: box.y + down * box.height };
  }

  async click(place, options) {
    const { x, y } = await this.at(place);
    await this.page.mouse.click(x, y, options);
  }

  async drag(from, to) {
    const [start, end] = [await this.at(from), await this.at(to)];
    await this.page.mouse.move(start.x, start.y);
    await this.page.mouse.down();
    await this.page.mouse.move(end.x, end.y, { steps: 4 });
    await this.page.mouse.up();
  }

  /** Fails if axe finds a serious or critical fault in the page as it stands. */
  async expectAccessible() {
    const { violations } = await new AxeBuilder({ page: this.page }).analyze();
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`))).toEqual([]);
  }
}

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const site = await host();
      await use(site);
      site.close();
    },
    { scope: "worker" },
  ],
  baseURL: ({ site }, use) => use(site.url),

  /** The page, opened. The test fails if the page throws, panics or asks anything of another host. */
  planner: async ({ page, context, site }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.text().includes("panicked") && faults.push(message.text()));
    context.on("request", (request) => {
      if (/^(http|ws)/.test(request.url()) && !request.url().startsWith(site.url)) faults.push(request.url());
    });
    const planner = new Planner(page);
    await planner.visit();
    await use(planner);
    expect(faults).toEqual([]);
  },
});
