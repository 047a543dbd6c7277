// Editing by fields: the inspector, the settings, the tables and the list of faults.

import { capacityOf, field, scenarioOf, type } from "./documents.js";
import { casePath, expect, oneSite, test } from "./planner.js";

async function expectLatency(planner, microseconds) {
  await expect(planner.status).toHaveText("1 pool, optimal");
  expect((await planner.plan()).latency_us).toBeCloseTo(microseconds, 5);
}

test("a length typed with a decimal comma is planned with, and undone in one step", async ({ planner }) => {
  await planner.open(oneSite());
  await planner.click("r1");
  await type(planner, "Length (km)", "1,4");
  // One more kilometre, at 5 µs, for the fronthaul up and down.
  await expectLatency(planner, 193.24824 + 10);
  await planner.expectAccessible();
  await planner.button("Undo").click();
  await expect(field(planner, "Length (km)")).toHaveValue("0.4");
  await expect(planner.button("Undo")).toBeDisabled();
});

test("a refused value stays in its field with the reason, and changes nothing", async ({ planner, page }) => {
  await planner.open(oneSite());
  await planner.click("p1");
  // JavaScript, which reads the page's numbers, would take `0x10` as 16.
  for (const text of ["lots", "0x10", "1e"]) {
    await type(planner, "Capacity (PU)", text);
    await expect(planner.card).toContainText("Enter a number");
    await page.keyboard.press("Escape");
    await expect(field(planner, "Capacity (PU)")).toHaveValue("12");
  }
  await planner.card.getByText("Id, position").click();
  await type(planner, "Id", "s1");
  await expect(planner.card).toContainText("Another node is called s1 already.");
  expect(await scenarioOf(planner)).toEqual(oneSite());
});

test("what is typed goes to its own node when another is clicked before Enter", async ({ planner, page }) => {
  await planner.open(oneSite());
  await planner.click("p1");
  await field(planner, "Capacity (PU)").click();
  await page.keyboard.press("End");
  await page.keyboard.type("0");
  await planner.click("r1");
  expect(await capacityOf(planner, "p1")).toBe(120);
});

test("several nodes are edited together, and show where they differ", async ({ planner, page }) => {
  await planner.open(casePath("small/uneven-pools"));
  await planner.map.focus();
  await page.keyboard.press("ControlOrMeta+a");
  await expect(field(planner, "Capacity (PU)")).toHaveAttribute("placeholder", "mixed");
  await type(planner, "Capacity (PU)", "77");
  await type(planner, "Cluster", "all");
  for (const { kind, capacity, cluster } of (await scenarioOf(planner)).nodes) {
    expect([capacity, cluster]).toEqual([kind === "pool" ? 77 : undefined, kind === "ru" ? "all" : undefined]);
  }
});

test("profiles, physics and pins are edited, and an emptied field is the paper's again", async ({ planner, page }) => {
  await planner.open(oneSite());
  await planner.menu("Edit", "Profiles and physics");
  await planner.button("New profile").click();
  await type(planner, "Name", "small");
  await type(planner, "DU load per demand (PU)", "2,5");
  const burst = page.getByRole("group", { name: "Midhaul" }).getByLabel("Uplink burst (frames)");
  await burst.fill("2.5");
  await burst.press("Enter");
  await expect(page.getByText("Enter a whole number from 1.")).toBeVisible();
  await burst.fill("3");
  await planner.expectAccessible();
  await planner.button("Physics").click();
  await type(planner, "Delay in each switch (µs)", "6");
  // Each of the four flows leaves the switch once.
  await expectLatency(planner, 193.24824 + 4);
  await type(planner, "Delay in each switch (µs)", "");
  await planner.click("r1");
  await planner.card.locator("[name=profile]").selectOption("small");
  await planner.card.locator("[name=pin]").selectOption("p1");
  const { physics, profiles, pins, nodes } = await scenarioOf(planner);
  expect({ physics, profiles, pins, profile: nodes[2].profile }).toEqual({
    profiles: { small: { du_load: 2.5, midhaul: { up: { frames: 3 } } } },
    pins: { s1: "p1" },
    profile: "small",
  });
});

test("a table's edit goes to every ticked row and to no other", async ({ planner, page }) => {
  await planner.open(casePath("paper/ring10-40ru-c2"));
  const before = await scenarioOf(planner);
  await planner.menu("Edit", "Nodes and links");
  await page.getByRole("group", { name: "Table", exact: true }).getByRole("button", { name: "Links" }).click();
  await field(planner, "Filter").fill("trunk");
  await field(planner, "Tick all rows").click();
  await type(planner, "Rate of s1 – s2", "250");
  await page.keyboard.press("ArrowDown");
  await expect(field(planner, "Rate of s2 – s3")).toBeFocused();
  await planner.expectAccessible();
  const links = before.links.map((link) => (link.gbps === 100 ? { ...link, gbps: 250 } : link));
  expect((await scenarioOf(planner)).links).toEqual(links);
});

test("each fault of a half-drawn network is a click away from its field", async ({ planner, page }) => {
  const draft = { ...oneSite(), profiles: { default: { midhaul: { limit_us: 0 } } } };
  draft.links[2].km = -10;
  draft.links[0].b = "s9";
  await planner.open(draft);
  const faults = page.getByRole("list", { name: "Faults" }).getByRole("button");
  await expect(faults).toHaveCount(3);
  await planner.expectAccessible();
  for (const [words, name, value] of [["s9", "b", "s1"], ["km", "km", "10"], ["limit_us", "midhaul.limit_us", "900"]]) {
    await faults.filter({ hasText: words }).click();
    await expect(page.locator(`[name="${name}"][aria-invalid=true]`)).toBeFocused();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.type(`${value}\n`);
  }
  await expectLatency(planner, 193.24824);
});
