import { uniqueName } from "../analysis/names.ts";
import type { ExportResult } from "../export/exporter.ts";
import type { ExportOptions } from "../export/index.ts";
import { exportRecording } from "../export/index.ts";
import type { Recording } from "../recording/format.ts";
import { type Change, readText } from "../system/changes.ts";
import { UsageError } from "../system/errors.ts";
import { writeAtomically } from "../system/files.ts";
import type { Framework, TestSpan } from "../system/framework.ts";
import { applyEdits, linesOf, normalized, replace } from "../system/lines.ts";
import { fileChecksum, type SavedTests, testChecksum } from "./saved-tests.ts";

/** A test file as it would be with a recording's test in it. */
export interface TestDraft extends Change {
  kind: "new" | "append" | "update" | "unchanged";
  test: TestSpan;
  exported: ExportResult;
  /**
   * Add this to a line number in `exported` to get its line in `after`. Valid only if unformatted.
   */
  offset: number;
  /** Pipewright wrote the whole file. */
  isWhole: boolean;
}

export interface DraftOptions {
  /** Skip the project's formatter, so that each step keeps its line numbers. */
  unformatted?: boolean;
  /** Replace this recording's test although it was edited by hand. */
  force?: boolean;
  /** Replace the whole file, whatever it contains. */
  whole?: boolean;
}

/** Writes one recording's test to one file. Throws a `UsageError` if it cannot. */
export class TestFile {
  constructor(
    readonly path: string,
    readonly framework: Framework,
    private saved: SavedTests,
    private options: ExportOptions,
  ) {}

  async draft(recording: Recording, how: DraftOptions = {}): Promise<TestDraft> {
    const { path, framework } = this;
    const before = how.whole ? undefined : await readText(path);
    const saved = (await this.saved.all()).find((test) => test.path === path);
    if (!before?.trim() || saved?.file === fileChecksum(before)) {
      const exported = exportRecording(recording, this.options);
      const named = (await framework.nameModule?.(path, exported.code)) ?? exported.code;
      const isFinal = how.unformatted || (await framework.isExportFormatted?.(path));
      const code = isFinal ? named : await framework.format(path, named);
      const test = framework.testInExport?.(code) ?? (await framework.testsIn([code]))[0]?.[0];
      const after = before?.trim() ? withLineEndingsOf(before, code) : code;
      const kind = before === after ? "unchanged" : before?.trim() ? "update" : "new";
      return {
        path,
        before,
        after,
        kind,
        test: test as TestSpan,
        exported,
        offset: 0,
        isWhole: true,
      };
    }

    const { code } = exportRecording(recording, this.options);
    const [tests = [], [own] = []] = await framework.testsIn([before, code]);
    const old = tests.find(({ name }) => name === saved?.name);
    if (old && saved?.test !== testChecksum(before, old) && !how.force) {
      throw new UsageError(
        `The test "${old.name}" was edited by hand after Pipewright saved it. Rename or delete that test, and save again.`,
      );
    }
    const merge = (titled: Recording, replaces?: TestSpan) =>
      this.#merged(titled, before, replaces, !how.unformatted);
    const others = tests.filter((test) => test !== old);
    const namesake = others.find(({ name }) => name === own?.name);
    if (!namesake) return merge(recording, old);
    // The same test may have been saved on another machine.
    const same = old ? undefined : await merge(recording, namesake);
    if (same?.kind === "unchanged") return same;
    const title = uniqueName(namesake.name, new Set(others.map(({ name }) => name)), " ");
    return merge({ ...recording, title }, old);
  }

  async #merged(
    recording: Recording,
    before: string,
    replaces: TestSpan | undefined,
    format: boolean,
  ): Promise<TestDraft> {
    const { path, framework } = this;
    const options = { ...this.options };
    if (options.project && (await framework.usesProjectTestCase?.(before)) === false) {
      options.project = { ...options.project, verifiedRoutes: false };
    }
    const exported = exportRecording(recording, options);
    const request = { path, existing: before, generated: exported.code, replaces, format };
    const after = applyEdits(before, await framework.merge(request));
    const [all = [], [own] = []] = await framework.testsIn([after, exported.code]);
    const test = all.find(({ name }) => name === own?.name);
    if (!test || !own) throw new UsageError("The test cannot be added to this file.");
    const kind = after === before ? "unchanged" : replaces ? "update" : "append";
    const offset = test.first - own.first;
    return { path, before, after, kind, test, exported, offset, isWhole: false };
  }

  /** Throws, and writes nothing, if the file has changed since the draft was made. */
  async write(draft: TestDraft): Promise<void> {
    if (draft.kind !== "unchanged") await writeAtomically(draft.path, draft.after, draft);
    await this.remember(draft);
  }

  async remember({ path, after, test, isWhole }: TestDraft): Promise<void> {
    const file = isWhole ? fileChecksum(after) : undefined;
    await this.saved.add({ path, name: test.name, test: testChecksum(after, test), file });
  }
}

/** The new code, with the line endings that Git or an editor gave the old. */
function withLineEndingsOf(old: string, code: string): string {
  const all = { first: 1, last: normalized(old).split("\n").length };
  return applyEdits(old, [replace(all, linesOf(code.trimEnd(), { first: 1, last: Infinity }))]);
}
