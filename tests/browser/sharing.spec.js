// Share links, and the downloads.

import { readFileSync } from "node:fs";

import { closeDialog, downloaded, field, linkOf, scenarioOf, setCapacity, type } from "./documents.js";
import { Planner, casePath, expect, oneSite, test } from "./planner.js";

const golden = (name) => readFileSync(new URL(`../golden/${name}`, import.meta.url), "utf8").trim();

async function freshProfile(browser, address) {
  const other = new Planner(await browser.newPage());
  await other.visit(address);
  return other;
}

test("Share copies a link that gives a fresh profile the same scenario and optimum", async ({ planner, page, context, browser }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await planner.open(casePath("small/mixed-profiles"));
  await planner.menu("Edit", "Tidy the layout");
  await expect(planner.status).toContainText("optimal");
  await planner.button("Share").click();
  await expect(page.getByText("Link copied.")).toBeVisible();
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();
  await planner.expectAccessible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await closeDialog(planner);

  const other = await freshProfile(browser, link);
  await expect(other.status).toContainText("optimal");
  expect(await scenarioOf(other)).toEqual(await scenarioOf(planner));
  const best = JSON.parse(readFileSync(casePath("small/expected"), "utf8"))["mixed-profiles"];
  for (const plan of [await other.plan(), await planner.plan()]) {
    expect(plan.pools).toBe(best.pools);
    expect(plan.latency_us).toBeCloseTo(best.latency_us, 2);
    expect(plan.bound).toBeCloseTo(plan.objective, 3);
  }
  await other.page.close();
});

test("an opened link is a new document, the last is a click away, and a reload keeps the edits", async ({ planner, page }) => {
  await planner.open(oneSite());
  await page.goto(`./${golden("link-v1.txt")}`);
  await expect(page).toHaveTitle(/Łódź/);
  expect(await scenarioOf(planner)).toEqual(JSON.parse(golden("link-v1.json")));
  await planner.button("Back to One site").click();
  expect(await scenarioOf(planner)).toEqual(oneSite());
  await planner.button("Back to Łódź, two sites").click();
  await setCapacity(planner, "p1", 99);
  await page.reload();
  expect((await scenarioOf(planner)).nodes[1].capacity).toBe(99);
});

test("a cut, damaged or newer link says so, and opens nothing in its place", async ({ planner, page }) => {
  const link = golden("link-v1.txt");
  const wrong = { "cut short": link.slice(0, -30), "is damaged": `${link.slice(0, -4)}AAAA`, "newer version": link.replace("#v1", "#v2") };
  for (const [words, fragment] of Object.entries(wrong)) {
    await page.goto("about:blank");
    await planner.visit(`./${fragment}`);
    await expect(page.getByRole("dialog")).toContainText(words);
    await expect(planner.nodes).toHaveCount(0);
  }
  await planner.expectAccessible();
  await planner.button("OK").click();
  await page.getByRole("button", { name: /^Back to / }).click();
  await expect(planner.node("s10")).toBeAttached();
});

test("a half-drawn network is shared as it is", async ({ planner, browser }) => {
  const draft = { ...oneSite(), nodes: oneSite().nodes.slice(0, 3) };
  await planner.open(draft);
  const other = await freshProfile(browser, await linkOf(planner));
  expect(await scenarioOf(other)).toEqual(draft);
  await other.page.close();
});

test("a link too long for chat tools says so, and offers the file", async ({ planner, page }) => {
  const large = oneSite();
  for (let at = 0; at < 400; at += 1) large.nodes.push({ id: `n${at}`, kind: "switch", x: 50 * Math.sin(at), y: at / 7 });
  await planner.open(large);
  await planner.button("Share").click();
  await expect(page.getByText("Chat tools may cut it")).toBeVisible();
  await expect(page.getByRole("img", { name: "QR code" })).toHaveCount(0);
  expect(JSON.parse(await planner.download(() => planner.button("Download the file").click()))).toEqual(large);
});

test("the tables download as CSV, and the map as SVG and PNG", async ({ planner, page }) => {
  await planner.open(oneSite());
  await expect(planner.status).toContainText("optimal");
  expect(await downloaded(planner, "Flows (CSV)")).toContain("r1,fronthaul,down,p1,r1,40.4568,100");
  expect(await downloaded(planner, "Links (CSV)")).toContain("dc,s1,10,400");
  const svg = await downloaded(planner, "Map (SVG)");
  expect(svg.match(/data-node=/g)).toHaveLength(4);
  expect(svg).not.toMatch(/var\(|class=|color\(|calc\(/);

  await planner.menu("File", "Download…");
  await planner.expectAccessible();
  const saving = page.waitForEvent("download");
  await planner.button("Map (PNG)").click();
  const png = readFileSync(await (await saving).path());
  const poolPixels = await page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas.drawImage(image, 0, 0);
    const pixels = new Uint32Array(canvas.getImageData(0, 0, image.width, 0.8 * image.height).data.buffer);
    // The first pool's colour, #0072b2.
    return pixels.filter((pixel) => pixel === 0xffb27200).length;
  }, [...png]);
  expect(poolPixels).toBeGreaterThan(500);
});

test("markup in names stays text in fields, links, saves and downloads", async ({ planner, page }) => {
  const name = "<img src=x onerror=alert(1)>";
  const alerts = [];
  page.on("dialog", (dialog) => alerts.push(dialog.message()));
  await planner.open({ ...oneSite(), name });
  await planner.click("p1");
  await planner.card.getByText("Id, position").click();
  await type(planner, "Id", name);
  await planner.click("r1");
  await planner.card.getByText("Id, position").click();
  await type(planner, "Id", "=1+1");
  const link = await linkOf(planner);
  await page.goto("about:blank");
  await planner.visit(link);
  await expect(planner.status).toContainText("optimal");
  await planner.menu("Edit", "Nodes and links");
  await expect(field(planner, `Id of ${name}`)).toHaveValue(name);
  expect(await downloaded(planner, "Flows (CSV)")).not.toMatch(/(^|,)"?=1/m);
  const parse = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("img, parsererror").length;
  expect(await page.evaluate(parse, await downloaded(planner, "Map (SVG)"))).toBe(0);
  await planner.menu("File", "Saved networks");
  await expect(page.getByRole("dialog")).toContainText(name);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
  expect(alerts).toEqual([]);
});
