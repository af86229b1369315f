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
import { isCheckable, type Trigger } from "./events.ts";
import { LiveTab } from "./tab.ts";
import { UPLOAD_REF } from "./uploads.ts";

const MAX_NESTED_GESTURES = 20;

/**
 * The `http` driver. Each action fires the page's `phx-*` bindings, then HTML's default action. As
 * in a browser, all the events of one action see the page as it was before any reply.
 */
export class LiveDriver extends LiveTab {
  /** How many actions are running. One may trigger another, as a click on a label does. */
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
      // Typing ends with a keyup, which a search box may listen for.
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
    const clickable = closest(element, (one) => isControl(one) || one.name === "label");
    const control = clickable?.name === "label" ? labelledControl(clickable) : clickable;
    // A checkbox or radio button fires its bindings in `enter`, when it changes.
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

    const form = clickable && formOf(clickable);
    if (form && isSubmitButton(clickable) && !isMethodLink(clickable) && this.#isLiveForm(form)) {
      return this.#run(form, { type: "submit", submitter: clickable });
    }
    const isReset = form && controlType(clickable) === "reset";
    const leadsAway = bound?.attribs.href !== "#" && clickRequest(this.page, element);
    if (!bound || leadsAway || isReset) await super.activate(element);
    if (isReset) {
      this.events?.inputs.used.clear();
      await this.#change(clickable);
    }
  }

  async #gesture(element: Element, act: () => Promise<void>): Promise<void> {
    const { tree } = this.page;
    try {
      if (++this.#depth > MAX_NESTED_GESTURES)
        throw new Error("The page's events loop: each one triggers the next.");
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

  /** Fires the element's key binding, or else the window's. Returns whether there was one. */
  async #key(element: Element, trigger: Trigger & { key: string }): Promise<boolean> {
    const own = hasAttribute(element, `phx-${trigger.type}`);
    const binding = own ? `phx-${trigger.type}` : `phx-window-${trigger.type}`;
    const bound = own ? [element] : elementsIn(this.page.tree, (one) => hasAttribute(one, binding));
    const listeners = bound.filter((one) => listensFor(one, trigger.key));
    for (const listener of listeners) await this.#run(listener, trigger, binding);
    return listeners.length > 0;
  }

  async #run(source: Element | undefined, trigger: Trigger, binding = `phx-${trigger.type}`) {
    for (const command of source ? commandsOf(source, binding) : []) {
      const { kind, args } = command;
      if (kind === "dispatch") await this.#dispatch(command);
      else if (kind === "patch" || kind === "navigate") {
        await this.#go(kind, args.href, args.replace === true);
      } else if (this.events) await this.events.push(this.page, command, trigger);
      else throw needsScript(command.source);
    }
  }

  /** Handles `JS.dispatch`. Ignores other event types, which only the app's own scripts handle. */
  async #dispatch({ args: { event }, target }: Command): Promise<void> {
    if (event === "click" && fieldKind(target) !== "file") await this.click(target, true);
    else if (event === "submit" && this.#isLiveForm(target)) await this.submit(target, undefined);
    else if ((event === "change" || event === "input") && isControl(target)) {
      await this.#gesture(target, () => this.#change(target));
    }
  }

  /** On a live page, the navigation is queued until the action's events have been pushed. */
  async #go(kind: "patch" | "navigate", href: unknown, replace: boolean): Promise<void> {
    const url = resolveUrl(this.page, String(href))?.href;
    if (!url) throw new Error(`${JSON.stringify(href)} is not a URL.`);
    const navigation = { kind, url, replace, by: "client" as const };
    if (this.events) this.events.connection.clientNavigations.push(navigation);
    else await this.move(navigation);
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
