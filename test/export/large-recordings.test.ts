// The command folds the pages of a large recording. Here every page folds after every step.
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { recordingOf } from "../../bench/scale/journal.ts";
import * as data from "../../conformance/data/kept.ts";
import { flows } from "../../conformance/flows/index.ts";
import { keptRecording } from "../../conformance/kept.ts";
import { limitPages } from "../../src/analysis/pages/folding.ts";
import { exportRecording, targets } from "../../src/export/index.ts";
import { FoldingTree } from "../../src/html/folding-tree.ts";
import { documentTree } from "../../src/html/parse.ts";
import { QuickParser } from "../../src/html/parser/quick-parser.ts";
import { queryAll } from "../../src/html/query.ts";
import { outerHtml } from "../../src/html/serialize.ts";

const keepAll = () => limitPages({ keptSize: Infinity, openSize: 0 });
afterEach(keepAll);

function expectSameWhenFolded(recording, options) {
  keepAll();
  const whole = exportRecording(recording, options);
  limitPages({ keptSize: 0, openSize: 0 });
  expect(exportRecording(recording, options)).toEqual(whole);
}

test("a folded tree lets go of all but its kept nodes, and grows back around them", () => {
  const html = "<ul><li>a</li><li><b>b</b></li><li>c</li></ul><p>d</p>";
  const root = documentTree(html);
  const [before, items] = [outerHtml(root), queryAll(root, "li")];
  let parses = 0;
  const tree = new FoldingTree(root, () => ++parses && documentTree(html));
  for (const item of items.slice(1)) tree.keep(item);

  for (const round of [1, 2]) {
    tree.fold();
    expect([items[1].parent.name, parses]).toEqual(["ul", round - 1]);
    expect(items[1].next).toBe(items[2]);
    expect(queryAll(root, "li").map((each) => items.indexOf(each))).toEqual([-1, 1, 2]);
    expect(queryAll(root, "b")[0].parent).toBe(items[1]);
    expect([outerHtml(root), parses]).toEqual([before, round]);
  }
  expect(() => tree.keep(items[0])).toThrow("was not kept");
});

test.each(targets.map(({ name }) => name))("%s opens few pages at a time", (target) => {
  const recording = recordingOf({ steps: 24, kilobytes: 1 });
  const parse = vi.spyOn(QuickParser, "parse");
  onTestFinished(() => parse.mockRestore());
  function onStep(task: string) {
    const advice = `A loop before "${task}" reads many pages. It must get its steps from iterateSteps.`;
    expect(parse.mock.calls.length, advice).toBeLessThan(8);
    parse.mockClear();
  }
  limitPages({ keptSize: 0, openSize: 0, onStep });
  exportRecording(recording, { target, project: data.keptFacts() });
  onStep("the end");
});

test.each(["phoenix-test", "live-view-test", "conn-test", "playwright"])(
  "folding changes nothing for %s",
  (target) => {
    const names = flows.map(({ name }) => name).filter((_, index) => index % 16 === 0);
    for (const name of names) expectSameWhenFolded(keptRecording(name), { target });
  },
);

test.each(["contact-edit", "contact-next-page", "contact-filter-by-company", "task-toggle"])(
  "folding changes nothing in the set-up of %s",
  (name) => expectSameWhenFolded(data.keptRecording(name), { project: data.keptFacts() }),
);
