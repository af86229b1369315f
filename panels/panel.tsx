import { render } from "preact";
import browser from "webextension-polyfill";
import { Recorder } from "./recorder/recorder.tsx";
import { followTheme } from "./shared/theme.ts";

followTheme();
render(<Recorder tabId={browser.devtools.inspectedWindow.tabId} />, document.body);
