// Keeps the whole site, so that it works offline. A new build is fetched during one visit, and
// used from the next. A page needs no file once it has loaded, so the old build can go at once.

declare const self: ServiceWorkerGlobalScope;
declare const FILES: string[];
declare const BUILD: string;

// Several playgrounds may share a host.
const prefix = `boglc ${self.registration.scope} `;
const cacheName = prefix + BUILD;

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => event.respondWith(respond(event.request)));

async function install(): Promise<void> {
  const cache = await caches.open(cacheName);
  for (const file of FILES) {
    const response = await fetch(file, { cache: "no-cache" });
    if (!response.ok) throw new Error(`cannot fetch ${file}`);
    // A copy, because some hosts redirect `index.html`, and such a response cannot open a page.
    await cache.put(file, new Response(response.body, response));
  }
  await self.skipWaiting();
}

async function activate(): Promise<void> {
  for (const name of await caches.keys()) {
    if (name.startsWith(prefix) && name !== cacheName) await caches.delete(name);
  }
  await self.clients.claim();
}

async function respond(request: Request): Promise<Response> {
  const { origin, pathname } = new URL(request.url);
  const file = origin + pathname.replace(/\/$/, "/index.html");
  return (await caches.match(file, { cacheName, ignoreVary: true })) ?? fetch(request);
}

export {};
