import type { Element } from "../html/tree.ts";
import type { Entered } from "../page/fields.ts";
import type { Page } from "../page/page.ts";
import type { HttpRequest, HttpResponse } from "./messages.ts";

/** The reply to a dialog: accept it, dismiss it, or type into it. */
export type Answer = boolean | string;

/**
 * A tab. It knows gestures only: finding, checking and wording are written once, above it.
 * Elements are those of the latest `page`, and each gesture resolves once the tab has settled.
 */
export interface Driver {
  /** As of the last gesture or `refresh`. */
  readonly page: Page;
  /** The last response that the tab loaded, downloaded or asked for directly. */
  readonly response: HttpResponse;

  /** Brings `page` up to date. */
  refresh(): Promise<void>;
  /** Waits at most `ms` for the page to change. False at once if it never will. */
  changed(ms: number): Promise<boolean>;

  visit(url: string): Promise<void>;
  back(): Promise<void>;
  reload(): Promise<void>;
  /** Sends a request with the tab's cookies and keeps its `response`. The page stays. */
  send(request: HttpRequest): Promise<HttpResponse>;
  /** Makes a page of a response that came some other way. */
  show(response: HttpResponse): Promise<void>;

  click(element: Element, answer: Answer): Promise<void>;
  enter(field: Element, entered: Entered): Promise<void>;
  /** As Enter in a field does: through the default `button`, if the form has one. */
  submit(form: Element, button: Element | undefined): Promise<void>;
  press(element: Element, key: string): Promise<void>;

  close(): Promise<void>;
}
