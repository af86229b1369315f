import { only } from "../../../analysis/pages/select.ts";
import type { SampleFile } from "../../../analysis/uploads.ts";
import { quoted } from "../../../libraries/javascript.ts";
import { toPlaywrightCss } from "../../../libraries/playwright.ts";
import { type HasData, SCROLL_BY, type SessionCall } from "../../gestures/calls.ts";
import { bufferFor, type Source } from "../../typescript/source.ts";

/** The expressions for a call, each to be awaited. Playwright needs no code for some calls. */
export function expressionsOf(call: SessionCall<string>, source: Source): string[] {
  const clears = call.verb === "type" && call.clear ? [`${call.query}.clear()`] : [];
  return clears.concat(expressionOf(call, source) ?? []);
}

function expressionOf(call: SessionCall<string>, source: Source): string | undefined {
  const literal = (value: unknown) => source.literal(value);
  switch (call.verb) {
    case "visit":
      return `page.goto(${source.url(call.url).text})`;
    case "goBack":
    case "reload":
      return `page.${call.verb}()`;
    case "request": {
      const { form, json, body } = call.options;
      const pairs = Array.isArray(form);
      const headers = pairs ? { "content-type": "application/x-www-form-urlencoded" } : undefined;
      const data = pairs ? new URLSearchParams(form).toString() : (json ?? body);
      const options = { method: call.method, form: pairs ? undefined : form, headers, data };
      return `page.request.fetch(${source.url(call.url).text}, ${literal(options)})`;
    }
    case "receiveMail":
      return `page.goto(await mailedLink(page, ${quoted(call.prefix)}))`;
    case "clickLink":
    case "clickButton":
    case "click": {
      const { double, modifiers, button, position, files } = call.options;
      if (files)
        return `(await openFileChooser(page, ${call.query})).setFiles(${literal(payloadsOf(files))})`;
      const options = literal({ button, position, modifiers }).replace(/^\{\}$/, "");
      return `${call.query}.${double ? "dblclick" : "click"}(${options})`;
    }
    case "type":
      return `${call.query}.pressSequentially(${literal(call.value)})`;
    case "selectText":
      return `selectText(${call.query}, ${call.start}, ${call.end})`;
    case "dragAlong":
      return `dragAlong(page, ${call.query}, ${literal(call.path)})`;
    case "scroll": {
      const by = call.direction === "down" ? "" : `, ${literal(SCROLL_BY[call.direction])}`;
      return `scrollUntil(${call.query}, ${call.to}${by})`;
    }
    case "hover":
    case "check":
    case "uncheck":
      return `${call.query}.${call.verb}()`;
    case "choose":
      return `${call.query}.check()`;
    case "drag":
      return `${call.query}.dragTo(${call.to})`;
    case "fillIn":
      return `${call.query}.fill(${literal(call.value)})`;
    case "press":
      return `${call.query}.press(${literal(call.key)})`;
    case "select": {
      const options = call.options.map((each) =>
        typeof each === "string" ? { label: each } : each,
      );
      return `${call.query}.selectOption(${literal(only(options) ?? options)})`;
    }
    case "upload": {
      const all = payloadsOf(call.files);
      return call.dropped
        ? `${call.query}.drop({ files: ${literal(all)} })`
        : `${call.query}.setInputFiles(${literal(all)})`;
    }
    case "assertPath":
      return `page.waitForURL(${pathTest(call.path)})`;
    case "refutePath":
      return `page.waitForURL((url) => url.pathname !== ${quoted(call.path)})`;
    case "assertHas":
      return expectation(call.selector, call.options, source);
    case "fillForm":
    case "assertStatus":
    case "readId":
      return undefined;
  }
}

function payloadsOf(files: SampleFile[]) {
  const all = files.map((file) => ({
    name: file.name,
    mimeType: file.type,
    buffer: bufferFor(file),
  }));
  return only(all) ?? all;
}

function expectation(
  selector: string,
  { text, count, value, checked, wait }: HasData,
  source: Source,
): string {
  const css = source.literal(toPlaywrightCss(selector));
  const locator = `page.locator(${css}${text ? `, { hasText: ${source.literal(text)} }` : ""})`;
  const timeout = wait ? source.literal({ timeout: wait }) : "";
  if (value !== undefined) return `expect(${locator}).toHaveValue(${source.literal(value)})`;
  if (checked !== undefined) return `expect(${locator})${checked ? "" : ".not"}.toBeChecked()`;
  if (count === undefined) return `expect(${locator}.first()).toBeAttached(${timeout})`;
  return `expect(${locator}).toHaveCount(${count}${timeout && `, ${timeout}`})`;
}

/** A URL predicate that checks the path and ignores the query. */
function pathTest(path: string): string {
  if (!path.includes("*")) return `(url) => url.pathname === ${quoted(path)}`;
  return `(url) => /^${patternOf(path)}$/.test(url.pathname)`;
}

function patternOf(path: string): string {
  return path
    .split("*")
    .map((part) => part.replace(/[^\w%-]/g, "\\$&"))
    .join("[^/]+");
}
