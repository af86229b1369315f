import type { Recording, Snapshot, Step, Target } from "../format.ts";
import { SecretMasker } from "../secrets/masker.ts";
import { describeSecret, isSecretName } from "../secrets/rules.ts";

/** Chrome keeps passwords in clear. Only a field's name and selectors can tell that it takes one. */
export function maskSteps(title: string, steps: Step[]): Pick<Recording, "title" | "steps"> {
  const masker = new SecretMasker();
  const typed = steps.map((step, index): Step => {
    if (step.type !== "fill" || step.value === "") return step;
    const { name, selectors } = step.target;
    const hint = [name, ...selectors].find(isSecretName);
    if (hint === undefined) return step;
    const { value } = step;
    const placeholder = masker.add({ key: String(index), field: hint, value, digest: value });
    const secret = describeSecret(value, masker.maskText(name, true), "password");
    return { ...step, value: placeholder, secret };
  });
  return { title: masker.maskText(title), steps: typed.map((step) => masked(step, masker)) };
}

function masked(step: Step, masker: SecretMasker): Step {
  const place = ({ url }: Snapshot) => ({ url: masker.maskUrl(url) });
  const element = (target: Target): Target => ({
    ...target,
    name: masker.maskText(target.name, true),
    selectors: target.selectors.map((selector) => masker.maskText(selector, true)),
    frame: target.frame && masker.maskUrl(target.frame),
  });
  const { after } = step.effect;
  const effect = { ...step.effect, after: after && place(after) };
  const checks = step.checks?.map((check) => ({ ...check, target: element(check.target) }));
  if (step.type === "visit") return { ...step, ...place(step), effect, checks };
  const rest = { before: place(step.before), target: element(step.target), effect, checks };
  if (step.type !== "fill" || step.secret) return { ...step, ...rest };
  return { ...step, ...rest, value: masker.maskText(step.value) };
}
