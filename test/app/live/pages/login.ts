import { html } from "../../html.ts";
import { header } from "../../views/components.ts";
import { input } from "../../views/fields.ts";
import { layout } from "../components.ts";
import type { LiveView } from "../live-view.ts";
import { heex } from "../template.ts";

/** As in Phoenix's generated page, the server does not render the typed values back. */
export const login: LiveView = {
  paths: ["/live/log-in"],
  mount(socket) {
    socket.title = "Log in";
  },
  events: { log_in: (socket) => socket.assign({ triggered: true }) },
  render: ({ triggered }, socket) =>
    layout(
      socket,
      heex`${header("Log in to the back office")}
      <form id="login-form" action="/users/log-in" method="post" phx-submit="log_in"${triggered && html` phx-trigger-action`} class="card">
        <input name="_csrf_token" type="hidden" hidden value="${socket.session.csrfToken}">
        ${input({ name: "user[email]", label: "Email", type: "email" })}
        ${input({ name: "user[password]", label: "Password", type: "password" })}
        <div class="actions">
          <button name="user[remember_me]" value="true" class="btn btn-primary">Stay logged in</button>
          <button class="btn">Log in once</button>
        </div>
      </form>`,
    ),
};

export const account: LiveView = {
  paths: ["/live/account"],
  mount(socket) {
    socket.title = "Account";
    if (socket.session.user) return;
    socket.session.returnTo = "/live/account";
    socket.redirect("/live/log-in", { error: "You must log in to access this page." });
  },
  render: (_, socket) => layout(socket, heex`${header("Your Account", socket.session.user.email)}`),
};
