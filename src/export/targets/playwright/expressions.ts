import { wildPath } from "../../evidence/references.ts";
import type { Call } from "../../plan/calls.ts";
import { quoted, type Source } from "../../typescript/source.ts";

export function expressionOf({ verb, place, args, pointer }: Call<string>, source: Source): string {
  const [first, second, third] = args;
  const literal = (value: unknown) => source.literal(value);
  switch (verb) {
    case "visit":
      return `page.goto(${source.url(first as string)})`;
    case "goBack":
    case "reload":
      return `page.${verb}()`;
    case "request": {
      const { form, json, body } = (third ?? {}) as Record<string, unknown>;
      const pairs = Array.isArray(form);
      const headers = pairs ? { "content-type": "application/x-www-form-urlencoded" } : undefined;
      const data = pairs ? new URLSearchParams(form).toString() : (json ?? body);
      const options = { method: first, form: pairs ? undefined : form, headers, data };
      return `page.request.fetch(${source.url(second as string)}, ${literal(options)})`;
    }
    case "fillIn":
      return `${place}.fill(${literal(first)})`;
    case "press":
      return `${place}.press(${literal(first)})`;
    case "select": {
      const options = [first]
        .flat()
        .map((each) => (typeof each === "string" ? { label: each } : each));
      return `${place}.selectOption(${literal(Array.isArray(first) ? options : options[0])})`;
    }
    case "check":
    case "choose":
      return `${place}.check()`;
    case "uncheck":
      return `${place}.uncheck()`;
    case "upload": {
      const files = ([first].flat() as Record<string, unknown>[]).map(
        ({ name, type = "application/octet-stream", content }) => {
          const buffer =
            typeof content === "string" ? `Buffer.from(${literal(content)})` : literal(content);
          return `{ name: ${literal(name)}, mimeType: ${literal(type)}, buffer: ${buffer} }`;
        },
      );
      const all = Array.isArray(first) ? `[${files.join(", ")}]` : files[0];
      return pointer ? `${place}.drop({ files: ${all} })` : `${place}.setInputFiles(${all})`;
    }
    case "assertPath":
      return `page.waitForURL(${pathTest(first as string)})`;
    case "assertHas":
    case "refuteHas":
      return expectation(verb === "assertHas", first as string, second ?? {}, source);
    default: {
      const { method = "click", to, modifiers } = pointer ?? {};
      return `${place}.${method}(${to ?? (modifiers ? literal({ modifiers }) : "")})`;
    }
  }
}

interface Expected {
  text?: string;
  value?: string;
  checked?: boolean;
  count?: number;
  wait?: number;
}

function expectation(
  present: boolean,
  selector: string,
  expected: Expected,
  source: Source,
): string {
  const { text, value, checked, count = present ? undefined : 0, wait } = expected;
  const css = source.literal(selector.replaceAll(":lexbor-contains(", ":has-text("));
  const locator = `page.locator(${css}${text ? `, { hasText: ${source.literal(text)} }` : ""})`;
  const timeout = wait ? source.literal({ timeout: wait }) : "";
  if (value !== undefined) return `expect(${locator}).toHaveValue(${source.literal(value)})`;
  if (checked !== undefined) return `expect(${locator})${checked ? "" : ".not"}.toBeChecked()`;
  if (count === undefined) return `expect(${locator}.first()).toBeAttached(${timeout})`;
  return `expect(${locator}).toHaveCount(${count}${timeout && `, ${timeout}`})`;
}

/** A test of the path alone, whatever the query. */
function pathTest(path: string): string {
  if (!path.includes("*")) return `(url) => url.pathname === ${quoted(path)}`;

  return `(url) => /^${patternOf(path)}$/.test(url.pathname)`;
}

/** A pattern for the address of a response, whatever its ids and its query. */
export function responsePattern(url: URL): string {
  return `/${patternOf(wildPath(url))}(\\?|$)/`;
}

function patternOf(path: string): string {
  return path
    .split("*")
    .map((part) => part.replace(/[^\w%-]/g, "\\$&"))
    .join("[^/]+");
}
