import { isSecretName } from "../recording/sensitive.ts";
import { isField, nameOf } from "./controls.ts";

const SHORT_SECRET = 12;

/** Tells which fields take secrets, even after a "show password" button has made one plain text. */
export class SecretFields {
  /** Names and labels that the user has added, in lower case. */
  names: string[] = [];
  #revealed = new WeakSet<Node>();

  constructor(signal: AbortSignal) {
    const observer = new MutationObserver((changes) => {
      for (const { target, oldValue } of changes) {
        if (oldValue?.toLowerCase() === "password") this.#revealed.add(target);
      }
    });
    observer.observe(document, {
      subtree: true,
      attributeFilter: ["type"],
      attributeOldValue: true,
    });
    signal.addEventListener("abort", () => observer.disconnect());
  }

  /** What may be known of the secret in a field. Undefined if it holds none. */
  describe(field: Element): { name: string; short?: true } | undefined {
    if (!isField(field) || field.value === "") return undefined;
    if (field.type === "password") this.#revealed.add(field);
    const label = nameOf(field);
    const hints = [field.getAttribute("autocomplete") ?? "", field.name, field.id, label];
    const isNamed = (hint: string) =>
      isSecretName(hint) || this.names.some((name) => hint.toLowerCase().includes(name));
    if (!this.#revealed.has(field) && !hints.some(isNamed)) return undefined;
    const name = capitals(label) || capitals(field.name) || "SECRET";
    return field.value.length < SHORT_SECRET ? { name, short: true } : { name };
  }
}

function capitals(label: string): string {
  const plain = label.normalize("NFKD").replace(/\p{M}/gu, "").toUpperCase();
  return (plain.match(/[A-Z\d]+/g) ?? []).join("_");
}
