import type { Element } from "../../../html/tree.ts";
import { isSubmitButton } from "../../../page/controls.ts";
import { paramsArgs, type Writing } from "../../elixir/params.ts";
import { type Call, call, type Expr, string } from "../../elixir/syntax.ts";
import { agree, type EventMessage, isEvent, sameHandler } from "../../evidence/messages.ts";
import { fieldName, isEdit, type Scene } from "../../evidence/scenes.ts";
import { decode, differences, merged, type Values } from "../../evidence/values.ts";
import { uniquely } from "../../ladder/index.ts";
import { ownSelectors } from "../../ladder/selectors.ts";
import { allElements, only, select } from "../../select.ts";
import { accepts, eventsOf, fieldDefaults, formDefaults } from "./model.ts";
import { type Sending, sourcesOf, type ViewOccasion } from "./occasion.ts";

export function throughForm(
  occasion: ViewOccasion,
  message: EventMessage,
  root: Element,
): Sending | undefined {
  const { page, scene, script } = occasion;
  const { type, values, view, field } = message;
  const near =
    scene.form && scene.page === page && allElements(root).includes(scene.form) ? [scene.form] : [];
  const sources = sourcesOf(occasion, type, root);
  const ownField = sources.filter((each) => each.name !== "form" && each.attribs.name === field);
  const source = [...ownField, ...near, ...sources.filter(({ name }) => name === "form")].find(
    (each) => {
      const [first] = eventsOf(each, type, page, { view }) ?? [];
      return first && sameHandler(first, message);
    },
  );
  const found = source && uniquely(source, page, script.evidence, root);
  if (!source || !found) return undefined;

  const isForm = source.name === "form";
  const defaults = isForm ? formDefaults(source) : decode(fieldDefaults(source));
  const { given, extra } = split(occasion, message, defaults, isForm ? source : undefined);
  const simulated =
    eventsOf(source, type, page, { values: merged(defaults, given, extra), view }) ?? [];
  if (!agree(simulated, occasion.messages)) return undefined;

  script.judge(scene, found);
  const params = paramsArgs(given, occasion);
  const submitter = type === "submit" ? submitterCall(scene, source, values, extra) : [];
  const stages = [
    call(isForm ? "form" : "element", string(found.selector), ...params),
    ...submitter,
    call(`render_${type}`, ...extraArgs(extra, message, occasion)),
  ];
  return { stages, count: simulated.length, element: source };
}

/** The values to pass: those that `form/3` checks against the markup, and those it would refuse. */
function split(
  { scene, script }: ViewOccasion,
  message: EventMessage,
  defaults: Values,
  form?: Element,
) {
  const typed =
    message.type === "submit"
      ? typedOnPage(scene, script.evidence.scenes)
      : [message.field, ...script.unsent.map(fieldName)];
  const names = new Set([...differences(defaults, message.values), ...typed]);
  const given: Values = new Map();
  const extra: Values = new Map();
  for (const name of new Set([...message.values.keys(), ...defaults.keys()])) {
    const value = message.values.get(name) ?? (name.endsWith("[]") ? [] : undefined);
    // A hidden field that gave way to its list is no loss.
    if (!names.has(name) || value === undefined) continue;
    (form && accepts(form, name, value) ? given : extra).set(name, value);
  }
  return { given, extra };
}

/** The fields that the person edited since arriving on this page or last submitting. */
function typedOnPage(scene: Scene, scenes: Scene[]): (string | undefined)[] {
  const names = [];
  for (let index = scene.index - 1; index >= 0; index--) {
    const earlier = scenes[index] as Scene;
    if (earlier.sent.some((each) => each.leaves || isEvent(each, "submit"))) break;
    if (isEdit(earlier)) names.push(fieldName(earlier));
  }
  return names;
}

/** Moves the clicked button's value out of `extra`, if it can be named as the submitter. */
function submitterCall({ element }: Scene, form: Element, values: Values, extra: Values): Call[] {
  const { name, value } = element?.attribs ?? {};
  if (!element || !isSubmitButton(element) || !name || !value || !extra.has(name)) return [];
  const selectors = ownSelectors(element).filter((each) => each.includes("[name="));
  const selector = selectors.find((each) => only(select(form, each)) === element);
  // The library finds the form's buttons by `#id`, which it does not escape.
  if (!selector || values.get(name) !== value || !/^[a-z][\w-]*$/i.test(form.attribs.id ?? "a"))
    return [];
  extra.delete(name);
  return [call("put_submitter", string(selector))];
}

export function extraArgs(extra: Values, { type, field }: EventMessage, writing: Writing): Expr[] {
  const all = new Map(type === "change" && field ? [["_target", field], ...extra] : extra);
  return paramsArgs(all, writing);
}
