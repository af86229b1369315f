import { type Conn, param } from "../conn.ts";
import { type Html, html } from "../html.ts";
import { form, header } from "./components.ts";
import { checkbox, input } from "./fields.ts";
import { page } from "./layout.ts";

type Errors = Record<string, string>;

function narrowPage(conn: Conn, title: string, subtitle: unknown, content: Html) {
  return page(
    conn,
    title,
    html`<div class="narrow">${header(title, subtitle)}<div class="card">${content}</div></div>`,
  );
}

function email(conn: Conn, rest = {}) {
  const name = "user[email]";
  const value = param(conn, name);
  return input({ name, label: "Email", type: "email", autocomplete: "username", value, ...rest });
}

function password(autocomplete: string, rest = {}) {
  const field = { name: "user[password]", label: "Password", type: "password" };
  return input({ ...field, autocomplete, ...rest });
}

function submit(text: string) {
  return html`<button class="btn btn-primary w-full">${text}</button>`;
}

export function registrationPage(conn: Conn, errors: Errors = {}) {
  const fields = html`${email(conn, { error: errors.email })}
    ${password("new-password", { error: errors.password })}
    ${submit("Create an account")}`;
  return narrowPage(
    conn,
    "Register for an account",
    "It takes an email address and a password.",
    form(conn, { action: "/users/register", id: "registration_form" }, fields),
  );
}

/** Like the page of `phx.gen.auth`, it has two fields labelled Email. */
export function loginPage(conn: Conn) {
  const action = "/users/log-in";
  const byLink = html`${email(conn, { id: "login_form_magic_email" })}
    ${submit("Log in with email")}`;
  const byPassword = html`${email(conn, { id: "login_form_password_email" })}
    ${password("current-password")}
    ${checkbox({ name: "user[remember_me]", label: "Keep me logged in" })}
    ${submit("Log in with password")}`;
  return narrowPage(
    conn,
    "Log in",
    html`New here? <a href="/users/register">Sign up</a> first.`,
    html`${form(conn, { action, id: "login_form_magic" }, byLink)}
      <div class="divider">or</div>
      ${form(conn, { action, id: "login_form_password" }, byPassword)}`,
  );
}

export function confirmationPage(conn: Conn, address: string, token: string) {
  const fields = html`<input type="hidden" name="user[token]" id="user_token" value="${token}">
    ${submit("Log me in")}`;
  return narrowPage(
    conn,
    `Welcome ${address}`,
    "This link works once.",
    form(conn, { action: "/users/log-in", id: "login_form" }, fields),
  );
}

export function settingsPage(conn: Conn, errors: Errors = {}) {
  const confirmation = { name: "user[password_confirmation]", label: "Confirm new password" };
  const fields = html`${password("new-password", { label: "New password", error: errors.password })}
    ${password("new-password", { ...confirmation, error: errors.confirmation })}
    ${submit("Save Password")}`;
  return narrowPage(
    conn,
    "Account Settings",
    "Change the password that you log in with.",
    form(conn, { action: "/users/settings", method: "put", id: "password_form" }, fields),
  );
}
