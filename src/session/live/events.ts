import { queryAll } from "../../html/query.ts";
import { attribute, type Element, hasAttribute } from "../../html/tree.ts";
import { type Payload, payloadOf } from "../../live/frame.ts";
import { COMPONENT_ID } from "../../live/markup.ts";
import { idOf } from "../../live/nodes.ts";
import { SESSION } from "../../live/patch.ts";
import { controlsOf, controlType, formOf, isControl } from "../../page/controls.ts";
import type { Page } from "../../page/page.ts";
import { describeElement, needsScript, quote } from "../errors/explain.ts";
import type { Command } from "./commands.ts";
import type { Connection } from "./connection.ts";
import { closestWithAttribute } from "./display.ts";
import { formPayload, Inputs } from "./inputs.ts";
import { type Recipient, Uploads } from "./uploads.ts";

/** The DOM event that fired a binding. */
export type Trigger =
  | { type: "click" | "focus" | "blur" }
  | { type: "keydown" | "keyup"; key: string }
  | { type: "change"; field: Element }
  | { type: "submit"; submitter: Element | undefined };

/** Sends a page's events with the same payloads as the LiveView client. */
export class Events {
  readonly inputs = new Inputs();
  readonly uploads: Uploads;

  constructor(readonly connection: Connection) {
    this.uploads = new Uploads(connection);
  }

  async push(page: Page, { source, args }: Command, trigger: Trigger): Promise<void> {
    const event = String(args.event);
    for (const to of recipients(page, source, args.target)) {
      const send = (payload: Payload) =>
        this.connection.push(
          to.id,
          "event",
          { event, cid: to.cid, ...payload },
          `on the event ${quote(event)}`,
        );
      const values = (element: Element) => ({
        ...valuesOf(page, element),
        ...payloadOf(args.value),
      });

      if (trigger.type === "change") {
        const { field } = trigger;
        const form = formOf(field);
        if (!form) throw new Error(`${describeElement(field)} has phx-change but is in no form.`);
        const name = attribute(field, "name");
        const button = field.name === "button" ? field : undefined;
        this.inputs.used.add(field);
        const fields = this.inputs.serialize(
          page,
          form,
          button,
          source === field ? name : undefined,
        );
        await send({
          ...formPayload(this.connection.version, fields, {
            _target: name || "undefined",
            ...values(form),
          }),
          uploads: this.uploads.changePayload(field),
        });
        if (hasAttribute(field, "data-phx-auto-upload")) await this.uploads.autoUpload(field, to);
      } else if (trigger.type === "submit") {
        const controls = controlsOf(source);
        for (const control of controls) this.inputs.used.add(control);
        this.inputs.submitter = trigger.submitter;
        this.inputs.focused = undefined;
        if (!(await this.uploads.sendAll(controls, to))) return;
        const fields = this.inputs.serialize(page, source, trigger.submitter);
        await send(formPayload(this.connection.version, fields, values(source)));
      } else {
        const { type, ...data } = trigger;
        await send({ type, value: { ...data, ...values(source) } });
      }
    }
  }
}

/** Who gets an event: the element's view, or the components or views that `phx-target` names. */
function recipients(page: Page, source: Element, given: unknown): Recipient[] {
  const viewOf = (element: Element) => {
    const container = closestWithAttribute(element, SESSION);
    if (!container) throw needsScript(source);
    return container;
  };
  const target = given ?? attribute(source, "phx-target");
  if (target === undefined) return [{ id: idOf(viewOf(source)) }];
  if (/^\d+$/.test(String(target))) return [{ id: idOf(viewOf(source)), cid: Number(target) }];

  const elements = queryAll(page.tree, String(target));
  if (elements.length === 0) {
    throw new Error(
      `Nothing matches ${quote(String(target))}, the phx-target of ${describeElement(source)}.`,
    );
  }
  return elements.map((element) => {
    const view = viewOf(element);
    const component = closestWithAttribute(element, COMPONENT_ID);
    const isOwn = component && viewOf(component) === view;
    return { id: idOf(view), cid: isOwn ? Number(attribute(component, COMPONENT_ID)) : undefined };
  });
}

/** The element's `phx-value-*` attributes, and its `value` property if it has one. */
function valuesOf(page: Page, element: Element): Payload {
  const named = Object.entries(element.attribs).flatMap(([name, value]) =>
    name.startsWith("phx-value-") ? [[name.slice("phx-value-".length), value]] : [],
  );
  const values: Payload = Object.fromEntries(named);
  if (element.name === "li") values.value = Number.parseInt(element.attribs.value ?? "", 10) || 0;
  if (isControl(element)) values.value = page.fields.value(element);
  if (isCheckable(element) && !page.fields.checked(element)) delete values.value;
  return values;
}

export function isCheckable(element: Element): boolean {
  return ["checkbox", "radio"].includes(controlType(element));
}
