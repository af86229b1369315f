import { render } from "preact";
import browser from "webextension-polyfill";
import { followTheme } from "./shared/theme.ts";

const origin = new URLSearchParams(location.search).get("origin") ?? "";

async function ask(): Promise<void> {
  if (await browser.permissions.request({ origins: [`${origin}/*`] })) close();
}

followTheme();
render(
  <main class="empty">
    <h1>Record on {origin}?</h1>
    <p>
      Pipewright reads this site only in tabs that you record or inspect. Nothing leaves your
      machine. Once you have allowed it, press Record again.
    </p>
    <button type="button" class="primary" onClick={ask}>
      Allow
    </button>
  </main>,
  document.body,
);
