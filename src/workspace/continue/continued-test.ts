import { type ExportOptions, exportRecording } from "../../export/index.ts";
import { extendTest } from "../../mix/edit/extend.ts";
import { type StartingPoint, withNewTest } from "../../mix/edit/starting-point.ts";
import type { TestEnding } from "../../mix/run/sandbox.ts";
import type { Recording } from "../../recording/format.ts";
import { readText } from "../../system/changes.ts";
import { UsageError } from "../../system/errors.ts";
import { writeAtomically } from "../../system/files.ts";
import type { Framework } from "../../system/framework.ts";
import { applyEdits, linesOf, normalized, replace } from "../../system/lines.ts";
import type { DraftOptions, TestDraft } from "../test-file.ts";

/**
 * An existing test that a recording adds steps to. Each save replaces the steps of the previous
 * one.
 */
export class ContinuedTest {
  /** The file as it was last seen, and the test's lines in it if it is there. */
  #seen: { text: string; test?: string[] };
  #isFormatted?: Promise<boolean>;

  constructor(
    readonly path: string,
    readonly framework: Framework,
    text: string,
    private start: StartingPoint,
    private ending: TestEnding,
    readonly options: ExportOptions,
  ) {
    this.#seen = { text, test: start.isNew ? undefined : linesOf(text, start.test) };
  }

  async draft(recording: Recording, { unformatted }: DraftOptions = {}): Promise<TestDraft> {
    const { path, framework } = this;
    const before = await readText(path);
    if (before !== this.#seen.text) await this.#relocateTest(before ?? "");
    const exported = exportRecording(recording, this.options);
    if (!exported.addition) {
      throw new UsageError("The recording does not start on the page that the test left.");
    }
    const extended = await extendTest(this.start, this.ending, exported.code, exported.addition);
    let { after, test } = extended;
    if (!unformatted && (await this.#mayFormat())) {
      after = await framework.format(path, after);
      const [tests = []] = await framework.testsIn([after]);
      test = tests.find(({ first }) => first === test.first) ?? test;
    }
    const kind = after === before ? "unchanged" : this.#seen.test ? "update" : "append";
    return { ...extended, path, before, after, test, kind, exported, isWhole: false };
  }

  /** Throws, and writes nothing, if the file has changed since the draft was made. */
  async write(draft: TestDraft): Promise<void> {
    if (draft.kind !== "unchanged") await writeAtomically(draft.path, draft.after, draft);
    this.#seen = { text: draft.after, test: linesOf(draft.after, draft.test) };
  }

  /** True if the file was formatted already, so that formatting changes only the new lines. */
  #mayFormat(): Promise<boolean> {
    const { source } = this.start;
    this.#isFormatted ??= this.framework.format(this.path, source).then((text) => text === source);
    return this.#isFormatted;
  }

  /** Finds the test again in a file that the user has edited. */
  async #relocateTest(text: string): Promise<void> {
    const { source, test, group } = this.start;
    const own = this.#seen.test;
    if (own) {
      const lines = normalized(text).split("\n");
      const standsAt = (index: number) => own.every((line, at) => lines[index + at] === line);
      const [index, ...others] = [...lines.keys()].filter(standsAt);
      if (index === undefined || others.length > 0) {
        throw new UsageError("The test was edited meanwhile, so the steps were not added to it.");
      }
      const original = linesOf(source, test);
      const first = index + 1;
      this.start = {
        ...this.start,
        source: applyEdits(text, [replace({ first, last: index + own.length }, original)]),
        test: { name: test.name, first, last: index + original.length },
      };
    } else this.start = await withNewTest(text, group);
    this.#seen = { text, test: own };
    this.#isFormatted = undefined;
  }
}
