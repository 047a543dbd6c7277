// Serves dist/ to this machine alone, until it is interrupted.

import { DIST, host } from "./static-host.js";

const port = Number(process.env.PORT ?? 8080);
try {
  const site = await host(DIST, port, "/");
  console.log(`Xhaul Planner is at ${site.url}`);
} catch (error) {
  console.error(`Port ${port} cannot be used (${String(error)}). Set PORT to another.`);
  process.exitCode = 1;
}
