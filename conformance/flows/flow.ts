import type { Diagnostic } from "../../src/plan/diagnostics.ts";
import type { Check } from "../../src/recording/format.ts";
import type { Person } from "../person.ts";

/** One short visit to the fixture site. */
export interface Flow {
  name: string;
  /** The path at which recording starts. */
  start: string;
  /** HEEx for the page at `start`, when the flow brings its own. */
  markup?: string;
  /** Rows that the browser's server has beforehand and the test's lacks. */
  given?: { items?: string[]; users?: { email: string; password: string }[] };
  /** What the person did before recording. */
  before?: Act;
  act: Act;
  /** Assertions that the person then picks: `at` finds each one's element, as the last step shows it. */
  checks?: (Omit<Check, "target"> & { at: string })[];
  /** Only the targets that drive a browser run it. */
  needsBrowser?: boolean;
  /** Why a warning is acceptable. Without this, a warning fails the flow. */
  mayWarn?: string;
  /** What the export has to warn of, though its test may pass. */
  mustWarn?: Diagnostic;
  /** The same as `mayWarn` for replay alone, which has no browser and no test fixtures. */
  replayMayWarn?: string;
}

/** Typed secrets that an exported test reads from its environment. */
export const SECRETS = { PIPEWRIGHT_API_KEY: "kept-out-of-the-file" };

type Act = (person: Person) => Promise<void>;
type Options = Pick<Flow, "checks" | "mayWarn" | "mustWarn" | "replayMayWarn">;
type Kind = "static" | "live";

export function pageName(flowName: string): string {
  return flowName.replaceAll("-", "_");
}

function onPage(kind: Kind) {
  return (name: string, markup: string, act: Act, options?: Options): Flow => ({
    name: `${kind}-${name}`,
    start: `/${kind}/${pageName(`${kind}-${name}`)}`,
    markup,
    act,
    ...options,
  });
}

export const staticFlow = onPage("static");
export const liveFlow = onPage("live");

/** The same markup on a static and on a live page. */
export function bothFlows(name: string, markup: string, act: Act, options?: Options): Flow[] {
  return [staticFlow(name, markup, act, options), liveFlow(name, markup, act, options)];
}

/** The same fields in a static and in a live form, which is saved after `edit`. */
export function formFlows(name: string, fields: string, edit: Act, options?: Options): Flow[] {
  const content = `${fields}\n<button>Save</button>`;
  const act: Act = async (person) => {
    await edit(person);
    await person.click("text=Save");
  };
  return [
    staticFlow(name, staticForm(content), act, options),
    liveFlow(name, liveForm(content), act, options),
  ];
}

export function staticForm(content: string): string {
  return `<.form for={%{}} id="profile-form" action="/to/profile">${content}</.form>`;
}

export function liveForm(content: string): string {
  return `<form id="profile-form" phx-submit="save">${content}</form>`;
}
