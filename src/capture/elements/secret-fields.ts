import { describeSecret, isNamedSecret, isSecretName } from "../../recording/secrets/rules.ts";
import type { Listen } from "../listen.ts";
import { isSecretField } from "../replayed.ts";
import { focusOf, isField, nameOf } from "./controls.ts";

/** Tells which fields take secrets, even after a "show password" button has made one plain text. */
export class SecretFields {
  /** Names and labels that the user has added, in lower case. */
  names: string[] = [];
  /** Whether the last key went into a secret field. */
  hadLastKey = false;
  #revealed = new WeakSet<Node>();
  /** Some pages reveal a password by putting another field in its place. */
  #passwordNames = new Set<string>();

  constructor(hear: Listen, signal: AbortSignal) {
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
    hear("keydown", (event) => {
      const element = focusOf(event);
      this.hadLastKey = element !== undefined && this.#isSecret(element);
    });
    signal.addEventListener("abort", () => observer.disconnect());
  }

  /** What may be known of the secret in a field. Undefined if it holds none. */
  describe(field: Element): { name: string; short?: true } | undefined {
    if (!isField(field) || !this.#isSecret(field) || field.value === "") return undefined;
    return describeSecret(field.value, nameOf(field), field.name);
  }

  #isSecret(field: Element): boolean {
    if (!isField(field)) return false;
    if (field.type === "password") {
      this.#revealed.add(field);
      if (field.name) this.#passwordNames.add(field.name);
    }
    if (isSecretField(field)) this.#revealed.add(field);
    if (this.#revealed.has(field) || this.#passwordNames.has(field.name)) return true;
    const hints = [field.getAttribute("autocomplete") ?? "", field.name, field.id, nameOf(field)];
    return hints.some(isSecretName) || isNamedSecret(hints, this.names);
  }
}
