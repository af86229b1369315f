import type { Conn } from "../conn.ts";
import { attributes, type Html, html } from "../html.ts";

export function icon(name: string) {
  return html`<span class="hero-${name} size-4"></span>`;
}

export function header(title: string, subtitle?: unknown, actions?: Html) {
  return html`<header class="page-header">
    <div>
      <h1>
        ${title}
      </h1>
      ${subtitle && html`<p class="muted">${subtitle}</p>`}
    </div>
    <div class="actions">${actions}</div>
  </header>`;
}

/** A form that posts, with Phoenix's hidden fields. `method` is sent as `_method`. */
export function form(conn: Conn, { method = "", ...rest }: Record<string, string>, fields: Html) {
  return html`<form${attributes(rest)} method="post">
    ${method && html`<input name="_method" type="hidden" hidden value="${method}">`}
    <input name="_csrf_token" type="hidden" hidden value="${conn.session.csrfToken}">
    ${fields}
  </form>`;
}

/** A link that phoenix_html.js turns into a DELETE request. */
export function deleteLink(conn: Conn, to: string, content: unknown, rest = {}) {
  const data = { "data-method": "delete", "data-csrf": conn.session.csrfToken, "data-to": to };
  return html`<a${attributes({ href: to, ...data, ...rest })}>${content}</a>`;
}

export function flash(kind: "info" | "error", message?: string) {
  if (!message) return html``;
  return html`<div id="flash-${kind}" role="alert" class="toast">
    <div class="alert alert-${kind}">
      ${icon(kind === "info" ? "check" : "exclamation-circle")}
      <div><p>${message}</p></div>
      <button type="button" class="btn-icon" aria-label="close">${icon("x-mark")}</button>
    </div>
  </div>`;
}

export function stockBadge(inStock: boolean) {
  return inStock
    ? html`<span class="badge badge-success">In stock</span>`
    : html`<span class="badge">Sold out</span>`;
}
