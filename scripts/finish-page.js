// Turns Trunk's output in dist/ into what is published.

import { writeServiceWorker } from "./service-worker.js";
import { writeSingleFile } from "./single-file.js";
import { Site } from "./site.js";
import { bundleStyles } from "./styles.js";

const site = new Site("dist", process.env.XHAUL_BUILD ?? "dev");
bundleStyles(site);
writeSingleFile(site, process.env.XHAUL_HOME ?? "");
writeServiceWorker(site);
