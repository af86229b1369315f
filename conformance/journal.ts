/** One thing that the site received, as `FixtureWeb.Journal` notes it. */
export interface Received {
  what: string;
  params: Record<string, unknown>;
}

/** The first place where a test and the browser told the server different things. */
export function difference(browser: Received[], test: Received[]): string | undefined {
  const expected = effects(browser);
  // PhoenixTest 0.2 sends no `_target`, so a change of its own counts as the browser's same one does.
  const passing = new Set(browser.map(describe).filter((each) => !expected.includes(each)));
  const actual = effects(test).filter((each) => !passing.has(each));
  for (let index = 0; index < Math.max(expected.length, actual.length); index++) {
    if (expected[index] === actual[index]) continue;
    return [
      `The server received something else, after ${expected[index - 1] ?? "the start"}`,
      `from the browser: ${expected[index] ?? "nothing"}`,
      `from the test:    ${actual[index] ?? "nothing"}`,
    ].join("\n");
  }
  return undefined;
}

/** Without the fresh load that ends a test which checks that a LiveView's change was stored. */
export function withoutReload(test: Received[]): Received[] {
  const [before, last] = test.filter(({ what }) => what.startsWith("LIVE ")).slice(-2);
  const isReload = before && last && last === test.at(-1) && describe(before) === describe(last);
  return isReload ? test.slice(0, -1) : test;
}

/** How many of these come depends on the pace of the keys. The form's own events hold the choice. */
const DRAWS_LIVE_SELECT =
  /^EVENT (live_select_change |(focus|click|blur|change|keydown|options_clear) to Component)/;

function effects(journal: Received[]): string[] {
  return journal
    .filter(({ what }) => !DRAWS_LIVE_SELECT.test(what))
    .filter((entry, index, all) => !isSuperseded(entry, all[index + 1]))
    .map(describe);
}

function describe({ what, params }: Received): string {
  return `${what} ${JSON.stringify(meaning(params))}`;
}

function isSuperseded(entry: Received, next: Received | undefined): boolean {
  if (!next?.what.startsWith("EVENT ")) return false;
  // By the site's convention this event only renders the form, and the next one says it all again.
  if (entry.what.startsWith("EVENT validate ")) return true;
  // The browser sends a change for each keystroke, and a test one for the field.
  const { _target } = entry.params;
  return !!_target && entry.what === next.what && String(_target) === String(next.params._target);
}

/** Fields that the clients add for their own use. */
const PLUMBING = /^(_csrf_token|_method|_target|_unused_.*)$/;

function meaning(value: unknown): unknown {
  if (typeof value === "string") return value.replaceAll("\r\n", "\n");
  if (Array.isArray(value)) return value.map(meaning);
  if (typeof value !== "object" || value === null) return value;
  const fields = Object.entries(value)
    // The browser reports a button's value even when it has none.
    .filter(([name, field]) => !PLUMBING.test(name) && !(name === "value" && field === ""))
    .sort(([one], [other]) => (one < other ? -1 : 1));
  return Object.fromEntries(fields.map(([name, field]) => [name, meaning(field)]));
}
