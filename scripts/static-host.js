// A plain static host for dist/. Unless told otherwise it serves from a sub-path, as shared hosts do.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const DIST = fileURLToPath(new URL("../dist", import.meta.url));

/** @type {Record<string, string>} */
const MEDIA_TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
};

/**
 * Serves `folder` on the port that PORT names, or else on a free one.
 * @param {string} folder
 * @param {number} port
 * @param {string} base
 * @param {Map<string, Buffer>} [zipped] What to send in place of a file, by its path.
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export async function host(folder = DIST, port = Number(process.env.PORT ?? 0), base = "/some/folder/", zipped = undefined) {
  const server = createServer((request, response) => {
    const path = new URL(request.url ?? "/", "http://localhost").pathname;
    const file = join(folder, path.slice(base.length) || "index.html");
    (path.startsWith(base) ? readFile(file) : Promise.reject(new Error("outside the site"))).then(
      (body) => {
        if (zipped?.has(file)) response.setHeader("content-encoding", "gzip");
        response.writeHead(200, { "content-type": MEDIA_TYPES[extname(file)] ?? "text/plain" }).end(zipped?.get(file) ?? body);
      },
      () => response.writeHead(404).end(),
    );
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${address.port}${base}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
