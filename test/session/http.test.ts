import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { visit } from "../../src/session/index.ts";
import { temporaryFolder } from "../support/command.ts";
import { failure, respond, site } from "./drivers.ts";

test("an error's stack begins at the failing line of the chain", async () => {
  const { url } = await site({ "/": "<p>Here</p>" });
  const error = await visit(url)
    .assertText("Here")
    .within("p", (p) =>
      p
        .assertText("Here") // passes
        .assertText("Absent") // fails
        .assertText("Here"),
    )
    .catch((error) => error);
  const [, file, line] = /\n {4}at (?:.*\()?(.*):(\d+):\d+/.exec(error.stack);
  expect(readFileSync(file, "utf8").split("\n")[Number(line) - 1]).toContain("// fails");
});

test("refuses bad arguments before it sends anything", async () => {
  const { url, requests } = await site({});
  expect(await failure(visit("/users"))).toContain("needs a full URL");
  expect(await failure(visit(url, { driver: "chrome" }))).toContain('must be "http" or "browser"');
  expect(await failure(visit(url, { timeout: 2 ** 31 }))).toContain("must be from 1 to");
  expect(requests).toEqual([]);
});

test("a step on the outer session inside within fails, where it would wait forever", async () => {
  const session = await visit((await site({ "/": "<p>Here</p>" })).url);
  expect(await failure(session.within("p", () => session.assertText("Here")))).toContain(
    "not on the outer session",
  );
  await session.assertText("Here");
});

test("sends the meta tag's CSRF token where a form or a link has none, to its own origin only", async () => {
  const echo = (request, _response, body) => `<p>${request.headers["x-csrf-token"]} ${body}</p>`;
  const other = await site({ "/": echo });
  const { url } = await site({
    "/": `<meta name="csrf-token" content="T"><a href="/echo" data-method="delete">Delete</a>
      <form method="post" action="/echo"><button>Own</button><button formaction="${other.url}">Other</button></form>`,
    "/echo": echo,
  });
  expect((await visit(url).clickButton("Own")).text()).toBe("T");
  expect((await visit(url).clickButton("Other")).text()).toBe("undefined");
  await visit(url).clickLink("Delete").assertText("_csrf_token=T&_method=delete");
});

test("reads a compressed page, and cuts off a flood", async () => {
  const megabyte = Buffer.alloc(2 ** 20);
  const { url } = await site({
    "/": (_request, response) =>
      void response.setHeader("content-encoding", "gzip").end(gzipSync("<p>Small</p>")),
    "/flood": (_request, response) =>
      void response.on("drain", () => response.write(megabyte)).write(megabyte),
  });
  const session = await visit(url, { timeout: 50_000 }).assertText("Small");
  expect(await failure(session.visit("/flood"))).toContain("over 50 MB");
});

test("uploads a file from disk with its type", async () => {
  const { url, requests } = await site({
    "/": '<form method="post" enctype="multipart/form-data"><input type="file" name="f" title="File">',
  });
  const path = join(temporaryFolder(), "notes.txt");
  writeFileSync(path, "Hello");
  await visit(url).upload("File", path).submit();
  expect(requests[1].body).toContain(
    'filename="notes.txt"\r\nContent-Type: text/plain\r\n\r\nHello\r\n',
  );
});

test("waits for a mail at Mailpit", async () => {
  const app = await site({ "/": "", "/confirm": "Confirmed" });
  const json = (value) =>
    respond(200, { "content-type": "application/json" }, JSON.stringify(value));
  const mail = (ID, Address) => ({
    ID,
    Subject: "Welcome",
    From: { Address: "app@example.com" },
    To: [{ Address }],
    Cc: null,
  });
  const arriving = [mail("2", "ada@example.com"), mail("1", "bob@example.com")];
  const messages = [];
  const mailpit = await site({
    "/api/v1/messages": (request, response) => {
      messages.unshift(arriving.pop());
      json({ messages })(request, response);
    },
    "/api/v1/message/2": json({ HTML: `<a href="${app.url}/confirm">Confirm</a>`, Text: "" }),
  });
  await visit(app.url, { mailbox: mailpit.url, wait: 20_000 })
    .receiveMail({ to: "Ada@example.com" })
    .clickLink("Confirm")
    .assertText("Confirmed");
  expect(await failure(visit(app.url).receiveMail())).toContain('Set the "mailbox" option');
});

test("opens a copy of the page with the program in BROWSER", async () => {
  const { url } = await site({ "/": "<h1>Look</h1>" });
  const folder = temporaryFolder();
  const [opener, copy] = [join(folder, "opener"), join(folder, "copy.html")];
  writeFileSync(opener, `#!/bin/sh\nmv "$1" "${copy}"\n`);
  chmodSync(opener, 0o755);
  vi.stubEnv("BROWSER", opener);
  await visit(url).openInBrowser();
  vi.unstubAllEnvs();
  await expect.poll(() => existsSync(copy)).toBe(true);
  expect(readFileSync(copy, "utf8")).toMatch(new RegExp(`<base href="${url}/">.*<h1>Look</h1>`));
});
