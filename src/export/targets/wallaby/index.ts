import { type WallabyQuery, wallabyFinder } from "../../../libraries/browsers/wallaby.ts";
import { browserExporter } from "../../elixir/browser/exporter.ts";
import { call, keywords, string } from "../../elixir/syntax/nodes.ts";
import { gestureCalls } from "./gestures.ts";
import { WALLABY_HELPERS } from "./helpers.ts";
import { inScope, inStandardCss, locator } from "./queries.ts";

/** Three times the `max_wait_time` that init sets, as a planned wait is three times the real one. */
const LONGEST_WAIT_MS = 15_000;

export const wallaby = browserExporter<WallabyQuery>({
  name: "wallaby",
  label: "Wallaby",
  install: "# In a terminal, in the project\nnpx pipewright init --target wallaby",
  finder: wallabyFinder,
  subject: "session",
  testCase: "ExUnit.Case",
  macro: "feature",
  directives: ["use Wallaby.Feature"],
  helpers: WALLABY_HELPERS,
  locator,
  gesture: gestureCalls,
  reload: call("reload"),
  download: () => "download",

  has(whole, { text: own, count, value, checked, wait = 0 }, test) {
    if (wait > LONGEST_WAIT_MS) return "long-wait";
    const { scope, selector, text } = inStandardCss(whole, own);
    if (selector.includes("-contains(")) return "selector";
    const css = (options: Parameters<typeof keywords>[0]) =>
      call("Query.css", string(selector), ...keywords(options));
    if (value !== undefined)
      return inScope(
        scope,
        call("assert_value", css({ text: text && string(text) }), test.text(value)),
      );
    // `refute_has` does not wait for an element to go, and a count of zero does.
    const options =
      checked === undefined
        ? {
            text: text && string(text),
            count: count === undefined ? !/^#[\w-]+$/.test(selector) && ":any" : `${count}`,
          }
        : { selected: `${checked}`, visible: ":any" };
    return inScope(scope, call("assert_has", css(options)));
  },
});
