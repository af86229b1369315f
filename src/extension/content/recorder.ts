import { PageRecorder } from "../../capture/recorder.ts";
import { listen, send, type TabMessages } from "../messages.ts";
import { Outbox } from "../outbox.ts";
import { readSettings, secretFieldsOf } from "../settings.ts";

/** Browsers stop an idle background after 30 seconds. */
const HEARTBEAT_MS = 20_000;
const RETRY_MS = 200;

// Content scripts are registered by host, not by tab. Start at once so that no gesture is missed,
// and shut down if this turns out not to be a recorded tab.
let paused = false;
const running = new AbortController();
const outbox = new Outbox();
const recorder = new PageRecorder((report) => (paused ? undefined : outbox.post(report)));
const heartbeat = setInterval(() => recorder.isTop && !paused && checkIn(), HEARTBEAT_MS);

const stopListening = listen<TabMessages>({
  resume() {
    readSecretFields();
    paused = false;
    recorder.announce();
    recorder.resume();
    return true;
  },
  suspend({ forGood }) {
    paused = true;
    if (forGood) shutDown();
    else recorder.pause();
  },
});

recorder.announce();
void checkIn();
readSecretFields();
if (recorder.isTop) {
  const options = { signal: running.signal };
  addEventListener("pageshow", (event) => event.persisted && onBackForwardRestore(), options);
  addEventListener("DOMContentLoaded", ensureBody, options);
}

/** Asks the background whether this tab is being recorded. This also keeps it awake. */
async function checkIn(): Promise<void> {
  const answer = await send("hello").catch(() => undefined);
  // Retry if the background stopped before it answered, unless the extension is gone.
  if (answer === undefined && chrome.runtime?.id) return void setTimeout(checkIn, RETRY_MS);
  if (!answer) return shutDown();
  outbox.recordingId = answer.recordingId;
  outbox.tab = answer.tab;
  outbox.learn(answer.secrets);
  setSecretFields(answer.secretFields);
  paused = answer.paused;
  if (paused) recorder.pause();
  else recorder.resume();
}

/** Reads the setting from storage, which works even while the background is stopped. */
function readSecretFields(): void {
  readSettings().then(
    (settings) => setSecretFields(secretFieldsOf(settings)),
    () => {},
  );
}

function setSecretFields(names: string[]): void {
  recorder.secrets.names = names;
  outbox.knowsSecretFields = true;
}

function onBackForwardRestore(): void {
  paused = false;
  recorder.announce();
  void checkIn().then(ensureBody);
}

/** Sends the DOM instead, if the background could not read the server's response. */
async function ensureBody(): Promise<void> {
  if (!document.contentType.includes("html")) return;
  if (!(await send("hasBody", recorder.load).catch(() => false))) recorder.reportDom();
}

function shutDown(): void {
  paused = true;
  running.abort();
  recorder.stop();
  stopListening();
  clearInterval(heartbeat);
}
