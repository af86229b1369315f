import type { Text } from "../page/text.ts";
import type { Position } from "../recording/step-parts.ts";
import type { HttpResponse } from "./messages.ts";
import type { Scope } from "./scope.ts";
import { expectElements, expectText, type HasOptions, type WaitOptions } from "./steps/elements.ts";
import {
  enterInto,
  type FileSource,
  type Option,
  selection,
  type TypeOptions,
  typed,
  typeInto,
  uploads,
} from "./steps/fields.ts";
import { type FormValues, fillForm, submit } from "./steps/forms.ts";
import {
  type ClickOptions,
  click,
  drag,
  dragAlong,
  move,
  press,
  type ScrollOptions,
  scrollUntil,
  selectText,
} from "./steps/gestures.ts";
import { hasJson } from "./steps/json.ts";
import {
  type ElementLocator,
  type Locator,
  locateButton,
  locateElement,
  locateLink,
} from "./steps/locate.ts";
import { type MailOptions, receiveMail } from "./steps/mail.ts";
import { openInBrowser } from "./steps/preview.ts";
import { absoluteUrl, followRedirect, type RequestOptions, request } from "./steps/requests.ts";
import {
  type CheckResult,
  expectPath,
  expectThat,
  hasContentType,
  hasHeader,
  hasRedirect,
  hasStatus,
  type PathOptions,
} from "./steps/responses.ts";

export type StepAction = (scope: Scope) => unknown;

/** The steps that both a session and a chain have. Each returns a new chain. */
export abstract class Verbs<Chain> {
  protected abstract step(verb: keyof Verbs<Chain>, subject: unknown, work: StepAction): Chain;

  /** Loads a path or a URL. */
  visit(url: string | URL): Chain {
    const href = url instanceof URL ? url.href : url;
    return this.step("visit", href, (scope) => scope.driver.visit(absoluteUrl(scope, href)));
  }

  goBack(): Chain {
    return this.step("goBack", undefined, ({ driver }) => driver.back());
  }

  reload(): Chain {
    return this.step("reload", undefined, ({ driver }) => driver.reload());
  }

  /** Sends a request with the session's cookies and CSRF token. Its response becomes the page. */
  request(method: string, url: string, options: RequestOptions = {}): Chain {
    return this.step("request", `${method} ${url}`, (scope) =>
      request(scope, method, url, options),
    );
  }

  /** Follows one redirect, in a session that has `followRedirects: false`. */
  followRedirect(): Chain {
    return this.step("followRedirect", undefined, followRedirect);
  }

  clickLink(link: Locator, options: ClickOptions = {}): Chain {
    return this.step("clickLink", link, (scope) =>
      click(scope, () => locateLink(scope.root, link), options),
    );
  }

  clickButton(button: Locator, options: ClickOptions = {}): Chain {
    return this.step("clickButton", button, (scope) =>
      click(scope, () => locateButton(scope.root, button), options),
    );
  }

  /** Clicks any element, such as a row with `phx-click`. */
  click(element: ElementLocator, options: ClickOptions = {}): Chain {
    return this.step("click", element, (scope) =>
      click(scope, () => locateElement(scope.root, element), options),
    );
  }

  /** Moves the pointer onto an element. Needs the browser driver. */
  hover(element: ElementLocator): Chain {
    return this.step("hover", element, (scope) => move(scope, element, { type: "hover" }));
  }

  /** Drags an element to the middle of another. Needs the browser driver. */
  drag(element: ElementLocator, to: ElementLocator): Chain {
    return this.step("drag", element, (scope) => drag(scope, element, to));
  }

  /** Drags through points relative to the element's top left corner. Needs the browser driver. */
  dragAlong(element: ElementLocator, path: Position[]): Chain {
    return this.step("dragAlong", element, (scope) => dragAlong(scope, element, path));
  }

  /** Scrolls a list, or the page as "html", until it has loaded `to`. Needs the browser driver. */
  scroll(list: ElementLocator, to: ElementLocator, options: ScrollOptions = {}): Chain {
    return this.step("scroll", list, (scope) => {
      const finder = (element: ElementLocator) => () => locateElement(scope.root, element);
      return scrollUntil(scope, finder(list), finder(to), options);
    });
  }

  /** Selects rich text between two offsets, or places the caret. Needs the browser driver. */
  selectText(area: ElementLocator, start: number, end = start): Chain {
    return this.step("selectText", area, (scope) => selectText(scope, area, start, end));
  }

  /** Types key by key at the caret, for a page that listens to keys. */
  type(field: Locator, text: string, options: TypeOptions = {}): Chain {
    return this.step("type", field, (scope) => typeInto(scope, field, text, options));
  }

  /** Presses a key, named as in `KeyboardEvent.key`, on an element: "Enter", "Control+k". */
  press(element: ElementLocator, key: string): Chain {
    return this.step("press", element, (scope) => press(scope, element, key));
  }

  /** Replaces a field's text. */
  fillIn(field: Locator, value: string | number): Chain {
    return this.step("fillIn", field, (scope) =>
      enterInto(scope, field, "text", (input) => typed(input, value)),
    );
  }

  /** Selects these options and no others. */
  select(field: Locator, option: Option | Option[]): Chain {
    return this.step("select", field, (scope) =>
      enterInto(scope, field, "select", (select) => selection(select, option)),
    );
  }

  check(field: Locator): Chain {
    return this.step("check", field, (scope) =>
      enterInto(scope, field, "checkbox", () => ({ checked: true })),
    );
  }

  uncheck(field: Locator): Chain {
    return this.step("uncheck", field, (scope) =>
      enterInto(scope, field, "checkbox", () => ({ checked: false })),
    );
  }

  /** Picks a radio button. */
  choose(field: Locator): Chain {
    return this.step("choose", field, (scope) =>
      enterInto(scope, field, "radio", () => ({ checked: true })),
    );
  }

  upload(field: Locator, file: FileSource | FileSource[]): Chain {
    return this.step("upload", field, (scope) =>
      enterInto(scope, field, "file", (input) => uploads(input, file)),
    );
  }

  /** Submits the form that was filled last, as Enter does. */
  submit(): Chain {
    return this.step("submit", undefined, (scope) => submit(scope));
  }

  /** Fills a form's fields by name. */
  fillForm(form: ElementLocator, values: FormValues): Chain {
    return this.step("fillForm", form, (scope) => fillForm(scope, form, values));
  }

  /** Fills a form's fields by name, then submits it as Enter does. */
  submitForm(form: ElementLocator, values: FormValues = {}): Chain {
    return this.step("submitForm", form, async (scope) => {
      await fillForm(scope, form, values);
      await submit(scope, form);
    });
  }

  /** Waits for a mail and makes it the page, so that its links can be clicked. */
  receiveMail(options: MailOptions = {}): Chain {
    return this.step("receiveMail", options, (scope) => receiveMail(scope, options));
  }

  /** Opens a copy of the page in your own browser, for debugging. */
  openInBrowser(): Chain {
    return this.step("openInBrowser", undefined, openInBrowser);
  }

  /** Asserts that an element matches the CSS selector and all the options. */
  assertHas(selector: string, options: HasOptions = {}): Chain {
    return this.step("assertHas", selector, (scope) =>
      expectElements(scope, true, selector, options),
    );
  }

  refuteHas(selector: string, options: HasOptions = {}): Chain {
    return this.step("refuteHas", selector, (scope) =>
      expectElements(scope, false, selector, options),
    );
  }

  assertText(text: Text, options: WaitOptions = {}): Chain {
    return this.step("assertText", text, (scope) => expectText(scope, true, text, options));
  }

  refuteText(text: Text, options: WaitOptions = {}): Chain {
    return this.step("refuteText", text, (scope) => expectText(scope, false, text, options));
  }

  /** Asserts the current path. A `*` stands for any text within one segment. */
  assertPath(path: Text, options: PathOptions = {}): Chain {
    return this.step("assertPath", path, (scope) => expectPath(scope, true, path, options));
  }

  refutePath(path: Text, options: PathOptions = {}): Chain {
    return this.step("refutePath", path, (scope) => expectPath(scope, false, path, options));
  }

  assertStatus(status: number): Chain {
    return this.step("assertStatus", status, expect(true, hasStatus, status));
  }

  refuteStatus(status: number): Chain {
    return this.step("refuteStatus", status, expect(false, hasStatus, status));
  }

  assertHeader(name: string, value?: Text): Chain {
    return this.step("assertHeader", name, expect(true, hasHeader, name, value));
  }

  refuteHeader(name: string, value?: Text): Chain {
    return this.step("refuteHeader", name, expect(false, hasHeader, name, value));
  }

  /** Asserts the media type, or its last part, such as "json". */
  assertContentType(type: string): Chain {
    return this.step("assertContentType", type, expect(true, hasContentType, type));
  }

  refuteContentType(type: string): Chain {
    return this.step("refuteContentType", type, expect(false, hasContentType, type));
  }

  /**
   * Asserts that the body is JSON with these values. Objects may have more keys, unless `exact`.
   */
  assertJson(json: unknown, options: { exact?: boolean } = {}): Chain {
    return this.step("assertJson", json, expect(true, hasJson, json, options));
  }

  refuteJson(json: unknown, options: { exact?: boolean } = {}): Chain {
    return this.step("refuteJson", json, expect(false, hasJson, json, options));
  }

  /** Asserts that the last request was redirected there, whether or not the session followed. */
  assertRedirect(to?: Text, options: { status?: number } = {}): Chain {
    return this.step("assertRedirect", to, expect(true, hasRedirect, to, options));
  }

  refuteRedirect(to?: Text, options: { status?: number } = {}): Chain {
    return this.step("refuteRedirect", to, expect(false, hasRedirect, to, options));
  }
}

function expect<Arguments extends unknown[]>(
  expected: boolean,
  find: (response: HttpResponse, ...rest: Arguments) => CheckResult,
  ...rest: Arguments
): StepAction {
  return ({ driver }) => expectThat(expected, find(driver.response, ...rest));
}
