// Editing on the map, by mouse, keyboard and touch.

import { expect, oneSite, test } from "./planner.js";

const threeSwitches = () => ({
  version: 1,
  name: "Three switches",
  nodes: [
    { id: "a", kind: "switch", x: 0, y: 0 },
    { id: "b", kind: "switch", x: 2, y: 0 },
    { id: "c", kind: "switch", x: 2, y: 2 },
  ],
  links: [{ a: "a", b: "b", km: 1, gbps: 100 }],
});

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const gap = async (planner, a, b) => distance(await planner.at(a), await planner.at(b));

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

test("a network is drawn from empty to a plan, undone to nothing, and redone", async ({ planner, page }) => {
  await planner.menu("File", "New network");
  await expect(planner.status).toHaveText("Nothing to plan yet");
  for (const [across, down] of [[0.45, 0.35], [0.8, 0.35], [0.62, 0.7]]) await planner.click(await planner.spot(across, down));
  await planner.drag("s1", "s2");
  await planner.button("Link").click();
  await planner.click("s2");
  await planner.click("s3");
  await planner.button("Select").click();
  await planner.drag("s3", "s1");
  await expect(planner.links).toHaveCount(3);
  await expect(planner.status).toHaveText(/^Not ready to plan/);

  await planner.click("s1");
  await planner.button("Add RUs here").click();
  await planner.button("Add a pool here").click();
  await planner.button("DC").click();
  await planner.click("s3");
  await expect(planner.status).toHaveText("1 pool, optimal");
  await expect(planner.nodes).toHaveCount(3 + 4 + 1 + 1);
  const drawn = await planner.plan();

  await press(page, ...Array(9).fill("ControlOrMeta+z"));
  await expect(planner.nodes).toHaveCount(0);
  await expect(planner.button("Undo")).toBeDisabled();
  await press(page, ...Array(9).fill("ControlOrMeta+Shift+z"));
  await expect(planner.button("Redo")).toBeDisabled();
  await expect(planner.status).toHaveText("1 pool, optimal");
  expect((await planner.plan()).objective).toBe(drawn.objective);
});

test("a network is drawn to a plan with the keyboard alone", async ({ planner, page }) => {
  await planner.button("File").focus();
  await press(page, "ArrowDown");
  await expect(page.getByRole("menuitem", { name: "New network" })).toBeFocused();
  await press(page, "Enter", "s", "Enter", "Enter", "r", "Enter", "Enter", "p", "Enter", "d", "Enter");
  await expect(planner.status).toHaveText("1 pool, optimal");
  await expect(planner.nodes).toHaveCount(2 + 2 + 1 + 1);

  await press(page, "Shift+N");
  await expect(planner.card).toContainText("Switch s1");
  await press(page, "l", "Enter");
  await expect(page.getByRole("combobox", { name: "Node id" })).toBeFocused();
  await page.keyboard.type("dc");
  await expect(page.getByRole("listbox").getByRole("option")).toHaveCount(1);
  await press(page, "Enter");
  await expect(planner.links).toHaveCount(6);
  await press(page, "Delete");
  await expect(planner.links).toHaveCount(5);
});

test("one drag is one step, takes a switch's RUs and pool along, and leaves the plan as it is", async ({ planner, page }) => {
  await planner.open(oneSite());
  await expect(planner.status).toHaveText("1 pool, optimal");
  const [before, plan] = [await planner.at("r1"), await planner.plan()];
  const from = await planner.at("s1");
  await planner.drag(from, { x: from.x + 150, y: from.y + 90 });
  await expect.poll(() => gap(planner, "r1", { x: before.x + 150, y: before.y + 90 })).toBeLessThan(3);
  expect(await planner.plan()).toEqual(plan);
  await press(page, "ControlOrMeta+z");
  await expect.poll(() => gap(planner, "r1", before)).toBeLessThan(1);
  await expect(planner.button("Undo")).toBeDisabled();
});

test("Escape abandons a drag, and arrows move the selection", async ({ planner, page }) => {
  await planner.open(threeSwitches());
  const from = await planner.at("c");
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(from.x + 80, from.y, { steps: 3 });
  await press(page, "Escape");
  await page.mouse.up();
  await expect(planner.button("Undo")).toBeDisabled();
  await planner.click("c");
  const apart = await gap(planner, "b", "c");
  await press(page, "Shift+ArrowUp");
  await expect.poll(() => gap(planner, "b", "c")).toBeCloseTo(apart / 2, 0);
});

test("a switch dragged over another offers a link, and dropped on it makes one and stays put", async ({ planner, page }) => {
  await planner.open(threeSwitches());
  const [from, onto] = [await planner.at("c"), await planner.at("b")];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(onto.x, onto.y, { steps: 3 });
  await expect(page.locator(".new-link")).toHaveCount(1);
  await page.mouse.move(onto.x + 80, onto.y);
  await expect(page.locator(".new-link")).toHaveCount(0);
  await page.mouse.move(onto.x, onto.y);
  await page.mouse.up();
  await expect(planner.links).toHaveCount(2);
  expect(await gap(planner, "b", "c")).toBeCloseTo(distance(from, onto), 0);
});

test("the cursor says what a press would do, without restyling the picture", async ({ planner, page }) => {
  await planner.open(threeSwitches());
  const { x, y } = await planner.at("c");
  const cursors = () =>
    page.evaluate(
      (at) => [document.elementFromPoint(...at), document.querySelector("#map-picture")].map((it) => getComputedStyle(it).cursor),
      [x, y],
    );
  await page.mouse.move(x - 80, y);
  await expect.poll(cursors).toEqual(["grab", "auto"]);
  await page.mouse.move(x, y);
  await expect.poll(cursors).toEqual(["pointer", "auto"]);
  await page.mouse.down();
  await page.mouse.move(x - 80, y, { steps: 3 });
  await expect.poll(cursors).toEqual(["grabbing", "auto"]);
});

test("the search ignores case in any script", async ({ planner, page }) => {
  await planner.open({ ...threeSwitches(), nodes: [...threeSwitches().nodes, { id: "ŁÓDŹ", kind: "switch", x: 0, y: 2 }] });
  await planner.menu("Edit", "Find a node");
  await page.keyboard.type("łódź");
  await press(page, "Enter");
  await expect(planner.card).toContainText("Switch ŁÓDŹ");
});

test("a selected node's handle links it, to a node or to a new switch", async ({ planner, page }) => {
  await planner.open(threeSwitches());
  const handle = async () => {
    const box = await page.locator(".link-handle").boundingBox();
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  };
  await planner.click("c");
  await planner.drag(await handle(), "b");
  await expect(planner.links).toHaveCount(2);
  await expect(planner.card).toContainText("Switch b");
  await planner.drag(await handle(), await planner.spot(0.85, 0.5));
  await expect(planner.nodes).toHaveCount(4);
  await expect(planner.links).toHaveCount(3);
});

test("several nodes are selected by box or Shift, then copied, duplicated and deleted together", async ({ planner, page }) => {
  await planner.open(threeSwitches());
  const [a, b] = [await planner.at("a"), await planner.at("b")];
  await page.keyboard.down("Shift");
  await planner.drag({ x: b.x + 40, y: b.y + 40 }, { x: a.x - 40, y: a.y - 40 });
  await expect(planner.card).toContainText("2 nodes");
  await planner.click("c");
  await expect(planner.card).toContainText("3 nodes");
  await planner.click("c");
  await page.keyboard.up("Shift");
  await expect(planner.card).toContainText("2 nodes");

  await press(page, "ControlOrMeta+c", "ControlOrMeta+v");
  await expect(planner.nodes).toHaveCount(5);
  await press(page, "ControlOrMeta+d");
  await expect(planner.nodes).toHaveCount(7);
  await expect(planner.links).toHaveCount(3);
  await press(page, "ControlOrMeta+x");
  await expect(planner.nodes).toHaveCount(5);
  await press(page, "ControlOrMeta+a", "Delete");
  await expect(planner.nodes).toHaveCount(0);
});

test("a node named like markup stays text on the map, in the tables and in the search", async ({ planner, page }) => {
  const name = "<img src=x onerror=alert(1)>";
  await planner.open(oneSite());
  await planner.click("p1", { clickCount: 2 });
  await expect(page.getByLabel("New id")).toBeFocused();
  await page.keyboard.type(name);
  await press(page, "Enter");
  await expect(page.getByRole("grid", { name: "Pools" })).toContainText(name);
  await expect(planner.card).toContainText(name);
  await expect(planner.node(name)).toBeAttached();
  await press(page, "/");
  await expect(page.getByRole("dialog")).toContainText(name);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
});

test("a name that is taken is refused with the reason", async ({ planner, page }) => {
  await planner.open(threeSwitches());
  await planner.click("c");
  await press(page, "F2");
  await page.getByLabel("New id").fill("a");
  await press(page, "Enter");
  await expect(page.getByRole("alert")).toContainText(/\ba\b/);
  await expect(planner.node("c")).toBeAttached();
});

test("the faults of a half-drawn network are marked on the map", async ({ planner, page }) => {
  const scenario = oneSite();
  scenario.nodes[1].capacity = -1;
  scenario.links[0].km = -2;
  await planner.open(scenario);
  await expect(planner.status).toHaveText("Not ready to plan: 2 faults");
  await expect(page.locator(".fault-badge")).toHaveCount(2);
  await expect(page.locator('.halo[data-marks="p1"]')).toBeAttached();
});

test("the map pans, zooms about the pointer, folds clusters from afar, finds a node and fits", async ({ planner, page }) => {
  const [home, apart] = [await planner.at("s1"), await gap(planner, "s1", "s6")];
  const middle = await planner.spot(0.5, 0.5);
  await planner.drag(middle, { x: middle.x - 60, y: middle.y + 30 });
  const panned = { x: home.x - 60, y: home.y + 30 };
  await expect.poll(() => gap(planner, "s1", panned)).toBeLessThan(2);

  await page.mouse.move(panned.x, panned.y);
  for (let turn = 0; turn < 4; turn++) await page.mouse.wheel(0, 120);
  await expect.poll(() => gap(planner, "s1", "s6")).toBeLessThan(apart / 2);
  expect(await gap(planner, "s1", panned)).toBeLessThan(3);
  const counts = await page.locator("#map-picture .fold text").allTextContents();
  const alone = await page.locator("#map-picture .ru:not(.fold)").count();
  expect(counts.length).toBeGreaterThan(0);
  expect(counts.reduce((sum, count) => sum + Number(count), alone)).toBe(40);

  await press(page, "/");
  await page.getByRole("combobox", { name: "Node id" }).fill("r17");
  await expect(page.getByRole("listbox").getByRole("option")).toHaveCount(1);
  await press(page, "Enter");
  await expect(planner.card).toContainText("r17");
  await expect(page.locator("#map-picture .fold")).toHaveCount(0);
  await press(page, "f");
  await expect.poll(() => gap(planner, "s1", home)).toBeLessThan(2);
});

test("tidying the layout parts nodes that lie on each other, and ? lists the keys", async ({ planner, page }) => {
  const scenario = threeSwitches();
  scenario.nodes.forEach((node) => Object.assign(node, { x: 0, y: 0 }));
  await planner.open(scenario);
  await planner.menu("Edit", "Tidy the layout");
  await expect.poll(() => gap(planner, "a", "b")).toBeGreaterThan(60);
  await press(page, "?");
  await expect(page.getByRole("dialog")).toContainText("Undo, redo");
  await press(page, "Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("fingers draw a network to a plan, and pinch the map", async ({ planner, page, context }) => {
    const session = await context.newCDPSession(page);
    const touch = async (...frames) => {
      for (const [index, touchPoints] of frames.entries()) {
        await session.send("Input.dispatchTouchEvent", { type: index ? "touchMove" : "touchStart", touchPoints });
      }
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    const tap = async (place) => touch([await planner.at(place)]);

    await planner.menu("File", "New network");
    await expect(planner.nodes).toHaveCount(0);
    await tap(await planner.spot(0.3, 0.5));
    await tap(await planner.spot(0.7, 0.5));
    await touch([await planner.at("s1")], [await planner.spot(0.5, 0.5)], [await planner.at("s2")]);
    await expect(planner.links).toHaveCount(1);
    await planner.button("Select").tap();
    await tap("s2");
    for (const name of ["Add RUs here", "Add a pool here", "Add the DC here"]) await planner.button(name).tap();
    await expect(planner.status).toHaveText("1 pool, optimal");
    await expect(planner.status).toBeInViewport();

    const [apart, { x, y }] = [await gap(planner, "s1", "s2"), await planner.spot(0.5, 0.3)];
    const fingers = (spread) => [{ x: x - spread, y, id: 1 }, { x: x + spread, y, id: 2 }];
    await touch(fingers(40), fingers(50), fingers(60));
    await expect.poll(async () => (await gap(planner, "s1", "s2")) / apart).toBeCloseTo(1.5, 1);
  });
});

test("from close by a large network is drawn only near sight, and a pan brings in the rest", async ({ planner, page }) => {
  await planner.openExample("City");
  await expect(page.locator("#map-picture .fold.used").first()).toBeAttached();
  await planner.button("Stop").click();
  const named = (id) => page.locator("#map-picture text").getByText(id, { exact: true });
  await planner.menu("Edit", "Find a node");
  await page.keyboard.type("s101");
  await page.keyboard.press("Enter");
  await expect(named("s101")).toBeInViewport();
  // Its row runs east, with about 150 pixels between switches.
  await expect(named("s109")).toHaveCount(0);
  for (let pull = 0; pull < 2; pull++) {
    const [from, to] = [await planner.spot(0.85, 0.5), await planner.spot(0.15, 0.5)];
    await page.mouse.move(from.x, from.y);
    await page.mouse.down({ button: "middle" });
    await page.mouse.move(to.x, to.y, { steps: 4 });
    await page.mouse.up({ button: "middle" });
  }
  await expect(named("s109")).toBeInViewport();
  await expect(named("s101")).toHaveCount(0);
});

test("a pool's label uses the room beside a narrow network, and leaves its trunks clear", async ({ planner, page }) => {
  const sheet = "From,To,Length (km),Rate\nHarbour,Market,2.1,100G\nMarket,Station,1.8,100G\nStation,Hill,9.5,100G\nHill,Harbour,10.2,100G\n";
  await page.setViewportSize({ width: 1400, height: 860 });
  await planner.pick({ name: "fibre.csv", mimeType: "text/csv", buffer: Buffer.from(sheet) });
  await page.getByLabel("Make it plannable").check();
  await page.getByLabel("RUs", { exact: true }).fill("12");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toContainText("12 RUs");
  await planner.button("Import and plan").click();
  await expect(planner.status).toContainText("3 pools, optimal");
  const label = await planner.boxOf(page.locator("#map-picture .label").filter({ hasText: "pool-Hill" }));
  expect(label.x + label.width).toBeLessThan((await planner.at("Hill")).x);
  expect(label.x).toBeGreaterThan(0);
});
