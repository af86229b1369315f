import type { Recording, Snapshot, Step, StepTarget } from "../format.ts";
import { SecretMasker } from "../secrets/masker.ts";
import { describeSecret, hasSecretLabel } from "../secrets/names.ts";
import { isDistinctive } from "../secrets/spellings.ts";
import { isKey } from "../secrets/tokens.ts";

type Fill = Extract<Step, { type: "fill" }>;

const SHOW_PASSWORD = /show|reveal|hide|visib|toggle|\beye/i;

/** Masks secrets, which Chrome saves in clear. Only a field's name and selectors identify them. */
export function maskSteps(title: string, steps: Step[]): Pick<Recording, "title" | "steps"> {
  const masker = new SecretMasker();
  const isSecret = secretFieldTest(steps);
  const wholeValues = wholeValuesOf(steps);
  const halves: string[] = [];
  const typed = steps.map((step, index): Step => {
    if (step.type !== "fill" || step.value === "" || !isSecret(step)) return step;
    const { name, selectors } = step.target;
    const value = wholeValues.get(step) ?? step.value;
    if (value !== step.value) halves.push(step.value);
    const field = name || (selectors[0] ?? "");
    const placeholder = masker.add({ key: String(index), field, value, digest: value });
    const secret = describeSecret(value, masker.maskText(name, true), "password");
    return { ...step, value: placeholder, secret };
  });
  // Chrome may name a field by the text that it holds.
  for (const value of halves.filter(isDistinctive)) masker.addField("", value);
  return { title: masker.maskText(title), steps: typed.map((step) => maskStep(step, masker)) };
}

/** Also matches by shared selectors: a shown password may lose the one that marked it secret. */
function secretFieldTest(steps: Step[]): (step: Fill) => boolean {
  const isNamed = ({ target, value }: Fill) =>
    isKey(value) || hasSecretLabel([target.name, ...target.selectors]);
  const named = steps.filter((step) => step.type === "fill" && isNamed(step)) as Fill[];
  const keysOf = ({ before, target }: Fill) =>
    target.selectors.map((one) => `${before.url} ${one}`);
  const secretFields = new Set(named.flatMap(keysOf));
  return (step) => isNamed(step) || keysOf(step).some((key) => secretFields.has(key));
}

/** For each fill that "Show password" interrupted, the value that its field had in the end. */
function wholeValuesOf(steps: Step[]): Map<Fill, string> {
  const values = new Map<Fill, string>();
  let later: Fill | undefined;
  for (const step of steps.toReversed()) {
    if (step.type === "fill") {
      if (later && isSameField(step, later)) values.set(step, values.get(later) ?? later.value);
      later = step;
    } else if (!isShowButton(step)) later = undefined;
  }
  return values;
}

function isSameField({ target }: Fill, { target: other }: Fill): boolean {
  const isSameName = target.name !== "" && target.name === other.name;
  return isSameName || target.selectors.some((selector) => other.selectors.includes(selector));
}

function isShowButton(step: Step): boolean {
  if (step.type !== "click" || step.effect.after) return false;
  return [step.target.name, ...step.target.selectors].some((text) => SHOW_PASSWORD.test(text));
}

function maskStep(step: Step, masker: SecretMasker): Step {
  const maskPage = ({ url }: Snapshot) => ({ url: masker.maskUrl(url) });
  const maskTarget = (target: StepTarget): StepTarget => ({
    ...target,
    name: masker.maskText(target.name, true),
    selectors: target.selectors.map((selector) => masker.maskText(selector, true)),
    frame: target.frame && masker.maskUrl(target.frame),
  });
  const { after } = step.effect;
  const effect = { ...step.effect, after: after && maskPage(after) };
  const checks = step.checks?.map((check) => ({ ...check, target: maskTarget(check.target) }));
  if (step.type === "visit") return { ...step, ...maskPage(step), effect, checks };
  const rest = { before: maskPage(step.before), target: maskTarget(step.target), effect, checks };
  if (step.type !== "fill" || step.secret) return { ...step, ...rest };
  return { ...step, ...rest, value: masker.maskText(step.value) };
}
