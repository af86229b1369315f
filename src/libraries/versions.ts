// What differs between releases of the Elixir test libraries.

import { isOlder } from "../project/libraries.ts";

/** Each feature, and the release that brought it. */
const SINCE = {
  /** `:has()`, with one simple selector in it. */
  flokiHas: ["floki", "0.38.0"],
  lexborContains: ["lazy_html", "0.1.7"],

  /** LazyHTML replaces Floki, text filters collapse white space, and a checkbox defaults to "on". */
  lazyViews: ["phoenix_live_view", "1.1.0"],
  /** `submit_form` and `follow_trigger_action` send the form's own values too. */
  postsWholeForm: ["phoenix_live_view", "1.1.10"],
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
  return isOld ? { floki: "0.37.0", phoenix_live_view: "1.0.0" }[library] : undefined;
}
