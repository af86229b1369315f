import { type Login, loginsIn, type StartingUser } from "../analysis/accounts.ts";
import { singular } from "../analysis/conventions.ts";
import { countedBy } from "../analysis/existing/counts.ts";
import { listOperationsOf } from "../analysis/existing/list-operations/index.ts";
import type { RequiredRecord } from "../analysis/existing/list-operations/operation.ts";
import { recordName } from "../analysis/existing/schemas.ts";
import { groupBy } from "../analysis/grouping.ts";
import type { Analysis } from "../analysis/index.ts";
import { textRunsIn } from "../analysis/pages/content.ts";
import { iterateSteps, pinElements } from "../analysis/pages/folding.ts";
import { isLaterPage } from "../analysis/records/lists.ts";
import { referencesUsedBy } from "../analysis/records/records.ts";
import { referencesInUrl } from "../analysis/records/references.ts";
import type { AnalyzedStep } from "../analysis/steps.ts";
import { submission } from "../analysis/submissions.ts";
import { type RecordedFile, sampleFor } from "../analysis/uploads.ts";
import type { Element } from "../html/tree.ts";
import { mailedPrefix } from "./actions.ts";
import type { Diagnostic } from "./diagnostics.ts";
import { duplicateNeeds } from "./setup/duplicates.ts";
import { neighbourNeeds } from "./setup/neighbours.ts";

/** Something that was there while recording, and that the test needs too. */
export type Requirement = { step: AnalyzedStep } & (
  | { kind: "logged-in"; user: StartingUser }
  | { kind: "account"; email: string; logins: Login[] }
  /** `element` shows the record. Without one, the step knows only its id. */
  | { kind: "record"; record: string; id: string; element?: Element }
  /** A record that the project can make. */
  | { kind: "existing"; need: RequiredRecord }
  /** What no set-up can make, such as an email or a file's content, only gets a warning. */
  | Extract<Diagnostic, { kind: `needs-${"values" | "counted" | "rows" | "mail" | "file"}` }>
);

/** What these steps need, each thing once, at the first step that needs it. */
export function requirementsOf(analysis: Analysis, steps: AnalyzedStep[]): Requirement[] {
  const found = new Map<string, Requirement>();
  const add = (key: string, requirement: Requirement) =>
    found.has(key) || found.set(key, requirement);
  const { user, records, existing } = analysis;
  const operations = listOperationsOf(analysis);
  const [first] = analysis.steps;
  if (user && first) add("logged-in", { kind: "logged-in", step: first, user });

  for (const [email, logins] of groupBy(loginsIn(analysis.steps), (login) => login.email)) {
    const [{ step, registered }] = logins;
    if (!registered || email === user?.email)
      add(`account ${email}`, { kind: "account", step, email, logins });
  }

  const firstSubmission = analysis.steps.find(submission)?.index ?? Infinity;
  for (const step of iterateSteps("Finding what the test needs", steps)) {
    if (mailedPrefix(step)) {
      if (step.index <= firstSubmission) add(`mail ${step.index}`, { kind: "needs-mail", step });
      continue;
    }
    const makeable = existing.usedBy(step);
    const operation = operations[step.index];
    const needs = [
      ...makeable.map((record) => ({ record })),
      ...(operation?.needs ?? []),
      ...neighbourNeeds(step, analysis),
      ...duplicateNeeds(step, analysis),
    ];
    for (const need of needs) add(`existing ${found.size}`, { kind: "existing", step, need });
    if (operation?.isUnexplained && operation.shown) {
      const record = recordName(operation.shown.schema);
      add(`values ${step.index}`, {
        kind: "needs-values",
        step,
        operation: operation.kind,
        record,
      });
    }
    const counted = step.element?.name === "button" && countedBy(step.element, step.page, analysis);
    if (counted && !existing.all.some(({ schema }) => schema === counted))
      add(`counted ${counted.module}`, {
        kind: "needs-counted",
        step,
        record: recordName(counted),
      });
    const ids = makeable.flatMap((record) => [...record.ids.values()]);
    const used = referencesUsedBy(step).filter(
      (each) => !records.created(each) && !ids.includes(each.id),
    );
    for (const { id, element, kind } of used) {
      const record = kind || used.find((each) => each.id === id && each.kind)?.kind || kindOf(step);
      pinElements(element);
      add(`record ${record} ${id}`, { kind: "record", step, record, id, element });
    }
    const turnsPage = step.sent.some((each) => "url" in each && isLaterPage(each.url));
    const shown = step.type === "visit" ? step.after : step.page;

    const isFilled = turnsPage && operations.some((each) => each?.kind === "page");
    if (turnsPage && shown && records.hasExistingRows(shown) && !isFilled)
      add("rows", { kind: "needs-rows", step, record: kindOf(step) });
    const names =
      step.type === "upload" ? step.files.filter(needsContent).map(({ name }) => name) : [];
    if (names.length > 0) add(`file ${step.index}`, { kind: "needs-file", step, names });
  }
  return [...found.values()];
}

/** Whether the file is non-empty and neither plain text nor an image that we have a sample for. */
function needsContent(file: RecordedFile): boolean {
  return file.size > 0 && file.type !== "text/plain" && !sampleFor(file).image;
}

/** The kind of record that the page's path implies, for a reference that gives none. */
function kindOf({ page, after }: AnalyzedStep): string {
  const path = (page ?? after)?.url.pathname ?? "";
  const ids = referencesInUrl(path).map(({ id }) => id);
  return (
    singular(path.split("/").findLast((part) => part && !ids.includes(part)) ?? "") || "record"
  );
}

/** The display name of a row or an option. */
function nameIn(row: Element): string | undefined {
  const runs = textRunsIn(row);
  const isControl = runs.length < 2 && row.name !== "option";
  return isControl ? undefined : runs.find(({ text }) => /\p{L}/u.test(text))?.text;
}

/** The warning for a requirement that the test does not meet. */
export function unmet(requirement: Requirement, projectUnknown = false): Diagnostic | undefined {
  switch (requirement.kind) {
    case "logged-in":
      return { kind: "needs-login" };
    case "account":
      // A test that has no database of its own uses the app's account.
      return projectUnknown
        ? { kind: "needs-account", email: requirement.email, projectUnknown }
        : undefined;
    case "record": {
      const { record, element, id } = requirement;
      const known = element ? { name: nameIn(element) } : { id };
      return { kind: "needs-record", record, ...known, projectUnknown };
    }
    case "existing":
      return undefined;
    default:
      return requirement;
  }
}
