// Keeps the page working offline. `scripts/service-worker.js` puts `RELEASE` in front of this file at each build.
//
// A page asks for its code and its worker by names that only its own release uses. So the page
// itself can come from the network whenever there is one, and a tab left open on an older release
// still finds its own worker in that release's cache.

/* global RELEASE */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

// Several copies of the page may share one host, and so one set of caches.
const PREFIX = `xhaul ${worker.registration.scope} `;
const CACHE = PREFIX + RELEASE.id;
const RELEASES_KEPT = 3;
/** How long a slow network may hold up a page that is in the cache. */
const PATIENCE_MS = 3000;

/** @param {string} file */
const address = (file) => new URL(file, worker.registration.scope).href;

/** Stores the whole release or none of it: a host may be halfway through publishing another. */
async function store() {
  const files = await Promise.all(
    RELEASE.files.map(async ({ url, integrity }) => {
      const response = await fetch(url, { integrity, cache: "no-cache" });
      // Hosts add to pages, so the page is known by the script that it names and not by a digest.
      const isOurs = url !== "./" || (await response.clone().text()).includes(RELEASE.script);
      if (!response.ok || !isOurs) throw new Error(`${url} is not of this release`);
      return { url, response };
    }),
  );
  const cache = await caches.open(CACHE);
  await Promise.all(files.map(({ url, response }) => cache.put(url, response)));
  await worker.skipWaiting();
}

async function takeOver() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.slice(0, 1 - RELEASES_KEPT).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * @param {Request} request
 * @param {string} url What the cache calls it.
 */
async function networkFirst(request, url) {
  const stored = await caches.match(url, { cacheName: CACHE, ignoreVary: true });
  if (!stored) return fetch(request);
  /** @type {Promise<Response>} */
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, stored));
  const fresh = fetch(request, { cache: "no-cache" }).then(
    (response) => (response.status >= 400 ? stored : response),
    () => stored,
  );
  return Promise.race([fresh, late]);
}

/** @param {Request} request */
async function answer(request) {
  const { origin, pathname, search } = new URL(request.url);
  if ([address("./"), address("index.html")].includes(origin + pathname)) return networkFirst(request, "./");
  if (RELEASE.files.some((file) => file.reused && address(file.url) === origin + pathname + search)) {
    return networkFirst(request, request.url);
  }
  return (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(store()));
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
worker.addEventListener("fetch", (event) => {
  // A base map's tiles are left to the browser, whose cache keeps to their provider's rules.
  if (event.request.method === "GET" && event.request.url.startsWith(worker.registration.scope)) event.respondWith(answer(event.request));
});
