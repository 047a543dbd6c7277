// Steps for the tests of the single file and of frames.

import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";

export const goldenLink = () => readFileSync(new URL("../golden/link-v1.txt", import.meta.url), "utf8").trim();

/** The address of a copy of the single file, with nothing beside it. */
export function singleFileAlone(info) {
  const path = info.outputPath("private folder", "planner.html");
  mkdirSync(dirname(path));
  copyFileSync("dist/xhaul.html", path);
  return pathToFileURL(path).href;
}

export const twoSwitches = { name: "links.csv", mimeType: "text/csv", buffer: Buffer.from("from,to,km\nA,B,3\n") };
