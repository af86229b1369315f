import { PageRecorder } from "../../capture/recorder.ts";
import { listen, send, type TabMessages } from "../messages.ts";
import { Outbox } from "../outbox.ts";
import { readSettings, secretFieldsOf } from "../settings.ts";

/** Browsers stop an idle background after 30 seconds. */
const HEARTBEAT_MS = 20_000;
const RETRY_MS = 200;

// Scripts are registered by host, not by tab. So start at once, lest a first gesture be missed,
// and withdraw if this turns out not to be a recorded tab.
let paused = false;
const running = new AbortController();
const outbox = new Outbox();
const recorder = new PageRecorder((report) => (paused ? undefined : outbox.post(report)));
const heartbeat = setInterval(() => recorder.isTop && !paused && greet(), HEARTBEAT_MS);

const stopListening = listen<TabMessages>({
  resume() {
    readSecretFields();
    paused = false;
    recorder.announce();
    return true;
  },
  suspend({ forGood }) {
    paused = true;
    if (forGood) withdraw();
  },
});

recorder.announce();
void greet();
readSecretFields();
if (recorder.isTop) {
  const options = { signal: running.signal };
  addEventListener("pageshow", (event) => event.persisted && restore(), options);
  addEventListener("DOMContentLoaded", ensureBody, options);
}

async function greet(): Promise<void> {
  const answer = await send("hello").catch(() => undefined);
  // A worker that was stopped mid-answer is asked again. An unloaded extension is not.
  if (answer === undefined && chrome.runtime?.id) return void setTimeout(greet, RETRY_MS);
  if (!answer) return withdraw();
  outbox.recordingId = answer.recordingId;
  outbox.tab = answer.tab;
  outbox.learn(answer.secrets);
  learnSecretFields(answer.secretFields);
  paused = answer.paused;
}

/** Storage answers even while the background is stopped. */
function readSecretFields(): void {
  readSettings().then(
    (settings) => learnSecretFields(secretFieldsOf(settings)),
    () => {},
  );
}

function learnSecretFields(names: string[]): void {
  recorder.secrets.names = names;
  outbox.knowsSecretFields = true;
}

function restore(): void {
  paused = false;
  recorder.announce();
  void greet().then(ensureBody);
}

async function ensureBody(): Promise<void> {
  if (!document.contentType.includes("html")) return;
  if (!(await send("hasBody", recorder.load).catch(() => false))) recorder.reportDom();
}

function withdraw(): void {
  paused = true;
  running.abort();
  recorder.stop();
  stopListening();
  clearInterval(heartbeat);
}
