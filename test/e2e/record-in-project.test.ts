import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { vitestProject } from "../link/vitest-project.ts";
import { runCommand, temporaryFolder } from "../support/command.ts";
import { isBrowserChore, listen } from "../support/listen.ts";
import { startRecord } from "./start-record.ts";

test("record links its panel to the project, and --keep-profile keeps a session cookie", async () => {
  const cookies = [];
  const site = await listen(
    createServer(({ url, headers }, response) => {
      if (!isBrowserChore(url)) cookies.push(headers.cookie);
      response.setHeader("Set-Cookie", "session=noor; HttpOnly");
      response.setHeader("Content-Type", "text/html").end("<h1>Welcome</h1>");
    }),
  );
  onTestFinished(() => site.close());
  const shop = vitestProject("shop");
  const env = { XDG_STATE_HOME: temporaryFolder() };
  const url = `${site.url}/`;
  const record = () => startRecord(url, ["--keep-profile"], shop, env);

  const first = await record();
  const second = await runCommand(["record", url, "--headless", "--keep-profile"], {
    cwd: shop,
    env,
  });
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining("is in use") });
  await first.command.interrupt();

  const { command, openPanel } = await record();
  expect(cookies).toEqual([undefined, "session=noor"]);
  await (await openPanel()).waitFor("#project-name", "shop");
  expect(await command.interrupt()).toMatchObject({ status: 0 });
  expect(readdirSync(shop)).toEqual(["node_modules", "package.json"]);
});
