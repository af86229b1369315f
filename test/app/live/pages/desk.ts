import { html } from "../../html.ts";
import { header } from "../../views/components.ts";
import { js, layout, link } from "../components.ts";
import { type LiveView, seal } from "../live-view.ts";
import { Component, type ComponentType, each, heex } from "../template.ts";

const counter: ComponentType = {
  mount: () => ({ count: 0 }),
  events: { add: (state) => state.count++ },
  render: ({ id, label, count }, myself) => heex`<p id="${id}" class="toolbar">
    <span>${label}: ${count}</span>
    <button phx-click="add" phx-target="${myself}" class="btn">Add one</button>
  </p>`,
};

/** A nested view. Its event has the same name as the components'. */
export const calls: LiveView = {
  mount: (socket) => socket.assign({ count: 0 }),
  events: { add: ({ assigns }) => assigns.count++ },
  render: ({ count }) => heex`<p class="toolbar">
    <span>Callbacks: ${count}</span>
    <button phx-click="add" class="btn">Note a call</button>
  </p>`,
};

export const desk: LiveView = {
  paths: ["/live/desk"],
  mount: (socket) =>
    socket.assign({ chores: ["Sweep", "Dust", "Restock"], status: "Open", counting: true }),
  handleParams(socket) {
    const shift = socket.url.searchParams.get("shift") ?? "morning";
    socket.title = `Desk, ${shift}`;
    socket.assign({ shift });
  },
  events: {
    night: (socket) => socket.patch("/live/desk?shift=night"),
    first(socket, { chore }) {
      socket.assign({ chores: [chore, ...socket.assigns.chores.filter((one) => one !== chore)] });
    },
    chore: ({ assigns }, { value }) => assigns.chores.push(value),
    status: (socket, { to }) => socket.assign({ status: to, asking: false }),
    ask: (socket) => socket.assign({ asking: true }),
    dismiss: (socket) => socket.assign({ asking: false }),
    counting: (socket, { value }) => socket.assign({ counting: value === "on" }),
    leave: (socket) => socket.redirect("/products", { info: "The desk is closed." }),
  },
  render: ({ shift, chores, status, asking, counting }, socket) =>
    layout(
      socket,
      heex`${header("Front Desk")}
      <section id="shift" class="card">
        <h2>The ${shift} shift</h2>
        <div class="actions">
          ${link({ patch: "/live/desk?shift=evening", class: "btn" }, "Evening")}
          <button phx-click="night" class="btn">Stay late</button>
          <button phx-click="leave" class="btn">Go home</button>
        </div>
      </section>
      <section class="card">
        <h2>Chores</h2>
        <ol id="chores">${each(chores, String, chore)}</ol>
        <label for="new-chore" class="label">New chore</label>
        <input id="new-chore" phx-keydown="chore" phx-key="Enter" class="input">
      </section>
      <section class="card">
        <h2 id="status">Status: ${status}</h2>
        <div class="actions">
          <button id="menu-button" phx-click="${js(["show", { to: "#status-menu" }])}" class="btn">Change status</button>
          <div id="status-menu" style="display: none">
            <button phx-click="${js(["push", { event: "status", value: { to: "At lunch" } }], ["hide", { to: "#status-menu" }])}" class="btn">At lunch</button>
          </div>
          <button phx-click="ask" class="btn">Lock up</button>
        </div>
        ${asking && confirmation()}
      </section>
      <section class="card">
        <label class="choice"><input type="checkbox" phx-click="counting"${counting && html` checked`}>Count visitors</label>
        ${counting && new Component(counter, "adults", { label: "Adults" })}
        ${counting && new Component(counter, "children", { label: "Children" })}
        <div id="calls" data-phx-session="${seal({ view: "calls" })}" data-phx-static="" data-phx-parent-id="${socket.id}"></div>
      </section>`,
    ),
};

function chore(name: string) {
  return heex`<li phx-click="first" phx-value-chore="${name}">${name}</li>`;
}

function confirmation() {
  return heex`<template id="lock-portal" data-phx-portal="body">
    <div id="_lv_portal_wrap_lock-portal">
      <div id="lock-dialog" role="dialog" aria-label="Lock up" phx-window-keydown="dismiss" phx-key="Escape" class="card modal">
        <p>Lock the front door?</p>
        <button phx-click="status" phx-value-to="Locked" class="btn btn-primary">Turn the key</button>
      </div>
    </div>
  </template>`;
}
