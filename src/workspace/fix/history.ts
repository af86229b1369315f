// What the tests' calls found before the app changed: in their last passing run, or in a recording.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { allElements, select } from "../../analysis/pages/select.ts";
import { pageReader } from "../../analysis/pages/test-page.ts";
import type { Element } from "../../html/tree.ts";
import type { TracedFile, TracedTest } from "../../mix/run/trace.ts";
import { formOf } from "../../page/controls.ts";
import { closest } from "../../page/page.ts";
import type { Route } from "../../project/facts.ts";
import type { Recording } from "../../recording/format.ts";
import { elementOf, treesOf } from "../../recording/pages/snapshot.ts";
import { find, parsePage, queryOf } from "../../repair/query.ts";
import { isInSameRow } from "../../repair/scores/rows.ts";
import type { SourceFile, TracedCall, TracedPage } from "../../repair/trace.ts";
import { checksum } from "../../system/changes.ts";
import { writeAtomically } from "../../system/files.ts";

interface PassingRun {
  /** By `keyOf`. A page is an index into `pages`. */
  calls: Record<string, Omit<TracedCall, "page" | "result"> & { page: number }>;
  pages: TracedPage[];
  routes?: Route[];
}

/** The call's code, and how often the test has run that code before. */
function keyOf(call: TracedCall, { calls }: TracedTest, { sites, text }: SourceFile): string {
  const codeOf = ({ site }: TracedCall) => text.slice(sites[site]?.start, sites[site]?.end);
  const earlier = calls
    .slice(0, calls.indexOf(call))
    .filter((each) => codeOf(each) === codeOf(call));
  return `${earlier.length} ${codeOf(call)}`;
}

/** Record ids differ between the recording and the test. */
const withoutIds = (text = "") => text.replace(/[\da-f-]*\d[\da-f-]*/g, "0");

export class RunHistory {
  constructor(
    private root: string,
    private recordings: Recording[],
  ) {}

  #fileOf({ module, name }: TracedTest): string {
    return join(this.root, "_build/pipewright/passed", checksum(`${module} ${name}`).slice(0, 24));
  }

  async save(test: TracedTest, { source }: TracedFile, routes?: Route[]): Promise<void> {
    const calls = test.calls.filter((call) => call.page && queryOf(call));
    const pages = [...new Set(calls.flatMap(({ page }) => page ?? []))];
    const entries = calls.map((call) => [
      keyOf(call, test, source),
      { ...call, result: undefined, page: pages.indexOf(call.page as TracedPage) },
    ]);
    const kept: PassingRun = { calls: Object.fromEntries(entries), pages, routes };
    // A failed write is harmless: the next repair just has less evidence.
    await writeAtomically(this.#fileOf(test), JSON.stringify(kept)).catch(() => {});
  }

  async recall(test: TracedTest, { source }: TracedFile) {
    const kept: PassingRun | undefined = await readFile(this.#fileOf(test), "utf8")
      .then(JSON.parse)
      .catch(() => undefined);
    const earlier = (call: TracedCall) => {
      const old = kept?.calls[keyOf(call, test, source)];
      const seen = old && kept?.pages[old.page];
      const [query, page] = [old && queryOf(old), seen && parsePage(seen)];
      return (query && page && find(query, page)) || this.#recorded(call, test.calls);
    };
    return { earlier, earlierRoutes: kept?.routes };
  }

  /**
   * Finds the recorded step whose target this call would select, and returns that element. If
   * several match, as with "Save" on several pages, the page's path decides, and then the order.
   */
  #recorded(call: TracedCall, calls: TracedCall[]): Element | undefined {
    const query = queryOf(call);
    if (!query) return undefined;
    const anyRow = (selector?: string) =>
      selector?.replace(/#([\w-]*?[-_])[\da-f-]*\d[\da-f-]*\b/g, '[id^="$1"]');
    const [scope, selector] = [anyRow(query.scope), anyRow(query.selector)];
    const matches: { element: Element; path?: string }[] = [];
    for (const recording of this.recordings) {
      const read = pageReader(recording);
      for (const step of recording.steps) {
        if (step.type === "visit") continue;
        const page = read(step.before);
        const target = elementOf(treesOf(recording, step.before), step.target);
        // The scope may match several rows. Use the one that holds the step's target.
        const roots = page && scope ? select(page.root, scope) : [page?.root];
        const root = roots.find((each) => target && closest(target, (above) => above === each));
        const found =
          page && root && find({ ...query, scope: undefined, selector }, { ...page, root });
        const isMeant =
          found === target || (query.role === "form" && target && formOf(target) === found);
        if (found && isMeant) matches.push({ element: found, path: page.url?.pathname });
      }
    }
    const isHere = (path?: string) => withoutIds(path) === withoutIds(call.page?.path);
    const here = matches.filter(({ path }) => isHere(path));
    const fitting = here.length > 0 ? here : matches;
    const asks = (each: TracedCall) => withoutIds(JSON.stringify(queryOf(each)));
    const earlier = calls
      .slice(0, calls.indexOf(call))
      .filter((each) => isHere(each.page?.path) && asks(each) === asks(call));
    const old = (fitting[earlier.length] ?? fitting.at(-1))?.element;
    // The test's records may differ from the recording's, so require the same row on its page.
    const now = call.page && parsePage(call.page);
    const isKnown = old && now && allElements(now.root).some((each) => isInSameRow(old, each));
    return isKnown ? old : undefined;
  }
}
