import { expect, test } from "./planner.js";

/** One RU and one pool on each of s1 and s2. The way round by s3 is too long for fronthaul. */
const triangle = {
  version: 1,
  name: "Triangle",
  nodes: [
    { id: "s1", kind: "switch", x: 0, y: 0 },
    { id: "s2", kind: "switch", x: 2, y: 0 },
    { id: "s3", kind: "switch", x: 1, y: 2 },
    ...["p1", "p2"].map((id) => ({ id, kind: "pool", capacity: 24 })),
    ...["r1", "r2"].map((id) => ({ id, kind: "ru" })),
    { id: "dc", kind: "dc" },
  ],
  links: [
    ["s1", "s2", 1],
    ["s2", "s3", 10],
    ["s3", "s1", 9],
    ["dc", "s3", 10],
    ["p1", "s1", 0.4],
    ["p2", "s2", 0.4],
    ["r1", "s1", 0.4],
    ["r2", "s2", 0.4],
  ].map(([a, b, km]) => ({ a, b, km, gbps: 100 })),
};

const panel = (page) => page.getByRole("region", { name: "Failures" });

test.beforeEach(async ({ planner, page }) => {
  await planner.open(triangle);
  await expect(planner.status).toHaveText("1 pool, optimal");
  await planner.menu("Analyse", "Failures");
  await expect(panel(page)).toContainText("All 4 new plans done");
});

test("every element gets a row and a colour", async ({ planner, page }) => {
  await expect(panel(page)).toContainText("3 leave the plan whole, 2 need moves, 1 needs more pools, 6 lose RUs");
  await expect(page.locator(".map .glow")).toHaveCount(6);
  await expect(page.locator(".harm-badge")).toHaveText(["+1", "−2", "−1", "−1", "−2"]);
  await planner.expectAccessible();
  await page.getByLabel("Plan again").uncheck();
  await expect(panel(page)).toContainText("3 leave the plan whole, 3 break rules, 6 lose RUs");
});

test("choosing a failure shows the network without it, what breaks and what moves", async ({ planner, page }) => {
  const chosen = page.getByRole("region", { name: "The chosen failure" });
  await page.getByRole("row", { name: "trunk s1 – s2" }).click();
  await expect(chosen).toContainText("From p1 to p2: the DUs of r2.");
  await expect(page.locator(".failed")).toHaveCount(1);
  await expect(page.locator("#map-picture .pool.used")).toHaveCount(2);
  await planner.button("Broken rules (2)").click();
  await expect(chosen).toContainText("over its limit of 100 µs");
  await expect(page.locator("#map-picture .pool.used")).toHaveCount(1);

  await planner.click("s2");
  await expect(chosen).toContainText("Without switch s2");
  await expect(chosen).toContainText("Cut off: r2.");
  await planner.button("Show all").click();
  await expect(page.locator(".failed")).toHaveCount(0);
});

test("standbys take over from a lost pool, and a duct is cut as a whole", async ({ planner, page }) => {
  const links = triangle.links.map((link) => (link.km > 5 && link.a !== "dc" ? { ...link, risks: ["river"] } : link));
  await planner.open({ ...triangle, name: "Protected", survive: ["pools"], links });
  await expect(planner.status).toContainText("2 pools");
  if (!(await panel(page).isVisible())) await planner.menu("Analyse", "Failures");
  const chosen = page.getByRole("region", { name: "The chosen failure" });
  await page.getByRole("row", { name: "duct river" }).click();
  await expect(chosen).toContainText("Cut off: r1, r2.");
  await expect(page.locator(".failed-cross")).toHaveCount(2);
  await planner.click("p1");
  await expect(chosen).toContainText("its standbys take over");
  await expect(chosen).toContainText("From p1 to their standby, p2: the DUs of r1");
});
