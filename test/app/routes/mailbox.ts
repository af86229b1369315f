// The paths, ids and JSON are those of Swoosh's mailbox preview.
import { randomBytes } from "node:crypto";
import { type Conn, type Route, redirect, send } from "../conn.ts";
import { html } from "../html.ts";
import type { Email } from "../store.ts";
import { header } from "../views/components.ts";
import { errorPage, page } from "../views/layout.ts";

const BASE = "/dev/mailbox";
const SENDER = '"Hearth" <contact@example.com>';

export const mailboxRoutes: Route[] = [
  ["GET", BASE, index],
  ["GET", `${BASE}/json`, json],
  ["POST", `${BASE}/clear`, clear],
  ["GET", `${BASE}/:id`, show],
];

export function deliver(conn: Conn, email: Pick<Email, "to" | "subject" | "text">) {
  const id = randomBytes(16).toString("hex");
  conn.store.emails.unshift({ ...email, id, sentAt: new Date().toISOString() });
}

function index(conn: Conn) {
  const [newest] = conn.store.emails;
  if (newest) return redirect(conn, `${BASE}/${newest.id}`);
  const empty = html`<p class="card empty muted">No mail yet.</p>`;
  return page(conn, "Mailbox", html`${header("Mailbox")}${empty}`);
}

function json(conn: Conn) {
  const data = conn.store.emails.map((email) => ({
    subject: email.subject,
    from: SENDER,
    to: [email.to],
    cc: [],
    bcc: [],
    reply_to: "",
    sent_at: email.sentAt,
    text_body: email.text,
    html_body: null,
    headers: { "Message-ID": email.id },
    provider_options: [],
    attachments: [],
  }));
  return send("application/json", JSON.stringify({ data }));
}

function clear(conn: Conn) {
  conn.store.emails = [];
  return redirect(conn, BASE);
}

function show(conn: Conn) {
  const { emails } = conn.store;
  const email = emails.find(({ id }) => id === conn.pathParams.id);
  if (!email) return errorPage(conn, 404, "Not Found");

  const clearButton = html`<form method="POST" action="${BASE}/clear">
    <button type="submit" class="btn">Empty mailbox</button>
  </form>`;
  const details = Object.entries({ From: SENDER, To: email.to, Subject: email.subject }).map(
    ([term, value]) =>
      html`<div id="email-details__${term.toLowerCase()}"><dt>${term}</dt><dd>${value}</dd></div>`,
  );
  return page(
    conn,
    "Mailbox",
    html`${header("Mailbox", undefined, clearButton)}
      <div class="mailbox">
        <nav class="card flush" aria-label="Messages">
          ${emails.map(({ id, subject }) => html`<a href="${BASE}/${id}" class="message">${subject}</a>`)}
        </nav>
        <article class="card">
          <dl class="list">${details}</dl>
          <div id="text-body-content">${email.text}</div>
        </article>
      </div>`,
  );
}
