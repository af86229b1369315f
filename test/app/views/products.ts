import type { Conn } from "../conn.ts";
import { html } from "../html.ts";
import type { Product } from "../store.ts";
import { deleteLink, header, icon, stockBadge } from "./components.ts";
import { page } from "./layout.ts";

interface Listing {
  products: Product[];
  query: string;
  pageNumber: number;
  pageCount: number;
}

export function productIndex(conn: Conn, listing: Listing) {
  const add = html`<a href="/products/new" class="btn btn-primary">${icon("plus")} New Product</a>`;
  return page(
    conn,
    "Products",
    html`${header("Listing Products", "Newest first.", add)}
      <section class="card flush">
        <form action="/products" method="get" id="search-form" role="search" class="toolbar">
          <label for="q" class="sr-only">Search</label>
          <input type="search" name="q" id="q" value="${listing.query}" placeholder="Search by name" class="input">
          <button id="search-button" class="btn" aria-label="Find">${icon("magnifying-glass")}</button>
        </form>
        <table class="table">
          <thead>
            <tr><th>Name</th><th>Category</th><th>Price</th><th>Status</th><th><span class="sr-only">Actions</span></th></tr>
          </thead>
          <tbody id="products">${listing.products.map((product) => row(conn, product))}</tbody>
        </table>
        ${listing.products.length === 0 && html`<p class="empty muted">No products found.</p>`}
        ${pagination(listing)}
      </section>`,
  );
}

function row(conn: Conn, product: Product) {
  const path = `/products/${product.id}`;
  return html`<tr id="products-${product.id}">
    <td><a href="${path}">${product.name}</a></td>
    <td class="capitalize muted">${product.category}</td>
    <td>${price(product)}</td>
    <td>${stockBadge(product.inStock)}</td>
    <td>
      <div class="actions">
        <a href="${path}/edit">Edit</a>
        ${deleteLink(conn, path, "Delete", { "data-confirm": "Are you sure?" })}
      </div>
    </td>
  </tr>`;
}

function pagination({ query, pageNumber, pageCount }: Listing) {
  const link = (page: number, rel: string, text: string) => {
    const search = new URLSearchParams({ ...(query && { q: query }), page: String(page) });
    return html`<a href="/products?${search}" rel="${rel}" class="btn">${text}</a>`;
  };
  return html`<nav class="toolbar" aria-label="Pagination">
    <span class="muted">Page ${pageNumber} of ${pageCount}</span>
    ${pageNumber > 1 && link(pageNumber - 1, "prev", "Previous")}
    ${pageNumber < pageCount && link(pageNumber + 1, "next", "Next")}
  </nav>`;
}

export function productPage(conn: Conn, product: Product) {
  const actions = html`<a href="/products" id="back" class="btn" aria-label="Back">${icon("arrow-left")}</a>
    <a href="/products/${product.id}/edit" class="btn btn-primary">${icon("pencil")} Edit product</a>`;
  const words = (...list: string[]) =>
    list.some(Boolean) && html`<span class="capitalize">${list.join(", ")}</span>`;
  const details = {
    Description: product.description,
    Price: price(product),
    Category: words(product.category),
    Materials: words(...product.materials),
    Shipping: words(product.shipping),
    Channels: words(...product.channels),
    Photo: product.photo,
    Status: stockBadge(product.inStock),
  };
  return page(
    conn,
    product.name,
    html`${header(product.name, undefined, actions)}
      <dl id="product" class="card list">
        ${Object.entries(details).map(
          ([term, value]) => html`<div><dt>${term}</dt><dd>${value || "—"}</dd></div>`,
        )}
      </dl>`,
  );
}

function price(product: Product) {
  return product.price ? `€${Number(product.price).toFixed(2)}` : "—";
}
