import { once } from "node:events";
import { createServer } from "node:net";
import { resolve } from "node:path";
import type { Page } from "playwright";
import { describeStep } from "../../recording/describe.ts";
import { SecretMasker } from "../../recording/secrets/masker.ts";
import { causeOf, UsageError } from "../../system/errors.ts";
import { checkWritable } from "../../system/files.ts";
import { refuseToOverwrite } from "../../system/tracked-files.ts";
import { openProject } from "../../workspace/open.ts";
import { checkChoices } from "../project.ts";
import { onStopSignal } from "../signals.ts";
import { type LaunchOptions, launchBrowser, type RecordingBrowser } from "./browser.ts";
import { type FileFlags, RecordFiles } from "./files.ts";
import { ContinuedFiles, checkFrom, openFrom } from "./from-test.ts";
import { type App, linkPanel, openApp, type PanelLink } from "./project.ts";
import { TabRecorder } from "./tab-recorder.ts";

export interface RecordFlags extends LaunchOptions, FileFlags {
  keepSecrets?: boolean;
  keepProfile?: boolean;
  from?: string;
}

type Files = Pick<RecordFiles, "write" | "retry" | "finish">;

/** Where Phoenix serves in development. */
const DEFAULT_URL = "http://localhost:4000/";
const HOW_TO_SAVE =
  "To save and run the test, open devtools (F12) and choose the Pipewright panel.";
const LOAD_TIMEOUT_MS = 30_000;

const NETWORK_ERRORS: Record<string, string> = {
  ERR_CONNECTION_REFUSED: "the connection was refused. Is the server running?",
  ERR_NAME_NOT_RESOLVED: "its host name is not known.",
  ERR_UNSAFE_PORT: "browsers refuse to connect to that port.",
  ERR_TOO_MANY_REDIRECTS: "it redirects without end.",
  ERR_CERT_AUTHORITY_INVALID:
    "its certificate is not trusted. A self-signed one is accepted only on localhost, *.localhost and loopback addresses.",
  ERR_EMPTY_RESPONSE: "the server closed the connection without an answer.",
};

/**
 * Records until Ctrl-C or until the tab is closed. `drive` is called once recording has started,
 * and can end it by returning "done".
 */
export async function recordCommand(
  address: string | undefined,
  flags: RecordFlags,
  drive?: (page: Page) => Promise<"done" | undefined>,
): Promise<void> {
  const given = address === undefined ? undefined : toUrl(address);
  if (flags.from !== undefined) checkFrom(address, flags);
  await checkFlags(flags);
  const ending = new AbortController();
  const end = () => ending.abort();
  onStopSignal(end);

  const project = openProject(process.cwd());
  const profileOf = flags.keepProfile ? (project?.root ?? ".") : undefined;
  let browser: RecordingBrowser | undefined;
  let link: PanelLink | undefined;
  let app: App | undefined;
  try {
    const from =
      flags.from === undefined ? undefined : await openFrom(project, flags.from, ending.signal);
    const lost = from?.sandbox.closed.then((reason) => {
      if (reason) end();
      return reason;
    });
    browser = await launchBrowser({ ...flags, profileOf });
    const recorder = await TabRecorder.start(browser, flags);
    recorder.page.on("close", end);
    browser.context.on("close", end);
    link = project && (await linkPanel(project, recorder, flags));
    app = project && !given && !from ? await openApp(project, ending.signal) : undefined;
    if (ending.signal.aborted) return;
    const url = from?.url ?? given ?? app?.url ?? DEFAULT_URL;
    await Promise.race([open(recorder.page, url), once(ending.signal, "abort")]);
    if (ending.signal.aborted) return;

    const files: Files = from ? new ContinuedFiles(from.test, flags) : new RecordFiles(flags);
    await recorder.update();
    await files.write(recorder.recording, recorder.recordingId);
    console.error(
      `Recording ${new SecretMasker().maskUrl(url)}. Press Ctrl-C or close the browser to finish.`,
    );
    if (from) console.error(`Mail that the app sends is at ${new URL("/dev/mailbox", url)}`);
    if (project && !flags.headless) console.error(HOW_TO_SAVE);
    const driven = drive?.(recorder.page).then((outcome) => outcome && end());
    driven?.catch(end);
    await writeEachChange(recorder, files, ending.signal);
    await recorder.stop().catch(() => {
      recorder.abandon();
      const last = recorder.recording.steps.at(-1);
      if (last) console.error(`The browser has closed. The last step was: ${describeStep(last)}.`);
    });
    await files.finish(recorder.recording, recorder.recordingId, [...(link?.saved ?? [])]);
    await driven;
    await project?.continuations.close();
    const reason = await lost;
    if (reason) throw new UsageError(reason);
  } finally {
    await Promise.all([browser?.close(), link?.close(), app?.stop()]);
    await project?.continuations.close();
  }
}

async function writeEachChange(
  recorder: TabRecorder,
  files: Files,
  ended: AbortSignal,
): Promise<void> {
  let printed: string | undefined;
  while (!ended.aborted) {
    // It fails while the extension's worker is stopped. The user's next step starts it again.
    const changed = await recorder.update().catch(() => false);
    if (changed) await files.write(recorder.recording, recorder.recordingId);
    else await files.retry();
    if (recorder.error && recorder.error !== printed) console.error(recorder.error);
    printed = recorder.error;
  }
}

function toUrl(address: string): string {
  const url = /^[a-z][a-z\d+.-]*:(?!\d)/i.test(address) ? address : `http://${address}`;
  if (!URL.canParse(url)) throw new UsageError(`${JSON.stringify(address)} is not a URL.`);
  if (/^https?:/i.test(url)) return new URL(url).href;
  throw new UsageError(
    `Cannot record ${url}: only pages served over http or https can be recorded.`,
  );
}

async function checkFlags(flags: RecordFlags): Promise<void> {
  const { out, save, force, remoteDebuggingPort: port } = flags;
  checkChoices(flags);
  if (out && save && resolve(out) === resolve(save)) {
    throw new UsageError("--out and --save name the same file.");
  }
  for (const path of [out, save]) {
    if (path && !force) await refuseToOverwrite(path);
    if (path) await checkWritable(path);
  }
  if (!port) return;
  // Chromium would start despite a taken port, and the caller would reach another program.
  const probe = createServer().listen(port, "127.0.0.1");
  await once(probe, "listening").catch(() => {
    throw new UsageError(`Port ${port} is not free. Choose another --remote-debugging-port.`);
  });
  await once(probe.close(), "close");
}

async function open(page: Page, url: string): Promise<void> {
  try {
    await page.goto(url, { waitUntil: "commit", timeout: LOAD_TIMEOUT_MS });
  } catch (error) {
    const code = /ERR_\w+/.exec(causeOf(error))?.[0];
    const timedOut = (error as Error).name === "TimeoutError" && "it gave no answer in 30 seconds.";
    const cause = NETWORK_ERRORS[code ?? ""] ?? (timedOut || code || causeOf(error));
    throw new UsageError(`Cannot open ${url}: ${cause}`);
  }
  // A page that loads slowly, or that opens a dialog, can still be recorded.
  await page.waitForLoadState("domcontentloaded", { timeout: 5000 }).catch(() => {});
}
