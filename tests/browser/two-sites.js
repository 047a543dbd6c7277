// A network whose plans can be worked out on paper.

import { oneSite } from "./planner.js";

/** The worked example, with a second site `km` away that has its own RU and pool. */
export function twoSites(km, capacity = 100) {
  const { nodes, links, ...scenario } = oneSite();
  nodes.push({ id: "s2", kind: "switch", x: 2, y: 0 }, { id: "p2", kind: "pool" }, { id: "r2", kind: "ru" });
  links.push(
    { a: "s1", b: "s2", km, gbps: 100 },
    { a: "p2", b: "s2", km: 0.4, gbps: 400 },
    { a: "r2", b: "s2", km: 0.4, gbps: 25 },
  );
  const sized = nodes.map((node) => (node.kind === "pool" ? { ...node, capacity } : node));
  return { ...scenario, name: `Two sites, ${km} km, ${capacity} PU`, nodes: sized, links };
}
