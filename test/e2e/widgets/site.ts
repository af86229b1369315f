import { extname } from "node:path";
import { PAGES, widgetAssets } from "../../../conformance/widgets/pages.ts";
import { servePages } from "../../support/pages.ts";

const TYPES = { ".css": "text/css", ".js": "text/javascript", ".html": "text/html" };

const file = (type: string, content: string) => (_, response) =>
  void response.setHeader("content-type", `${type}; charset=utf-8`).end(content);

export function serveWidgets() {
  const assets = widgetAssets().map(([name, content]) => [
    `/assets/${name}`,
    file(TYPES[extname(name)], content),
  ]);
  const pages = Object.entries(PAGES).map(([name, { fields, tags, script }]) => [
    `/${name}`,
    `<!doctype html><html><head><title>Widgets</title></head><body>
    <form method="post" action="/saved"><button id="save">Save</button>${fields}</form>
    ${tags}<script>${script}</script></body></html>`,
  ]);
  return servePages({
    ...Object.fromEntries([...assets, ...pages]),
    "/saved": "<!doctype html><h1>Saved</h1>",
    "/download": file("text/csv", "a,b"),
  });
}
