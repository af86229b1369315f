import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { temporaryFolder } from "../support/command.ts";
import { listen } from "../support/listen.ts";
import { startRecord } from "./start-record.ts";

const NEXT = { "/": "Lamps", "/Lamps": "Chairs", "/Chairs": "Tables" };

/** Pages over https with a self-signed certificate. Each is `#connected` once its socket opens. */
async function serveSelfSigned() {
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(temporaryFolder(), name));
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost".split(" ");
  execFileSync("openssl", [...request, "-keyout", key, "-out", cert], { stdio: "pipe" });
  const server = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (req, res) => {
    const next = NEXT[req.url];
    res.setHeader("content-type", "text/html; charset=utf-8");
    res.end(`<a href="/${next}">${next}</a>
      <script>new WebSocket("/socket").onopen = () => (document.body.id = "connected")</script>`);
  });
  new WebSocketServer({ server });
  const { url, close } = await listen(server);
  onTestFinished(close);
  return url.replace("http:", "https:");
}

test("record, on local https, keeps the file it replaces and loses no step to failed writes", async () => {
  const cwd = temporaryFolder();
  const read = (path) => readFileSync(path, "utf8");
  const [saved, out] = [join(cwd, "flow.json"), join(cwd, "tests", "flow_test.exs")];
  writeFileSync(saved, "earlier work");
  const flags = ["--save", saved, "--out", out, "--force"];
  const env = { XDG_CACHE_HOME: temporaryFolder() };
  const { command, page } = await startRecord(`${await serveSelfSigned()}/`, flags, cwd, env);
  const printed = (pattern) => pattern.exec(command.output.stderr)?.[1];
  const blockFolder = () => {
    rmSync(join(cwd, "tests"), { recursive: true });
    writeFileSync(join(cwd, "tests"), "");
  };

  await expect.poll(() => read(out)).toContain("visit");
  blockFolder();
  await page.click("#connected a", "Lamps");
  await expect.poll(() => read(printed(/meanwhile writes to (.*)/))).toContain('"Lamps"');

  rmSync(join(cwd, "tests"));
  mkdirSync(join(cwd, "tests"));
  await expect.poll(() => command.output.stderr).toContain("is up to date again");
  expect(read(out)).toContain('"Lamps"');

  blockFolder();
  await page.click("#connected a", "Chairs");
  await page.waitFor("a", "Tables");
  const { status, stderr } = await command.interrupt();
  expect(status).toBe(2);
  expect(read(printed(/Its content is in (.*)/))).toContain('"Chairs"');
  expect(JSON.parse(read(saved)).steps).toHaveLength(3);
  expect(read(printed(/What it held is kept in (.*)/))).toBe("earlier work");
  expect(stderr.match(/^Replacing/gm)).toHaveLength(1);
});
