import type { Element } from "../../html/tree.ts";
import type { Recording } from "../../recording/format.ts";
import { splitAtSecrets } from "../../recording/secrets/placeholders.ts";
import { doubtAboutValue } from "../doubts.ts";
import { isDevelopmentOnly } from "../evidence/content.ts";
import { type Evidence, evidenceOf } from "../evidence/index.ts";
import { isFetch, type Message } from "../evidence/messages.ts";
import type { Reading } from "../evidence/pages.ts";
import type { Created } from "../evidence/records.ts";
import { rowsIn } from "../evidence/references.ts";
import { fieldName, isSubmittedLater, type Scene, sameForm } from "../evidence/scenes.ts";
import type { Locator } from "../ladder/index.ts";
import { titleOf, uniqueName } from "../names.ts";
import { type Secret, secretsOf, UNNAMED_SECRET } from "../secrets.ts";
import { allElements } from "../select.ts";
import type { ExportOptions } from "../target.ts";
import { Verdicts } from "../verdicts.ts";
import { type AccountSetup, accountSetup } from "./fixtures.ts";
import { FLOKI_HELPERS, HELPERS, type Helper } from "./helpers.ts";
import { escapeString } from "./literal.ts";
import { type TestModule, webModuleOf } from "./module.ts";
import { type Call, call, type Expr, match, type Noted, string } from "./syntax.ts";

const RESERVED =
  `conn view session form user redirect path flash after and catch do else end false fn in nil
  not or rescue true when`.split(/\s+/);

/** A piece of a string: text, or the name of a variable to interpolate. */
export type Part = string | { variable: string };

/** What every Elixir target needs while it writes one test: verdicts, variables and helpers. */
export class Script {
  readonly evidence: Evidence;
  readonly verdicts: Verdicts;
  readonly suggestFor?: number[];
  readonly imports = new Set<string>();
  /** Whole lines for the module's head, such as a `use` or an `alias`. */
  readonly directives = new Set<string>();
  /** Edits that no message has carried to the server yet. */
  unsent: Scene[] = [];
  /** For each created record, a way to have its id in a variable from here on. */
  readonly ids = new Map<Created, () => string | undefined>();

  #title: string;
  #webModule: string;
  #testCase?: string;
  #async?: boolean;
  #secrets: Map<string, Secret>;

  #accounts: AccountSetup;
  #helpers = new Set<string>();
  #sources: typeof HELPERS;
  #taken = new Set(RESERVED);
  #variables = new Map<string, string>();
  #definitions: Expr[] = [];
  #usesUser = false;

  constructor(recording: Recording, options: ExportOptions, floki?: Reading["floki"]) {
    this.#title = titleOf(recording);
    this.#webModule = webModuleOf(recording, options);
    this.suggestFor = options.suggestFor;
    this.#async = options.async;
    this.#testCase = options.testCase || undefined;
    this.evidence = evidenceOf(recording, { testId: options.testIdAttribute, floki });
    this.#sources = floki ? { ...HELPERS, ...FLOKI_HELPERS } : HELPERS;
    this.verdicts = new Verdicts(this.evidence.scenes);
    this.#secrets = secretsOf(this.evidence.scenes);
    this.#accounts = accountSetup(this.evidence, this.verdicts);
    for (const scene of this.evidence.scenes) {
      const value = scene.step.type === "fill" ? scene.step.value : "";
      const secret = this.#secrets.get(value);
      if (!secret || secret.madeUp || this.#accounts.passwords.has(value)) continue;
      this.verdicts.note(scene, `The test reads this secret from ${secret.env}.`);
    }
  }

  helper(name: Helper, ...args: Expr[]): Call {
    this.define(this.#sources[name]);
    return call(name, ...args);
  }

  /** Adds a private function that only one target needs. */
  define(source: string): void {
    this.#helpers.add(source);
  }

  variable(name: string): string {
    return uniqueName(/^[a-z]/.test(name) ? name : `secret_${name}`, this.#taken);
  }

  /** A value that the person typed or sent, with variables for secrets and the user's email. */
  text(value: string): Expr {
    const { user } = this.evidence;
    if (user && value === user.email) {
      this.#usesUser = true;
      return `${user.kind}.email`;
    }
    return interpolated(this.parts(value));
  }

  parts(value: string): Part[] {
    return splitAtSecrets(value).map((part, index) =>
      index % 2 ? { variable: this.#secret(part) } : part,
    );
  }

  #secret(placeholder: string): string {
    const known = this.#variables.get(placeholder);
    if (known) return known;
    const { name, env, madeUp } = this.#secrets.get(placeholder) ?? UNNAMED_SECRET;
    const variable = this.variable(name);
    const fromOutside = madeUp ? string(madeUp) : call("System.fetch_env!", string(env));
    const isFixture = this.#accounts.passwords.has(placeholder);
    this.#definitions.push(match(variable, isFixture ? call("valid_user_password") : fromOutside));
    this.#variables.set(placeholder, variable);
    return variable;
  }

  /** The step, and the unsent edits that its message carries, which are no longer unsent. */
  carry(scene: Scene, message: Message): number[] {
    // A script that saves a draft, or checks a field, leaves it for the form to send.
    if (isFetch(message) && isSubmittedLater(scene)) return [scene.index];
    const values = "values" in message ? message.values : new Map();
    const json = this.unsent.length > 0 ? JSON.stringify([...values.values()]) : "";
    const submits = message.kind === "event" ? message.type === "submit" : values.size > 0;
    const carried = this.unsent.filter((edit) => {
      const { step, element, form } = edit;
      const name = fieldName(edit);
      if (edit === scene) return true;
      if (form && scene.form && name)
        return sameForm(form, scene.form) && (submits || values.has(name));
      if (values.has(name) || (submits && !element)) return true;
      const typed = step.type === "fill" && JSON.stringify(step.value).slice(1, -1);
      return !!typed && json.includes(typed);
    });
    const gone = new Set(carried);
    this.unsent = this.unsent.filter((edit) => !gone.has(edit));
    for (const [name, edit] of new Map(carried.map((each) => [fieldName(each), each]))) {
      const { step } = edit;
      const sent = values.get(name);
      if (step.type !== "fill" || typeof sent !== "string" || sent === step.value) continue;

      const doubt = doubtAboutValue(edit, values);
      if (doubt) this.verdicts.warn(edit, doubt);
      this.verdicts.note(
        edit,
        "The browser sent another value than was typed, and so does the test.",
      );
    }
    return [...carried.map(({ index }) => index), scene.index];
  }

  /** Says so if a locator rests on position. Other rows move it, so among those it is a warning. */
  judge(scene: Scene, locator?: Locator, isTarget = false): void {
    const { selector } = scene.step;
    if (selector && locator && isTarget && locator.selector !== selector) {
      this.verdicts.warn(
        scene,
        `This library cannot act on the element through ${selector}, so the test finds it another way. Choose another selector.`,
      );
    }
    if (!locator?.fragile) return;
    const cure = "Give it an id or a test id.";
    if (this.#mayShift(scene, locator.scope?.element)) {
      this.verdicts.warn(
        scene,
        `Only its position tells this element apart, and the test's page has other content before it. ${cure}`,
      );
    }
    this.verdicts.note(scene, `Fragile: only its position tells this element apart. ${cure}`);
  }

  #mayShift({ page }: Scene, scope?: Element): boolean {
    if (!page) return false;
    const inside = allElements(scope ?? page.root).slice(1);
    const isForeignRow = (each: Element) =>
      rowsIn(page.root).has(each) && this.evidence.records.isForeign(each, page);
    return inside.some((each) => isForeignRow(each) || isNotice(each));
  }

  finish(body: Noted[]): TestModule {
    const { setups, usesFixtures } = this.#accounts;
    const statements = this.#accounts.statements.map((write) => write((email) => this.text(email)));
    const { user } = this.evidence;
    const app = this.#webModule.replace(/(?<=\w)Web$|\.Web$/, "");
    const imports = [...this.imports, ...(usesFixtures ? [`${app}.AccountsFixtures`] : [])];
    const usesUser =
      user &&
      (this.#usesUser ||
        statements.some((each) => typeof each === "object" && each.kind === "match"));
    const prelude = [...this.#definitions, ...statements].map((code) => ({ code }));
    const steps = body.map((item, index) => (index ? item : { ...item, spaced: true }));
    const hasCode = body.some(({ code }) => code);
    return {
      title: this.#title,
      webModule: this.#webModule,
      testCase: this.#testCase,
      async: this.#async,
      comments: this.evidence.scenes.map(({ step }) => step.comment),
      imports: hasCode ? imports.sort() : [],
      directives: hasCode ? [...this.directives] : [],
      setups,
      context: [...(hasCode ? ["conn"] : []), ...(usesUser ? [user.kind] : [])],
      body: hasCode
        ? [...prelude, ...steps]
        : [...steps, { code: 'flunk("No step could be exported.")' }],
      helpers: [...this.#helpers],
      verdicts: this.verdicts.results,
    };
  }
}

const isNotice = (element: Element) => element.name === "div" && isDevelopmentOnly(element);

export function interpolated(parts: Part[]): Expr {
  const pieces = parts.filter((part) => part !== "");
  const [first] = pieces;
  if (pieces.length === 1 && typeof first === "object") return first.variable;
  if (pieces.every((part) => typeof part === "string")) return string(pieces.join(""));
  const inner = pieces.map((part) =>
    typeof part === "string" ? escapeString(part) : `#{${part.variable}}`,
  );
  return `"${inner.join("")}"`;
}
