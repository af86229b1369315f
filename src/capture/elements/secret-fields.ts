import { describeSecret, hasSecretLabel } from "../../recording/secrets/names.ts";
import { isKey } from "../../recording/secrets/tokens.ts";
import type { Listen } from "../listen.ts";
import { isSecretField } from "../replayed.ts";
import { eventTarget, type Field, focusOf, isField, isToggle, nameOf } from "./controls.ts";
import { SecretTyping } from "./secret-typing.ts";

/** Tells which fields take secrets, even after a "Show password" button has made one plain text. */
export class SecretFields {
  /** The "Secret fields" setting, in lower case. */
  names: string[] = [];
  /** Whether the last key went into a secret field. */
  hadLastKey = false;
  readonly typing: SecretTyping;
  #known = new WeakSet<Node>();
  #edited = new WeakSet<Node>();
  /** Some pages reveal a password by putting another field in its place. */
  #passwordNames = new Set<string>();
  #passwordIds = new Set<string>();

  constructor(listen: Listen, signal: AbortSignal) {
    this.typing = new SecretTyping(listen);
    const observer = new MutationObserver((changes) => {
      for (const { target, oldValue } of changes) {
        if (oldValue?.toLowerCase() === "password") this.#known.add(target);
      }
    });
    observer.observe(document, {
      subtree: true,
      attributeFilter: ["type"],
      attributeOldValue: true,
    });
    listen("keydown", (event) => {
      const element = focusOf(event);
      this.hadLastKey = element !== undefined && this.#isSecret(element);
    });
    listen("input", (event) => this.#edited.add(eventTarget(event) ?? document));
    signal.addEventListener("abort", () => observer.disconnect());
  }

  /** The `secret` metadata for the field's step. Undefined if the field holds no secret. */
  describe(field: Element): { name: string; short?: true } | undefined {
    if (!isField(field) || !this.#isSecret(field) || field.value === "") return undefined;
    return describeSecret(field.value, nameOf(field), field.name);
  }

  /** The name and value of each secret field, to mask those filled while not recording. */
  inDocument(root: Document | ShadowRoot = document): [string, string][] {
    return [...root.querySelectorAll("*")].flatMap((element): [string, string][] => {
      if (element.shadowRoot) return this.inDocument(element.shadowRoot);
      if (!(element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement))
        return [];
      const { type, name, value, defaultValue } = element;
      // Skip unedited fields: finding labels is slow, and server values are masked with the page.
      const isEdited = value !== defaultValue || this.#edited.has(element);
      return (isEdited || type === "password") && this.#isSecret(element) ? [[name, value]] : [];
    });
  }

  #isSecret(field: Element): boolean {
    if (!isField(field) || !takesText(field)) return false;
    const { type, name, id } = field;
    if (type === "password") {
      if (name) this.#passwordNames.add(name);
      if (id) this.#passwordIds.add(id);
    }
    if (type === "password" || isSecretField(field) || showsDots(field)) this.#known.add(field);
    if (this.#known.has(field) || this.#passwordNames.has(name) || this.#passwordIds.has(id))
      return true;
    return isKey(field.value) || hasSecretLabel(labelsOf(field), this.names);
  }
}

function takesText(field: Field): boolean {
  return !isToggle(field) && !/^(hidden|file|select)/.test(field.type);
}

function showsDots(field: Field): boolean {
  return /disc|circle|square/.test(
    getComputedStyle(field).getPropertyValue("-webkit-text-security"),
  );
}

/** Includes each label's first text node by itself, since a hint may follow the name. */
function labelsOf(field: Field): string[] {
  const root = field.getRootNode() as Document | ShadowRoot;
  const ids = field.getAttribute("aria-labelledby")?.split(/\s+/) ?? [];
  const labels = [...(field.labels ?? []), ...ids.flatMap((id) => root.getElementById(id) ?? [])];
  const attributes = ["autocomplete", "name", "id", "aria-label"];
  return [
    nameOf(field),
    ...attributes.map((name) => field.getAttribute(name) ?? ""),
    ...labels.map(firstText),
  ];
}

function firstText(label: Element): string {
  const walker = document.createTreeWalker(label, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const text = walker.currentNode.nodeValue?.trim();
    if (text) return text;
  }
  return "";
}
