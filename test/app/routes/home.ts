import type { Conn, Route } from "../conn.ts";
import { html } from "../html.ts";
import { header } from "../views/components.ts";
import { page } from "../views/layout.ts";

export const homeRoutes: Route[] = [
  ["GET", "/", overview],
  ["GET", "/catalog", () => ({ status: 301, headers: { location: "/products" }, body: "" })],
];

function overview(conn: Conn) {
  const { products, users } = conn.store;
  const figures = {
    "In the catalog": products.length,
    "Sold out": products.filter((product) => !product.inStock).length,
    Accounts: users.length,
  };
  const browse = html`<a href="/catalog" class="btn btn-primary">Browse the catalog</a>`;
  return page(
    conn,
    "Overview",
    html`${header("Welcome to Hearth", "The back office of a small homeware shop.", browse)}
      <dl class="columns">
        ${Object.entries(figures).map(
          ([term, figure]) => html`<div class="card stat"><dt>${term}</dt><dd>${figure}</dd></div>`,
        )}
      </dl>`,
  );
}
