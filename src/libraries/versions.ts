// What differs between releases of the Elixir test libraries.

import { isOlder } from "../project/libraries.ts";

/** Each feature, and the release that brought it. */
const SINCE = {
  /** `:has()`, with one simple selector in it. */
  flokiHas: ["floki", "0.38.0"],
  lexborContains: ["lazy_html", "0.1.7"],

  /**
   * LazyHTML replaces Floki, text filters collapse white space, a checkbox defaults to "on", and
   * `phx-update="append"` raises.
   */
  lazyViews: ["phoenix_live_view", "1.1.0"],
  /** `submit_form` and `follow_trigger_action` send the form's own values too. */
  postsWholeForm: ["phoenix_live_view", "1.1.10"],

  /** `upload`, inputs as buttons, and a selector and `exact:` for the calls on fields. */
  fieldOptions: ["phoenix_test", "0.4.0"],
  /** `timeout:`, `phx-trigger-action`, collapsed text, and the flash of a LiveView's redirect. */
  awaits: ["phoenix_test", "0.5.0"],
  pathWildcards: ["phoenix_test", "0.5.2"],
  /** `select(label, option: text)`, `visit` on a session, and `role="button"`. */
  selectsByLabel: ["phoenix_test", "0.6.0"],
  /** Values of every input type, a select in its label, `JS.patch`, `phx-*` in rebuilt selectors. */
  readsAllInputs: ["phoenix_test", "0.7.0"],
  lazySessions: ["phoenix_test", "0.8.0"],
  /** Several values under one name, in the page's order. */
  keepsLists: ["phoenix_test", "0.8.1"],
  /** `within` holds for clicks on a live page, and text has a space before each element. */
  scopesClicks: ["phoenix_test", "0.9.0"],
  /**
   * `reload_page`, redirects other than 302, and on live pages `data-method`, a field's own
   * `phx-change` and fields that come and go.
   */
  dynamicForms: ["phoenix_test", "0.10.0"],
  /** `assert_download`, `timeout:` for paths, `uncheck` in a list, `navigate` to a static page. */
  downloads: ["phoenix_test", "0.11.0"],
} satisfies Record<string, [library: string, version: string]>;

export type Features = Readonly<Record<keyof typeof SINCE, boolean>>;

// Equal features are one object, so that results can be cached by it.
const known = new Map<string, Features>();

/** A library whose version is not given counts as the newest. */
export function featuresOf(versions: Record<string, string | undefined>): Features {
  const entries = Object.entries(SINCE).map(([feature, [library, since]]) => [
    feature,
    !isOlder(versions[library] || assumed(library, versions), since),
  ]);
  const key = entries.join();
  if (!known.has(key)) known.set(key, Object.fromEntries(entries));
  return known.get(key) as Features;
}

export const NEWEST = featuresOf({});

/** An old library comes with old neighbours. */
function assumed(library: string, versions: Record<string, string | undefined>) {
  const isOld =
    isOlder(versions.phoenix_test, "0.8.0") || isOlder(versions.phoenix_live_view, "1.1.0");
  return isOld ? { floki: "0.37", phoenix_live_view: "1.0" }[library] : undefined;
}
