import {
  phoenixTestPlaywrightFinder as finder,
  isQuotable,
  type PlaywrightQuery,
  withText,
} from "../../../libraries/browsers/phoenix-test-playwright.ts";
import { toPlaywrightCss } from "../../../libraries/playwright.ts";
import { browserExporter } from "../../elixir/browser/exporter.ts";
import { call, keywords, string } from "../../elixir/syntax/nodes.ts";
import { gestureCalls } from "./gestures.ts";
import { PLAYWRIGHT_HELPERS } from "./helpers.ts";

export const phoenixTestPlaywright = browserExporter<PlaywrightQuery>({
  name: "phoenix-test-playwright",
  label: "PhoenixTest.Playwright",
  install: "# In a terminal, in the project\nnpx pipewright init --target phoenix-test-playwright",
  finder,
  subject: "conn",
  testCase: "PhoenixTest.Playwright.Case",
  directives: [],
  acceptsDialogs: true,
  helpers: PLAYWRIGHT_HELPERS,
  locator: ({ selector }) => string(selector),
  gesture: gestureCalls,
  reload: call("reload_page"),
  download: (name) => [call("assert_download", string(name))],

  has(selector, { text, count, value, checked, wait }, test) {
    const css = toPlaywrightCss(selector);
    if (value !== undefined) return [call("assert_value", string(css), test.text(value))];
    if (checked !== undefined) return [call("assert_checked", string(css), `${checked}`)];
    // With `text`, the library counts the smallest elements that contain it, not the selector's.
    const isOption = text && isQuotable(text) && !count;
    const options = keywords({ text: isOption && string(text), count, timeout: wait });
    const whole = isOption ? css : withText(css, text);
    return [call(count === 0 ? "refute_has" : "assert_has", string(whole), ...options)];
  },
});
