import { render } from "preact";
import browser from "webextension-polyfill";
import { WithInspector } from "./inspector/with-inspector.tsx";
import { WithProject } from "./project/with-project.tsx";
import { Recorder } from "./recorder/recorder.tsx";
import { followTheme } from "./shared/theme.ts";

const { tabId } = browser.devtools.inspectedWindow;

followTheme();
render(
  <WithProject tabId={tabId}>
    <WithInspector tabId={tabId}>
      <Recorder tabId={tabId} />
    </WithInspector>
  </WithProject>,
  document.body,
);
