import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { extname } from "node:path";
import { type Route, send } from "../conn.ts";

const TYPES = { ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
const folder = new URL("../assets/", import.meta.url);

export function asset(name: string, file: string | URL): Route {
  return ["GET", `/assets/${name}`, () => send(TYPES[extname(name)], readFileSync(file))];
}

export const assetRoutes = [
  ...readdirSync(folder).map((name) => asset(name, new URL(name, folder))),
  asset("phoenix_html.js", createRequire(import.meta.url).resolve("phoenix_html")),
];
