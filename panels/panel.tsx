import { render } from "preact";
import browser from "webextension-polyfill";
import { WithInspector } from "./inspector/with-inspector.tsx";
import { Recorder } from "./recorder/recorder.tsx";
import { followTheme } from "./shared/theme.ts";

const { tabId } = browser.devtools.inspectedWindow;

followTheme();
render(
  <WithInspector tabId={tabId}>
    <Recorder tabId={tabId} />
  </WithInspector>,
  document.body,
);
