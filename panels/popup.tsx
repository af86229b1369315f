import { render } from "preact";
import browser from "webextension-polyfill";
import { Inspector } from "./inspector/inspector.tsx";
import { RecordBar } from "./inspector/record-bar.tsx";
import { followTheme } from "./shared/theme.ts";

followTheme();
document.body.classList.add("popup");
void browser.tabs.query({ active: true, currentWindow: true }).then(([tab]) => {
  const tabId = tab?.id ?? browser.tabs.TAB_ID_NONE;
  render(
    <>
      <RecordBar tabId={tabId} />
      <Inspector tabId={tabId} place="popup" />
    </>,
    document.body,
  );
});
