import fc from "fast-check";

const oneOf = fc.constantFrom;
const maybe = <T>(values: fc.Arbitrary<T>, chance = 3) =>
  fc.oneof(
    { arbitrary: fc.constant(undefined), weight: chance - 1 },
    { arbitrary: values, weight: 1 },
  );
const flag = (chance = 3) => maybe(oneOf(""), chance);

const text = fc.string({ unit: oneOf(..."ab1 &=+%\"'<>\\*~é€日😀\n\r\t\u00a0"), maxLength: 5 });
const name = fc.oneof(oneOf("a", "b", "user[name]", "tags[]", "_charset_", "", undefined), text);

/** Markup stays ASCII, so that it reads the same in any encoding. */
const escaped = (value: string) => value.replace(/[^\w ]/gu, (c) => `&#${c.codePointAt(0)};`);

function tag(
  name: string,
  attributes: Record<string, fc.Arbitrary<string>>,
  content?: fc.Arbitrary<string>,
) {
  return fc
    .tuple(fc.record(attributes), content ?? fc.constant(undefined))
    .map(([values, inner]) => {
      const written = Object.entries(values).map(([key, value]) =>
        value === undefined ? "" : ` ${key}="${escaped(value)}"`,
      );
      return `<${name}${written.join("")}>${inner === undefined ? "" : `${inner}</${name}>`}`;
    });
}

const many = (markup: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(markup, { maxLength, size: "max" }).map((parts) => parts.join(""));

const common = { name, disabled: flag(8), form: maybe(oneOf("main", "other", "missing"), 6) };
const value = maybe(text, 2);
const method = oneOf("post", "POST", "post", "get", "put", undefined);
const enctype = oneOf("multipart/form-data", "TEXT/plain", "nonsense", undefined);
const action = oneOf("/sent", "sent?old=1", "/sent?q=é#end", " ../sent ");

const option = tag(
  "option",
  { value, selected: flag(), disabled: flag(5), label: maybe(text, 8) },
  text.map(escaped),
);
const options = many(
  fc.oneof(option, option, tag("optgroup", { disabled: flag() }, many(option, 2))),
  4,
);
const typed = (type: string[], ...values: string[]) =>
  tag("input", { ...common, type: oneOf(...type), value: oneOf(undefined, ...values) });
const number = maybe(oneOf("0", "3", "-2", "0.1", "7.5", "200", "x"), 2);

const control = fc.oneof(
  tag("input", {
    ...common,
    type: oneOf(undefined, "TEXT", "hidden", "password", "search", "tel", "url", "odd"),
    value,
    dirname: maybe(oneOf("dir"), 6),
    "data-type": maybe(text),
  }),
  tag("input", {
    ...common,
    type: oneOf("checkbox", "radio"),
    name: oneOf("a", "r"),
    value,
    checked: flag(2),
  }),
  tag("input", {
    ...common,
    type: oneOf("radio"),
    name: oneOf("r"),
    value,
    checked: flag(2),
    "data-click": flag(4),
  }),
  tag("input", { ...common, type: oneOf("file", "submit", "reset", "button", "image"), value }),
  tag("input", {
    ...common,
    type: oneOf("range"),
    value: number,
    min: number,
    max: number,
    step: number,
  }),
  fc.oneof(
    typed(["email"], " a@b.c ", "a@b.c\n"),
    typed(["number"], "1e3", "1.", "-.5", "ten"),
    typed(["color"], "#AABBCC", "#abc", "x"),
    typed(
      ["date", "month", "week", "time"],
      "2024-02-29",
      "2023-02-29",
      "2024-02",
      "2024-W09",
      "09:30",
      "24:00",
    ),
    typed(["datetime-local"], "2024-02-29T09:30:00", "2024-02-29 09:30:10.500", "2024-02-29"),
  ),
  tag("textarea", { ...common, "data-type": maybe(text) }, text.map(escaped)),
  tag("select", { ...common, multiple: flag(), size: maybe(oneOf("1", "3"), 4) }, options),
  tag("button", { ...common, value }, oneOf("Other")),
);

const legend = tag("legend", {}, many(control, 1));
const part = fc.oneof(
  { arbitrary: control, weight: 6 },
  {
    arbitrary: tag(
      "fieldset",
      { disabled: flag(2), dir: maybe(oneOf("rtl")) },
      many(fc.oneof(legend, control), 3),
    ),
    weight: 2,
  },
  { arbitrary: tag("template", {}, control), weight: 1 },
);

const overrides = {
  id: oneOf("go"),
  form: oneOf("main"),
  name,
  formaction: maybe(action, 5),
  formmethod: maybe(method, 5),
  formenctype: maybe(enctype, 5),
};
const submitter = fc.oneof(
  tag("button", { ...overrides, value }, oneOf("Go")),
  tag("input", { ...overrides, type: oneOf("submit"), value }),
  tag("input", { ...overrides, type: oneOf("image") }),
);

const form = tag(
  "form",
  {
    id: oneOf("main"),
    novalidate: oneOf(""),
    method,
    enctype,
    action,
    "accept-charset": maybe(oneOf("utf-8", "bad, latin1", "euc-jp"), 5),
  },
  fc.tuple(many(part, 8), submitter, many(part, 8)).map((parts) => parts.join("")),
);

/** A page whose form is sent by `#go`, after typing each `data-type` and clicking each `data-click`. */
export const formPage = fc.record({
  charset: oneOf("utf-8", "utf-8", "windows-1252", "shift_jis"),
  html: fc
    .tuple(many(part, 2), form, tag("form", { id: oneOf("other") }, many(part, 2)))
    .map((parts) => `<!doctype html>${parts.join("")}`)
    // Against the standard, Chromium encodes plain text by the form's method, not by the button's.
    .filter((html) => !(html.includes("plain") && html.includes("formmethod"))),
});
