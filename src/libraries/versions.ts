import { isOlder } from "../project/libraries.ts";

/** Each feature, and the version that brought it. */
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

  upload: ["phoenix_test", "0.4.0"],
  inputButtons: ["phoenix_test", "0.4.0"],
  /** The calls on fields take a selector and `exact:`, and an option's text must match whole. */
  fieldOptions: ["phoenix_test", "0.4.0"],
  skipsBindingsInSelectors: ["phoenix_test", "0.4.0"],
  timeouts: ["phoenix_test", "0.5.0"],
  triggerAction: ["phoenix_test", "0.5.0"],
  collapsesText: ["phoenix_test", "0.5.0"],
  keepsRedirectFlash: ["phoenix_test", "0.5.0"],
  reparsesLabels: ["phoenix_test", "0.5.0"],
  pathWildcards: ["phoenix_test", "0.5.2"],
  /** `select(label, option: text)`, in place of `select(text, from: label)`. */
  selectsByLabel: ["phoenix_test", "0.6.0"],
  visitsFromSession: ["phoenix_test", "0.6.0"],
  roleButtons: ["phoenix_test", "0.6.0"],
  readsAllInputs: ["phoenix_test", "0.7.0"],
  skipsSelectText: ["phoenix_test", "0.7.0"],
  jsPatch: ["phoenix_test", "0.7.0"],
  skipsOnlyJsCommands: ["phoenix_test", "0.7.0"],
  refindsButtonsByText: ["phoenix_test", "0.7.0"],
  submitDropsGoneFields: ["phoenix_test", "0.7.0"],
  /** LazyHTML replaces Floki. */
  lazySessions: ["phoenix_test", "0.8.0"],
  /** Several values under one name, in the page's order. */
  keepsLists: ["phoenix_test", "0.8.1"],
  /** `within` holds for clicks on a live page. */
  scopesClicks: ["phoenix_test", "0.9.0"],
  spacesText: ["phoenix_test", "0.9.0"],
  matchesWholeIds: ["phoenix_test", "0.9.0"],
  reloadPage: ["phoenix_test", "0.10.0"],
  followsAnyRedirect: ["phoenix_test", "0.10.0"],
  liveDataMethod: ["phoenix_test", "0.10.0"],
  /** A field's own `phx-change`, and a button that dispatches a change. */
  fieldChanges: ["phoenix_test", "0.10.0"],
  changeDropsGoneFields: ["phoenix_test", "0.10.0"],
  skipsPlainButtons: ["phoenix_test", "0.10.0"],
  assertDownload: ["phoenix_test", "0.11.0"],
  pathTimeouts: ["phoenix_test", "0.11.0"],
  unchecksInLists: ["phoenix_test", "0.11.0"],
  navigatesToStatic: ["phoenix_test", "0.11.0"],
  forgetsShiftedRows: ["phoenix_test", "0.11.0"],
} satisfies Record<string, [library: string, version: string]>;

export type Features = Readonly<Record<keyof typeof SINCE, boolean>>;

// Equal feature sets share one object, so that it can be a cache key.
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

/** With PhoenixTest before 0.8 or LiveView before 1.1, assume Floki 0.37 and LiveView 1.0. */
function assumed(library: string, versions: Record<string, string | undefined>) {
  const isOld =
    isOlder(versions.phoenix_test, "0.8.0") || isOlder(versions.phoenix_live_view, "1.1.0");
  return isOld ? { floki: "0.37", phoenix_live_view: "1.0" }[library] : undefined;
}
