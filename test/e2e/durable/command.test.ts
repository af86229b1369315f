import { readdirSync, readFileSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseRecording } from "../../../src/recording/file.ts";
import { runCommand, temporaryFolder } from "../../support/command.ts";
import { gesturesOf } from "../../support/steps.ts";
import { until } from "../../support/until.ts";
import { startRecord } from "../start-record.ts";
import { clicks, serveTrail, walk } from "./trail.ts";

const FILES = ["--out", "flow_test.exs", "--save", "flow.json"];

async function recordTrail() {
  const site = await serveTrail();
  const cwd = temporaryFolder();
  const saved = () => parseRecording(readFileSync(join(cwd, "flow.json")));
  // A killed command cannot remove its browser's profile.
  const env = { TMPDIR: temporaryFolder() };
  return { site, cwd, saved, ...(await startRecord(site.at(0), FILES, cwd, env)) };
}

test("record, killed while it writes, leaves whole files that the next run may use", async () => {
  const { site, cwd, saved, command, page } = await recordTrail();
  await walk(page, 0, 3);
  await expect.poll(() => gesturesOf(saved())).toEqual(clicks(0, 3));
  // The test is written after the recording.
  const written = () => readFileSync(join(cwd, "flow_test.exs"), "utf8");
  await expect.poll(written).toContain('"Leave c"');
  const killed = new Promise((resolve) => {
    const watcher = watch(cwd, (_, name) => {
      const pid = Number(/-(\d+)\.tmp$/.exec(name)?.[1]);
      if (!pid) return;
      watcher.close();
      process.kill(pid, "SIGKILL");
      resolve(pid);
    });
  });
  // The browser ends with the command.
  await page.click(".next").catch(() => {});
  expect(await command.ended).toMatchObject({ status: null });

  const gestures = gesturesOf(saved());
  expect(gestures).toEqual(clicks(0, Math.max(3, gestures.length)));
  expect(written()).toMatch(/"Leave c".*\nend\n$/s);

  // Whether or not the kill came soon enough to leave one of its own.
  writeFileSync(join(cwd, `flow.json.pipewright-${await killed}.tmp`), '{"version": 1, "ti');
  await site.close();
  await runCommand(["record", site.url, "--headless", "--force", ...FILES], { cwd });
  expect(readdirSync(cwd).sort()).toEqual(["flow.json", "flow_test.exs"]);
});

test.for(["tab", "browser"])(
  "record warns of a last step whose page had not come when the %s closed",
  async (closed) => {
    const { site, saved, command, page, tab } = await recordTrail();
    await walk(page, 0, 2);
    await tab.click("#stuck", { noWaitAfter: true });
    await until("the request", () => site.requests.at(-1).url === "/stuck");
    if (closed === "tab") await tab.close();
    else {
      await expect.poll(() => saved().steps).toHaveLength(4);
      const session = await tab.context().browser().newBrowserCDPSession();
      await session.send("Browser.close").catch(() => {});
    }

    const { status, stderr } = await command.ended;
    expect([status, gesturesOf(saved())]).toEqual([0, [...clicks(0, 2), "Click “Wait”"]]);
    expect(stderr).toMatch(/Pipewright was stopped during this step/);
    if (closed === "browser") expect(stderr).toContain("The last step was: Click “Wait”.");
  },
);
