import type { Check, Step, StepOf, StepTarget } from "./format.ts";
import { splitAtSecrets } from "./secrets/placeholders.ts";

const LONGEST_QUOTE = 60;
const VISIT_VERBS = {
  address: "Visit",
  reload: "Reload",
  history: "Return to",
  tab: "Switch to the tab at",
};

/** A one-line description of a step, such as: Click “Save”. */
export function describeStep(step: Step): string {
  return printable(wordsFor(step));
}

/** Removes control characters, with which a page or a file could control the user's terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

function wordsFor(step: Step): string {
  if (step.type === "visit") {
    const { pathname, search } = new URL(step.url);
    return `${VISIT_VERBS[step.cause]} ${hideSecrets(pathname + search)}`;
  }
  const target = nameOf(step.target);
  switch (step.type) {
    case "click":
      if (step.closedRoot) return `Enter something in ${target}`;
      return clickWords(step, target);
    case "hover":
      if (!step.scroll) return `Hover over ${target}`;
      return `Scroll ${step.target.tag === "html" ? "the page" : target} ${step.scroll}`;
    case "drag":
      return step.path ? `Drag along a path on ${target}` : `Drag ${target} to ${nameOf(step.to)}`;
    case "fill":
      if (step.typed && step.value) return `Type ${quote(step.value)} in ${target}`;
      return step.value ? `Fill in ${target} with ${quote(step.value)}` : `Clear ${target}`;
    case "select": {
      const options = step.options.map(({ text }) => quote(text));
      return `Select ${options.join(", ") || "nothing"} in ${target}`;
    }
    case "check":
      return `${step.checked ? "Check" : "Uncheck"} ${target}`;
    case "choose":
      return `Choose ${target}`;
    case "upload":
      return `Upload ${step.files.map(({ name }) => quote(name)).join(", ") || "nothing"} to ${target}`;
    case "submit":
      return `Submit with Enter in ${target}`;
    case "press":
      return `Press ${chordOf(step)} on ${target}`;
  }
}

function clickWords(step: StepOf<"click">, target: string): string {
  const { selection, button, double, position, modifiers } = step;
  if (selection) {
    const [start, end] = selection;
    return start === end
      ? `Place the caret after character ${start} of ${target}`
      : `Select characters ${start + 1} to ${end} of ${target}`;
  }
  const verb = button ? "Right-click" : double ? "Double-click" : "Click";
  const at = position ? ` at ${position.join(", ")}` : "";
  return `${verb} ${target}${at}${modifiers ? ` with ${modifiers.join("+")}` : ""}`;
}

/** A key with its modifiers, such as "Control+k". */
export function chordOf({ key, modifiers = [] }: Extract<Step, { type: "press" }>): string {
  return [...modifiers, key === " " ? "Space" : key].join("+");
}

function nameOf({ name, tag }: StepTarget): string {
  return name ? quote(name) : `<${tag}>`;
}

/** An assertion's description up to its expected text or number: "Value of “Name” is". */
export function checkSubject({ kind, target, expected, attribute }: Check): string {
  const tag = `<${target.tag}>`;
  const element = nameOf(target);
  switch (kind) {
    case "present":
      return `Present: ${element}`;
    case "absent":
      return `Absent: ${element}`;
    case "text":
      return `Text of ${tag} is`;
    case "value":
      return `Value of ${element} is`;
    case "checked":
      return `${expected === "false" ? "Unchecked" : "Checked"}: ${element}`;
    case "count":
      return `Count of ${tag} here is`;
    case "attribute":
      return `Attribute ${attribute} of ${tag} is`;
  }
}

function hideSecrets(text: string): string {
  return splitAtSecrets(text)
    .map((part, index) => (index % 2 ? "••••••" : part))
    .join("");
}

function quote(text: string): string {
  const characters = [...printable(hideSecrets(text)).replace(/\s+/g, " ")];
  const cut = characters.length > LONGEST_QUOTE ? "…" : "";
  return `“${characters.slice(0, LONGEST_QUOTE).join("")}${cut}”`;
}
