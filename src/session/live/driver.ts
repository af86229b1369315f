import { attribute, type Element, elementsIn, hasAttribute } from "../../html/tree.ts";
import {
  controlType,
  fieldKind,
  formOf,
  isButton,
  isControl,
  isDisabled,
  isLink,
  isSubmitButton,
  labelledControl,
} from "../../page/controls.ts";
import type { Entered } from "../../page/fields.ts";
import { closest } from "../../page/page.ts";
import { clickRequest, isMethodLink } from "../../page/request.ts";
import { resolveUrl } from "../../page/url.ts";
import type { Answer } from "../driver.ts";
import { needsScript } from "../errors/explain.ts";
import { type Command, commandsOf } from "./commands.ts";
import { type Cause, isCheckable } from "./events.ts";
import { LiveTab } from "./tab.ts";
import { UPLOAD_REF } from "./uploads.ts";

const MAX_NESTED_GESTURES = 20;

/**
 * The `http` driver. It offers each gesture to the page's `phx-*` bindings, then to HTML. As in a
 * browser, all that one gesture sets off reads the page as it was before any reply.
 */
export class LiveDriver extends LiveTab {
  /** Above zero while a gesture is under way. One may set off another, as a label does. */
  #depth = 0;

  override click(element: Element, answer: Answer): Promise<void> {
    return this.#gesture(element, () => super.click(element, answer));
  }

  override enter(field: Element, entered: Entered): Promise<void> {
    return this.#gesture(field, async () => {
      await super.enter(field, entered);
      if (entered.files && hasAttribute(field, UPLOAD_REF)) {
        this.events?.uploads.choose(field, entered.files);
      }
      if (isCheckable(field)) await this.#run(nearest(field, "phx-click"), { type: "click" });
      await this.#change(field);
      // Typing ends with a key's release, which a search box may listen for.
      const key = [...(entered.value ?? "")].at(-1) ?? "Backspace";
      if (entered.value !== undefined && listensFor(field, key)) {
        await this.#run(field, { type: "keyup", key });
      }
    });
  }

  override submit(form: Element, button: Element | undefined): Promise<void> {
    if (button || !this.#isLiveForm(form)) return super.submit(form, button);
    return this.#gesture(form, () => this.#run(form, { type: "submit", submitter: undefined }));
  }

  override press(element: Element, key: string): Promise<void> {
    return this.#gesture(element, async () => {
      const { tree } = this.page;
      const down = await this.#key(element, { type: "keydown", key });
      const isField = element.name === "input" && formOf(element) !== undefined;
      const acts = key === "Enter" && (isField || isLink(element) || isButton(element));
      if (acts && this.page.tree === tree) await super.press(element, key);
      const up = await this.#key(element, { type: "keyup", key });
      if (key === "Tab") await this.#focus(undefined);
      else if (!down && !acts && !up) throw needsScript(element);
    });
  }

  protected override async activate(element: Element): Promise<void> {
    const actor = closest(element, (one) => isControl(one) || one.name === "label");
    const control = actor?.name === "label" ? labelledControl(actor) : actor;
    // A box fires its bindings when it changes, in `enter`.
    if (control && (isDisabled(control) || isCheckable(control))) return super.activate(element);

    const { tree } = this.page;
    const link = nearest(element, "data-phx-link");
    const bound = link ?? nearest(element, "phx-click");
    await this.#run(bound, { type: "click" });
    if (this.page.tree !== tree || this.events?.connection.leaving) return;
    if (link) {
      const kind = attribute(link, "data-phx-link") === "patch" ? "patch" : "navigate";
      const replace = attribute(link, "data-phx-link-state") === "replace";
      return this.#go(kind, attribute(link, "href"), replace);
    }

    const form = actor && formOf(actor);
    if (form && isSubmitButton(actor) && !isMethodLink(actor) && this.#isLiveForm(form)) {
      return this.#run(form, { type: "submit", submitter: actor });
    }
    const isReset = form && controlType(actor) === "reset";
    const leadsAway = bound?.attribs.href !== "#" && clickRequest(this.page, element);
    if (!bound || leadsAway || isReset) await super.activate(element);
    if (isReset) {
      this.events?.inputs.used.clear();
      await this.#change(actor);
    }
  }

  async #gesture(element: Element, act: () => Promise<void>): Promise<void> {
    const { tree } = this.page;
    try {
      if (++this.#depth > MAX_NESTED_GESTURES) throw new Error("The page's events loop.");
      if (this.#depth === 1) await this.#focus(element);
      await act();
    } finally {
      this.#depth--;
    }
    if (this.#depth === 0 && this.page.tree === tree) await this.settle();
  }

  async #focus(element: Element | undefined): Promise<void> {
    const inputs = this.events?.inputs;
    if (!inputs || inputs.focused === element) return;
    await this.#run(inputs.focused, { type: "blur" });
    inputs.focused = element && isControl(element) ? element : undefined;
    await this.#run(inputs.focused, { type: "focus" });
  }

  async #change(field: Element): Promise<void> {
    const source = attribute(field, "phx-change") ? field : formOf(field);
    if (this.events) await this.#run(source, { type: "change", field });
  }

  /** Fires the element's own binding, or else the window's. Tells whether any took the key. */
  async #key(element: Element, cause: Cause & { key: string }): Promise<boolean> {
    const own = hasAttribute(element, `phx-${cause.type}`);
    const binding = own ? `phx-${cause.type}` : `phx-window-${cause.type}`;
    const bound = own ? [element] : elementsIn(this.page.tree, (one) => hasAttribute(one, binding));
    const listeners = bound.filter((one) => listensFor(one, cause.key));
    for (const listener of listeners) await this.#run(listener, cause, binding);
    return listeners.length > 0;
  }

  async #run(source: Element | undefined, cause: Cause, binding = `phx-${cause.type}`) {
    for (const command of source ? commandsOf(source, binding) : []) {
      const { kind, args } = command;
      if (kind === "dispatch") await this.#dispatch(command);
      else if (kind === "patch" || kind === "navigate") {
        await this.#go(kind, args.href, args.replace === true);
      } else if (this.events) await this.events.push(this.page, command, cause);
      else throw needsScript(command.source);
    }
  }

  /** Any other event is for the app's own scripts. */
  async #dispatch({ args: { event }, target }: Command): Promise<void> {
    if (event === "click" && fieldKind(target) !== "file") await this.click(target, true);
    else if (event === "submit" && this.#isLiveForm(target)) await this.submit(target, undefined);
    else if ((event === "change" || event === "input") && isControl(target)) {
      await this.#gesture(target, () => this.#change(target));
    }
  }

  /** On a live page the move waits its turn, after the gesture's pushes. */
  async #go(kind: "patch" | "navigate", href: unknown, replace: boolean): Promise<void> {
    const url = resolveUrl(this.page, String(href))?.href;
    if (!url) throw new Error(`${JSON.stringify(href)} is not a URL.`);
    const order = { kind, url, replace, by: "client" as const };
    if (this.events) this.events.connection.asked.push(order);
    else await this.move(order);
  }

  #isLiveForm(form: Element): boolean {
    return this.events !== undefined && !!attribute(form, "phx-submit");
  }
}

function nearest(element: Element, name: string): Element | undefined {
  return closest(element, (one) => hasAttribute(one, name));
}

function listensFor(element: Element, key: string): boolean {
  return (attribute(element, "phx-key") || key).toLowerCase() === key.toLowerCase();
}
