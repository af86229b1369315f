import { type Conn, param, type Reply, type Route, redirect } from "../conn.ts";
import { newToken, type User } from "../store.ts";
import { confirmationPage, loginPage, registrationPage, settingsPage } from "../views/users.ts";
import { deliver } from "./mailbox.ts";

const MIN_PASSWORD_LENGTH = 12;

export const userRoutes: Route[] = [
  ["GET", "/users/register", registrationPage],
  ["POST", "/users/register", register],
  ["GET", "/users/log-in", loginPage],
  ["POST", "/users/log-in", logIn],
  ["GET", "/users/log-in/:token", confirm],
  ["DELETE", "/users/log-out", logOut],
  ["GET", "/users/settings", loggedIn(settingsPage)],
  ["PUT", "/users/settings", loggedIn(changePassword)],
];

function loggedIn(handle: (conn: Conn) => Reply) {
  return (conn: Conn) => {
    if (conn.session.user) return handle(conn);
    conn.session.returnTo = conn.url.pathname;
    return redirect(conn, "/users/log-in", { error: "You must log in to access this page." });
  };
}

function register(conn: Conn) {
  const user = { email: param(conn, "user[email]"), password: param(conn, "user[password]") };
  const errors = { email: emailError(conn), password: passwordError(user.password) };
  if (errors.email || errors.password) return registrationPage(conn, errors);
  conn.store.users.push(user);
  return enter(conn, user, "Account created successfully.");
}

function logIn(conn: Conn) {
  const sent = new Map(conn.params);
  if (sent.has("user[token]")) return logInWithToken(conn, sent.get("user[token]"));
  if (!sent.has("user[password]")) return sendMagicLink(conn);

  const user = findUser(conn);
  if (user?.password === sent.get("user[password]")) return enter(conn, user, "Welcome back!");
  conn.session.flash.error = "Invalid email or password";
  return loginPage(conn);
}

function sendMagicLink(conn: Conn) {
  const user = findUser(conn);
  if (user) {
    const token = newToken();
    conn.store.loginTokens.set(token, user);
    const link = `${conn.url.origin}/users/log-in/${token}`;
    const text = `Hi ${user.email},\n\nOpen this link to log in:\n\n${link}\n\nIt works once.\n`;
    deliver(conn, { to: user.email, subject: "Log in instructions", text });
  }
  return redirect(conn, "/users/log-in", { info: "Check your email for a link to log in." });
}

function confirm(conn: Conn) {
  const { token } = conn.pathParams;
  const user = conn.store.loginTokens.get(token);
  return user ? confirmationPage(conn, user.email, token) : refuseLink(conn);
}

function logInWithToken(conn: Conn, token: string) {
  const user = conn.store.loginTokens.get(token);
  conn.store.loginTokens.delete(token);
  return user ? enter(conn, user, "Welcome back!") : refuseLink(conn);
}

function refuseLink(conn: Conn) {
  return redirect(conn, "/users/log-in", { error: "The link is invalid or it has expired." });
}

function enter(conn: Conn, user: User, info: string) {
  const { returnTo = "/" } = conn.session;
  Object.assign(conn.session, { user, returnTo: undefined, csrfToken: newToken() });
  return redirect(conn, returnTo, { info });
}

function logOut(conn: Conn) {
  Object.assign(conn.session, { user: undefined, csrfToken: newToken() });
  return redirect(conn, "/", { info: "Logged out successfully." });
}

function changePassword(conn: Conn) {
  const password = param(conn, "user[password]");
  const confirmed = password === param(conn, "user[password_confirmation]");
  const errors = {
    password: passwordError(password),
    confirmation: confirmed ? undefined : "does not match password",
  };
  if (errors.password || errors.confirmation) return settingsPage(conn, errors);
  conn.session.user.password = password;
  return redirect(conn, "/users/settings", { info: "Password updated successfully." });
}

function findUser(conn: Conn) {
  return conn.store.users.find(({ email }) => email === param(conn, "user[email]"));
}

function emailError(conn: Conn) {
  if (!param(conn, "user[email]").includes("@")) return "must have the @ sign";
  return findUser(conn) && "has already been taken";
}

function passwordError(password: string) {
  if (password.length >= MIN_PASSWORD_LENGTH) return undefined;
  return `should be at least ${MIN_PASSWORD_LENGTH} character(s)`;
}
