import { servePages } from "../../support/pages.ts";

const page = (html: string) => `<!doctype html>${html}`;
const redirect = (location: string) => (_, response) =>
  void response.writeHead(303, { location }).end();
const served = (contentType: string, body: string | Buffer) => (_, response) =>
  void response.setHeader("content-type", contentType).end(body);

const BODIES = `<button onclick="send()">Send</button><script>
  async function send() {
    const post = (name, body, headers) => new Request("/api?" + name, { method: "POST", body, headers });
    const json = { "content-type": "application/json" };
    const form = new FormData();
    form.set("name", "Zoë");
    form.set("photo", new Blob(["pixels"]), "me.png");
    await Promise.all([1, 2].map((n) => fetch(post("blob", new Blob(['{"n":' + n + "}"]), json))));
    await fetch(post("clone", '{"name":"Zoë"}', json).clone());
    await fetch(post("form", form).clone());
    await fetch(post("binary", new Blob([new Uint8Array([137, 80, 0, 255])], { type: "image/png" })));
    await fetch(post("none"));
    await fetch(post("empty", ""));
    await fetch(post("no-params", new URLSearchParams()));
    await fetch(post("no-fields", new FormData()));
    await fetch(post("large", JSON.stringify({ text: "word ".repeat(250000) }), json));
    await fetch(post("huge", JSON.stringify({ text: "word ".repeat(900000) }), json));
    document.body.append(document.createElement("hr"));
  }</script><form method="post" action="/end"><button id="bare">End</button></form>`;

const WORKER = `oninstall = () => skipWaiting();
  onactivate = (event) => event.waitUntil(fetch("/end").then(() => clients.claim()));
  onmessage = async ({ source }) => source.postMessage((await fetch("/api?own", { method: "POST", body: '{"n":1}' })).ok);
  onfetch = (event) => event.respondWith(event.request.url.endsWith("/offline")
    ? new Response("<h1>Offline</h1>", { headers: { "content-type": "text/html" } })
    : fetch(event.request));`;

const WORKER_PAGE = `<script>
    const worker = navigator.serviceWorker;
    const show = (text) => document.body.insertAdjacentHTML("beforeend", "<p>" + text);
    worker.register("worker.js");
    worker.oncontrollerchange = () => show("Ready");
    worker.onmessage = () => show("Synced");
  </script>
  <button onclick="worker.controller.postMessage('')">Sync</button>
  <button onclick="fetch('/api?passed', { method: 'POST', body: '[]' }).then(() => show('Sent'))">Send</button>
  <form method="post" action="save"><input type="hidden" name="note" value="Milk"><button>Save</button></form>`;

/** Pages whose requests or responses take an unusual way. */
export function serveNetworkSite() {
  let flash = "";
  /** An `unload` listener or an open lock keeps a page out of the back-forward cache. */
  const flashPage = (script: string, cacheControl: string) => (_, response) => {
    response.setHeader("cache-control", cacheControl);
    const html = page(`<h1>List</h1><p>${flash}</p><a href="/end">Away</a><script>${script}</script>
      <form method="post" action="save"><button>Save</button></form>`);
    flash = "";
    return html;
  };
  const save = (request, response) => {
    flash = "Saved";
    redirect("./")(request, response);
  };
  const noBfcache = `onunload = () => {}; navigator.locks.request("x", () => new Promise(() => {}))`;

  return servePages({
    "/end": page("<h1>End</h1>"),
    "/api": served("application/json", "{}"),
    "/bodies": page(BODIES),

    "/bfcache/": flashPage("", "max-age=0, private, must-revalidate"),
    "/http-cache/": flashPage(noBfcache, "max-age=0, private, must-revalidate"),
    "/no-store/": flashPage(noBfcache, "no-store"),
    "/bfcache/save": save,
    "/http-cache/save": save,
    "/no-store/save": save,

    "/prefetch": page(`<a href="/end">Next</a>
      <script type="speculationrules">{"prefetch": [{"urls": ["/end", "/bodies"]}]}</script>`),

    "/worker/": page(WORKER_PAGE),
    "/worker/worker.js": served("text/javascript", WORKER),
    "/worker/save": redirect("/worker/saved"),
    "/worker/saved": page('<h1>Saved</h1><a href="offline">Offline</a>'),

    "/utf-16": served("text/html", Buffer.from('\ufeff<a href="/undeclared">Café</a>', "utf16le")),
    "/undeclared": served(
      "text/html",
      Buffer.from('<h1>Café</h1><a href="/end">End</a>', "latin1"),
    ),
  });
}
