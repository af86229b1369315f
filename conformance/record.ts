import { fileURLToPath } from "node:url";
import { build } from "vite";
import { launchBrowser, type RecordingBrowser } from "../src/cli/record/browser.ts";
import { TabRecorder } from "../src/cli/record/tab-recorder.ts";
import { queryAll } from "../src/html/query.ts";
import { annotate } from "../src/recording/editing/edit.ts";
import type { GestureStep, Recording } from "../src/recording/format.ts";
import { targetFor, treesOf } from "../src/recording/pages/snapshot.ts";
import type { Flow } from "./flows/flow.ts";
import type { RecordedFlow } from "./judge.ts";
import type { MixApp, Server } from "./mix-app.ts";
import { Person } from "./person.ts";

/** Stands for the server's port, so that recording again changes as little as it can. */
const USUAL_PORT = "4000";

/** Builds the extension and records the flows in one browser. A flow that goes wrong gives why. */
export async function* recordFlows(
  site: MixApp,
  flows: Flow[],
): AsyncGenerator<RecordedFlow | Error> {
  const root = fileURLToPath(new URL("..", import.meta.url));
  await build({ root, mode: "chrome", logLevel: "error" });
  const server = await site.serve();
  let browser: RecordingBrowser | undefined;
  try {
    browser = await launchBrowser({ headless: true });
    for (const flow of flows) {
      yield await record(browser, server, flow, site.hasJournal).catch(
        (error) => new Error(`${flow.name} could not be recorded: ${error.message}`),
      );
    }
  } finally {
    await browser?.close();
    await server.close();
  }
}

async function record(
  browser: RecordingBrowser,
  server: Server,
  flow: Flow,
  hasJournal: boolean,
): Promise<RecordedFlow> {
  const { origin, ask } = server;
  await ask("reset", flow.given);
  await browser.context.clearCookies();
  const others = new Set(browser.context.pages());
  const page = await browser.context.newPage();
  try {
    const person = new Person(page, origin);
    if (flow.before) {
      await flow.before(person);
      await page.goto("about:blank");
      if (hasJournal) await ask("take-journal");
    }
    const recorder = await TabRecorder.start(browser, { page });
    await person.visit(flow.start);
    await flow.act(person);
    const recording = {
      ...withChecks(await recorder.stop(), flow),
      title: flow.name.replaceAll("-", " "),
    };
    if (recorder.problem) throw new Error(recorder.problem);
    const received = hasJournal ? await ask("take-journal") : [];
    if (hasJournal && received.length < 2)
      throw new Error("the server saw no more than the first visit");

    const port = new RegExp(`(?<=(localhost|127\\.0\\.0\\.1):)${new URL(origin).port}`, "g");
    const json = JSON.stringify(recording).replace(port, USUAL_PORT);
    return { flow, recording: JSON.parse(json), received };
  } finally {
    for (const tab of browser.context.pages()) if (!others.has(tab)) await tab.close();
  }
}

/** Picks the flow's assertions on its last step's pages, as the panel does. */
function withChecks(recording: Recording, { checks }: Flow): Recording {
  if (!checks) return recording;
  const { before, effect } = recording.steps.at(-1) as GestureStep;
  const picked = checks.map(({ at, ...check }) => {
    const trees = treesOf(recording, check.kind === "absent" ? before : (effect.after ?? before));
    const [element] = queryAll(trees.view ?? trees.page, at);
    if (!element) throw new Error(`its page has no ${at}`);
    return { ...check, target: targetFor(trees, element) };
  });
  return annotate(recording, recording.steps.length - 1, { checks: picked });
}
