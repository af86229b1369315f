// The site of the session benchmark. It runs in a process of its own and reports its port.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

const FORM = `<form method="post" action="/members">
  <label for="name">Name</label><input id="name" name="name">
  <label for="email">Email</label><input id="email" name="email" type="email">
  <label for="bio">About</label><textarea id="bio" name="bio"></textarea>
  <label for="role">Role</label>
  <select id="role" name="role"><option value="guest">Guest</option><option value="ranger">Ranger</option></select>
  <label for="admin">Admin</label><input id="admin" name="admin" type="checkbox">
  <button>Create</button></form>`;

const server = createServer(async (request, response) => {
  if (request.method === "POST") {
    const name = new URLSearchParams(await text(request)).get("name");
    response.writeHead(303, { location: "/members/1", "set-cookie": `name=${name}; Path=/` });
    return response.end();
  }
  const main = {
    "/": '<h1>Members</h1><a href="/members/new">New member</a>',
    "/members/new": FORM,
    "/members/1": `<p class="member">${request.headers.cookie?.replace("name=", "")}</p>`,
  }[request.url];
  response.setHeader("content-type", "text/html; charset=utf-8");
  response.end(
    `<!doctype html><title>Members</title><nav><a href="/">Home</a></nav><main>${main}</main>`,
  );
});
server.listen(0, "127.0.0.1", () => process.send((server.address() as AddressInfo).port));
process.on("disconnect", () => process.exit());
