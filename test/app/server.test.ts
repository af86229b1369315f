import { afterEach, beforeEach, expect, test } from "vitest";
import { startApp } from "./server.ts";
import { SEEDED_USER } from "./store.ts";

let app: Awaited<ReturnType<typeof startApp>>;
let cookie = "";
let token = "";

/** Like a browser, but blind to forms: keeps the cookie and the token, and follows redirects. */
async function send(path, fields?) {
  const response = await fetch(new URL(path, app.url), {
    redirect: "manual",
    headers: { cookie },
    ...(fields && { method: "POST", body: new URLSearchParams({ _csrf_token: token, ...fields }) }),
  });
  [cookie] = response.headers.get("set-cookie").split(";");
  if (response.headers.has("location")) return send(response.headers.get("location"));
  const text = await response.text();
  token = text.match(/name="csrf-token" content="(.*?)"/)?.[1] ?? token;
  return text;
}

beforeEach(async () => {
  app = await startApp();
  await send("/");
});

afterEach(() => app.close());

test("validates, creates and deletes a product, and logs what it received", async () => {
  expect(await send("/products", { "product[name]": "" })).toContain("can&#39;t be blank");
  expect(await send("/products", { "product[name]": "<Lamp>" })).toContain("&lt;Lamp&gt;");
  expect(await send("/products/13", { _method: "delete" })).toContain("deleted successfully");
  expect(await send("/products")).not.toMatch(/Lamp|flash-info/);
  expect(app.requests.at(-3)).toEqual({
    method: "POST",
    path: "/products/13",
    params: [["_method", "delete"]],
  });
});

test("refuses a request without the session's CSRF token", async () => {
  const fields = { _method: "delete", _csrf_token: "stale" };
  expect(await send("/products/1", fields)).toContain("Invalid CSRF token");
  expect(await send("/products/1")).toContain("Arc Floor Light");
});

test("a magic link from the mailbox logs in once, and returns to the page asked for", async () => {
  expect(await send("/users/settings")).toContain("You must log in");
  await send("/users/log-in", { "user[email]": SEEDED_USER.email });
  const [link] = JSON.parse(await send("/dev/mailbox/json")).data[0].text_body.match(/http\S+/);
  expect(await send("/dev/mailbox")).toContain(link);

  const fields = { "user[token]": link.split("/").at(-1) };
  expect(await send("/users/log-in", fields)).toContain("Account Settings");
  expect(await send(link)).toContain("it has expired");
});
