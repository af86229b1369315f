import { type Conn, type Reply, send } from "../conn.ts";
import { attributes, type Html, html } from "../html.ts";
import { deleteLink, flash, icon } from "./components.ts";

const SECTIONS = [
  ["/products", "Products"],
  ["/live", "Back office"],
  ["/dev/mailbox", "Mailbox"],
];

/** A whole page. It shows, and so uses up, the session's flash. */
export function page(conn: Conn, title: string, content: Html, status = 200): Reply {
  const messages = conn.session.flash;
  conn.session.flash = {};
  const body = html`<main>${content}</main>
    <div id="flash-group" aria-live="polite">
      ${flash("info", messages.info)}${flash("error", messages.error)}
    </div>`;
  return send("text/html", rootLayout(conn, title, body), status);
}

export function errorPage(conn: Conn, status: number, title: string): Reply {
  const body = html`<main class="empty"><p class="muted">${status}</p><h1>${title}</h1></main>`;
  return send("text/html", rootLayout(conn, title, body), status);
}

/** What Phoenix's root layout holds: all that stays outside a LiveView's container. */
export function rootLayout(conn: Conn, title: string, body: Html, head?: Html): Html {
  return html`<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="csrf-token" content="${conn.session.csrfToken}">
    <title>${title} · Hearth</title>
    <link rel="icon" href="/assets/logo.svg">
    <link rel="stylesheet" href="/assets/app.css">
    <link rel="stylesheet" href="/assets/components.css">
    <link rel="stylesheet" href="/assets/icons.css">
    <script defer src="/assets/phoenix_html.js"></script>
    <script defer src="/assets/app.js"></script>
    ${head}
  </head>
  <body>
    <header class="navbar">
      <a href="/" class="brand"><img src="/assets/logo.svg" width="26" height="26" alt="">Hearth</a>
      <nav aria-label="Main">${SECTIONS.map(([href, text]) => sectionLink(conn, href, text))}</nav>
      <ul class="menu">
        ${accountLinks(conn)}
        <li><button type="button" id="theme-toggle" class="btn-icon" aria-label="Switch theme">${icon("moon")}</button></li>
      </ul>
    </header>
    ${body}
  </body>
</html>`;
}

function sectionLink(conn: Conn, href: string, text: string) {
  const current = conn.url.pathname.startsWith(href) && "page";
  return html`<a${attributes({ href, "aria-current": current })}>${text}</a>`;
}

function accountLinks(conn: Conn) {
  const { user } = conn.session;
  return user
    ? html`<li class="muted">${user.email}</li>
        <li><a href="/users/settings">Settings</a></li>
        <li>${deleteLink(conn, "/users/log-out", "Log out")}</li>`
    : html`<li><a href="/users/register">Register</a></li>
        <li><a href="/users/log-in">Log in</a></li>`;
}
