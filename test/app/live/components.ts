import { attributes, html } from "../html.ts";
import { icon } from "../views/components.ts";
import type { LiveSocket } from "./live-view.ts";
import { heex, type Template } from "./template.ts";

const SECTIONS = [
  ["/live/orders", "Orders"],
  ["/live/desk", "Desk"],
  ["/live/reports", "Reports"],
  ["/live/account", "Account"],
];

/** What every routed view renders around its own content. */
export function layout({ flash }: LiveSocket, content: Template) {
  const links = SECTIONS.map(([href, text]) => link({ navigate: href }, text));
  return heex`<main>
    <nav class="tabs" aria-label="Back office">${links}</nav>
    ${content}
  </main>
  <div id="flash-group" aria-live="polite">${toast("info", flash.info)}${toast("error", flash.error)}</div>`;
}

export function link({ navigate, patch, ...rest }: Record<string, string>, content: unknown) {
  const kind = { "data-phx-link": patch ? "patch" : "redirect", "data-phx-link-state": "push" };
  return html`<a${attributes({ href: navigate ?? patch, ...kind, ...rest })}>${content}</a>`;
}

/** JS commands, as `Phoenix.LiveView.JS` writes them. */
export function js(...commands: [string, object][]) {
  return JSON.stringify(commands);
}

function toast(kind: string, message?: string) {
  const close = js(["push", { event: "lv:clear-flash", value: { key: kind } }], ["hide", {}]);
  return (
    message &&
    heex`<div id="flash-${kind}" phx-click="${close}" role="alert" class="toast">
      <div class="alert alert-${kind}">
        ${icon(kind === "info" ? "check" : "exclamation-circle")}
        <div><p>${message}</p></div>
        <button type="button" class="btn-icon" aria-label="close">${icon("x-mark")}</button>
      </div>
    </div>`
  );
}
