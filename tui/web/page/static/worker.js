// Lets the page open without a signal, with the last sheet that it showed.

const LINK = location.pathname.replace(/\/worker\.js$/, "");
const FILES = ["page.css", "page.js", "morph.js", "outbox.js"].map((name) => `${LINK}/static/${name}`);

async function install() {
  // The customers of earlier days do not stay on the phone.
  const isOld = (name) => name.startsWith("routedesk ") && name !== `routedesk ${LINK}`;
  await Promise.all((await caches.keys()).filter(isOld).map((name) => caches.delete(name)));
  await (await caches.open(`routedesk ${LINK}`)).addAll([LINK, ...FILES]);
}

async function kept(path) {
  const stored = await caches.match(path);
  const sheet = path === LINK && (await caches.match(`${LINK}/sheet`));
  if (!stored || !sheet) return stored ?? Response.error();
  const latest = await sheet.text();
  const page = (await stored.text()).replace(/<main[^]*<\/main>/, () => latest);
  const headers = new Headers(stored.headers);
  headers.delete("Content-Length");
  return new Response(page, { headers });
}

self.addEventListener("install", (event) => event.waitUntil(install()));

self.addEventListener("fetch", (event) => {
  const path = new URL(event.request.url).pathname;
  if (event.request.method === "GET" && [LINK, ...FILES].includes(path)) {
    event.respondWith(fetch(event.request).catch(() => kept(path)));
  }
});
