import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { runCommand, temporaryFolder } from "../support/command.ts";
import { isBrowserChore, listen } from "../support/listen.ts";
import { startRecord } from "./start-record.ts";

test("--keep-profile keeps a session cookie from run to run, outside the project", async () => {
  const cookies = [];
  const site = await listen(
    createServer(({ url, headers }, response) => {
      if (!isBrowserChore(url)) cookies.push(headers.cookie);
      response.setHeader("Set-Cookie", "session=noor; HttpOnly");
      response.setHeader("Content-Type", "text/html").end("<h1>Welcome</h1>");
    }),
  );
  onTestFinished(() => site.close());
  const shop = temporaryFolder();
  const env = { XDG_STATE_HOME: temporaryFolder() };
  const url = `${site.url}/`;
  const record = async (cwd) => (await startRecord(url, ["--keep-profile"], cwd, env)).command;

  const first = await record(shop);
  const second = await runCommand(["record", url, "--headless", "--keep-profile"], {
    cwd: shop,
    env,
  });
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining("is in use") });
  await first.interrupt();
  expect((await (await record(shop)).interrupt()).stdout).toContain('visit("/")');

  expect(cookies).toEqual([undefined, "session=noor"]);
  expect(readdirSync(shop)).toEqual([]);
});
