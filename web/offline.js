// Keeps the site for use without a network. build.py fills in the first two values.
const version = "VERSION";
const files = ["FILES"];

// A network that takes longer to name its version is taken to be down.
const PATIENCE_MS = 3000;

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const prefix = `permgf ${scope.registration.scope} `;
const cacheName = prefix + version;

async function keepFiles() {
  const cache = await caches.open(cacheName);
  await cache.addAll(["./", ...files].map((name) => new Request(name, { cache: "no-cache" })));
  await scope.skipWaiting();
}

async function dropOldVersions() {
  for (const name of await caches.keys()) {
    if (name.startsWith(prefix) && name !== cacheName) await caches.delete(name);
  }
}

/** Once the site has been built anew, no file of this copy may be mixed with the new ones. */
async function dropIfOutdated() {
  try {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const response = await fetch("version.txt", { cache: "no-store", signal });
    const current = (await response.text()).trim();
    // A login page of a public network is no version.
    if (/^[0-9a-f]{16}$/.test(current) && current !== version) await caches.delete(cacheName);
  } catch {
    // Without a network, this copy is the best there is.
  }
}

/** @param {Request} request */
async function keptOrFetched(request) {
  if (request.mode === "navigate") await dropIfOutdated();
  const kept = await caches.match(request, { cacheName, ignoreSearch: true });
  return kept ?? fetch(request, { cache: "no-cache" });
}

scope.addEventListener("install", (event) => event.waitUntil(keepFiles()));
scope.addEventListener("activate", (event) => event.waitUntil(dropOldVersions()));
scope.addEventListener("fetch", (event) => event.respondWith(keptOrFetched(event.request)));
