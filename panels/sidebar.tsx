import { render } from "preact";
import browser from "webextension-polyfill";
import { Inspector } from "./inspector/inspector.tsx";
import { followTheme } from "./shared/theme.ts";

followTheme();
render(<Inspector tabId={browser.devtools.inspectedWindow.tabId} place="sidebar" />, document.body);
