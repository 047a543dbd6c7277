import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { downloaded, scenarioOf } from "./documents.js";
import { expect, oneSite, test } from "./planner.js";

const sample = (name) => fileURLToPath(new URL(`../cases/import/${name}`, import.meta.url));
const table = (name, content) => ({ name, mimeType: "text/csv", buffer: Buffer.from(content) });
const preview = (page) => page.getByRole("dialog", { name: "Import a network" });

async function drop(page, name) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], name));
      return data;
    },
    [name, [...readFileSync(sample(name))]],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

test("a workbook goes from file to plan in a few clicks", async ({ planner, page }) => {
  await planner.pick(sample("ring.xlsx"));
  await expect(preview(page)).toContainText("3 switches · 3 links");
  await preview(page).getByLabel("Make it plannable").check();
  await preview(page).getByLabel("RUs", { exact: true }).fill("3");
  await page.keyboard.press("Enter");
  await expect(preview(page)).toContainText("3 switches · 3 RUs · 3 pools · 1 DC");
  await preview(page).getByText("Columns and units").click();
  await planner.expectAccessible();
  await planner.button("Import and plan").click();
  // Two of the switches are near enough to share a pool, and the third is not.
  await expect(planner.status).toContainText("2 pools, optimal");
});

test("a list of sites goes straight to a network that is labelled as a proposal", async ({ planner, page }) => {
  await drop(page, "nodes.csv");
  await expect(preview(page)).toContainText("a proposal, not a real network");
  await planner.button("Import and plan").click();
  await expect(page).toHaveTitle(/proposed network/);
  await expect(planner.status).toContainText("optimal");
  const results = page.getByRole("region", { name: "Results" });
  await expect(results).toContainText("This answer rests on assumptions");
  await planner.button("Confirm them").click();
  await expect(results).not.toContainText("assumptions");
});

test("sites from a second file become the RUs, and pools go on chosen switches", async ({ planner, page }) => {
  await drop(page, "links.csv");
  await expect(preview(page)).toContainText("3 links");
  await drop(page, "nodes.csv");
  await preview(page).getByLabel("Make it plannable").check();
  const chooser = page.waitForEvent("filechooser");
  await planner.button("From sites…").click();
  await (await chooser).setFiles(table("masts.csv", "name,lat,lon\nMast,50.11,8.54\n"));
  await preview(page).getByRole("combobox", { name: "Pools" }).selectOption("Chosen switches");
  await preview(page).getByLabel("Switches with a pool").pressSequentially("Celle");
  await expect(preview(page)).toContainText("1 RU · 1 pool · 1 DC");
  await planner.button("Import and plan").click();
  expect((await scenarioOf(planner)).links).toContainEqual({
    a: "Mast",
    b: "Celle",
    km: 1.112,
    gbps: 25,
    assumed: ["link", "km", "gbps"],
  });
});

test("pasted cells with an ambiguous number ask what it means", async ({ planner, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate(() => navigator.clipboard.writeText("From\tTo\tkm\nA\t<img src=x onerror=alert(1)>\t1,250\n"));
  await page.keyboard.press("ControlOrMeta+v");
  await expect(preview(page).getByRole("alert")).toContainText("cell C2");
  await expect(planner.button("Import")).toBeDisabled();
  await planner.button("Decimal comma").click();
  await expect(preview(page)).toContainText("2 switches");
  await expect(preview(page).locator("img")).toHaveCount(0);
  await planner.button("Import").click();
  expect((await scenarioOf(planner)).links).toMatchObject([{ a: "A", b: "<img src=x onerror=alert(1)>", km: 1.25, gbps: 100 }]);
});

test("unknown columns and units are corrected in the preview", async ({ planner, page }) => {
  // Łódź and Kraków in windows-1250.
  await planner.pick(table("trasy.csv", Buffer.from("Od;Do;Ile\n\xA3\xF3d\x9F;Krak\xF3w;1500\n", "latin1")));
  for (const [column, role] of [["Od", "One end"], ["Do", "Other end"], ["Ile", "Length"]]) {
    await preview(page).getByRole("combobox", { name: column, exact: true }).selectOption(role);
  }
  await preview(page).getByRole("combobox", { name: "Unit of lengths" }).selectOption("metres");
  await planner.button("Import").click();
  expect((await scenarioOf(planner)).links).toMatchObject([{ a: "Łódź", b: "Kraków", km: 1.5, gbps: 100 }]);
});

test("a bad file names its line and leaves the work as it was", async ({ planner, page }) => {
  await planner.open(oneSite());
  await planner.pick(table("bad.csv", "from,to,km\nA,B,3\nB,C,-1\n"));
  await expect(preview(page).getByRole("alert")).toContainText("bad.csv: line 3, cell C3");
  await planner.button("Cancel").click();
  expect(await scenarioOf(planner)).toEqual(oneSite());
});

test("a draft says that it is too wide, and can be made plannable later", async ({ planner, page }) => {
  await planner.pick(table("wide.csv", "from,to,km\nA,B,80\n"));
  await expect(preview(page)).toContainText("too wide");
  await planner.button("Import").click();
  await planner.menu("Edit", "Make it plannable");
  await planner.button("Import and plan").click();
  await expect(planner.status).toContainText("2 pools");
});

test("a downloaded GraphML file is imported as the same network", async ({ planner }) => {
  await planner.open(oneSite());
  const graph = await downloaded(planner, "GraphML");
  await planner.pick(table("again.graphml", graph));
  await planner.button("Import").click();
  expect(await scenarioOf(planner)).toMatchObject(oneSite());
});

for (const name of ["ring-shapefiles.zip", "ring.gpkg", "merged-and-hidden.xls", "merged-and-hidden.ods"]) {
  test(`${name} is read in the browser`, async ({ planner, page }) => {
    await drop(page, name);
    await expect(preview(page)).toContainText("3 switches · 3 links");
    await planner.button("Import").click();
    expect((await scenarioOf(planner)).links).toContainEqual({ a: "Aue", b: "Bühl", km: 14.25, gbps: 100 });
  });
}

test("parts are shown, and are joined by a wider tolerance or by straight links", async ({ planner, page }) => {
  // The second line stops 334 m short of the first.
  await planner.pick(table("fibre.csv", 'WKT\n"LINESTRING (8 50, 8.04 50)"\n"LINESTRING (8.02 50.003, 8.02 50.02)"\n'));
  await expect(preview(page).getByRole("img", { name: "The parts of the network" })).toBeVisible();
  await planner.expectAccessible();
  await preview(page).getByLabel("Join the parts").check();
  await expect(preview(page).locator("figcaption")).toHaveText("4 switches · 3 links");
  await preview(page).getByLabel("Join the parts").uncheck();
  await expect(preview(page).locator("figcaption")).toHaveText("4 switches · 2 links · 2 parts");
  await expect(preview(page).getByLabel("Join lines within")).toHaveValue("50");
  await preview(page).getByLabel("Join lines within").fill("400");
  await page.keyboard.press("Enter");
  await expect(preview(page).locator("figcaption")).toHaveText("4 switches · 3 links");
});

test("sites get their system, are filtered, and have as many RUs as a column counts", async ({ planner, page }) => {
  const rows = ["A,live,3,433030,433860", "B,live,2,433530,433860", "C,gone,1,433030,434860", "D,live,1,533030,433860"];
  await planner.pick(table("masts.csv", `Site,Status,Sectors,Easting,Northing\n${rows.join("\n")}`));
  const enter = async (label, text) => {
    await preview(page).getByLabel(label).fill(text);
    await page.keyboard.press("Enter");
  };
  await enter("Coordinate system", "EPSG:27700");
  await preview(page).getByText("Keep only a part").click();
  await enter("Area:", "53.8, -1.5, 10");
  await expect(preview(page).locator("figcaption")).toContainText("3 RUs");
  await planner.button("Filter by a column").click();
  await preview(page).getByRole("combobox", { name: "Column", exact: true }).selectOption("Status");
  await enter("Values", "live");
  await expect(preview(page).locator("figcaption")).toContainText("2 RUs");
  await preview(page).getByRole("combobox", { name: "RUs at a site" }).selectOption("as many as a column counts");
  await expect(preview(page).locator("figcaption")).toContainText("5 RUs");
  await planner.expectAccessible();
});

test("the preview asks what a type means, and offers a rate for slow links", async ({ planner, page }) => {
  await planner.pick(table("old.csv", "Site,Type\nA,Hub\nB,Hub\nC,Cell site\n\nFrom,To,km,Mb/s\nA,B,3,155\nB,C,1,155\n"));
  await preview(page).getByRole("combobox", { name: "“Cell site” means" }).selectOption("RU");
  await expect(preview(page).locator("figcaption")).toContainText("2 switches · 1 RU");
  await expect(preview(page)).toContainText("Expect no plan");
  await preview(page).getByLabel("Assume a rate").check();
  await preview(page).getByLabel("Make it plannable").check();
  await expect(preview(page)).toContainText("Raised 2 links to 100 Gb/s");
  await planner.button("Import and plan").click();
  await expect(planner.status).toContainText("1 pool, optimal");
});
