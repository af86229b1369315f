import { CONTROL_WORDS } from "../analysis/conventions.ts";
import { fieldNamed, schemaCalled } from "../analysis/existing/schemas.ts";
import { fieldErrorsIn, fieldOfError, flashesIn, textRunsIn } from "../analysis/pages/content.ts";
import { allElements, labelsIn } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { stringLiteral } from "../export/elixir/syntax/literal.ts";
import { type Element, hasAttribute } from "../html/tree.ts";
import { fieldDefaults } from "../libraries/live-view-test.ts";
import { phoenixText } from "../libraries/phoenix-test/text.ts";
import { type Features, featuresOf } from "../libraries/versions.ts";
import { controlsOf, controlType, fieldKind, optionsOf, optionText } from "../page/controls.ts";
import { closest } from "../page/lookup.ts";
import type { ProjectFacts } from "../project/facts.ts";
import type { FailedTest } from "./failed-test.ts";
import { isField, paramPath, profileOf } from "./profile.ts";
import { find, parsePage, queryOf } from "./query.ts";
import { insertAt, insertCalls, type TestSource } from "./source.ts";
import type { Diagnosis, Site, TextEdit, TracedCall } from "./trace.ts";
import { pairAt } from "./values.ts";

const BY_TYPE: Record<string, string> = {
  number: "1",
  range: "1",
  date: "2030-01-01",
  "datetime-local": "2030-01-01T12:00",
  time: "12:00",
  month: "2030-01",
  week: "2030-W01",
  color: "#336699",
  email: "someone@example.com",
  url: "https://example.com",
  tel: "5550100",
};

/** `page` is what the test saw when it failed. */
export function newRequiredFields(
  { source, calls, earlier, facts }: FailedTest,
  page: TestPage,
): Diagnosis | undefined {
  const submit = calls.findLastIndex(
    ({ name, result }) => result && /^(click_button|submit|render_submit)$/.test(name),
  );
  const begin = calls.findLastIndex(
    ({ name }, index) => index < submit && /^(visit|live|click_link|follow_redirect)$/.test(name),
  );
  const entries = calls.slice(begin + 1, submit + 1).filter((call) => {
    const role = queryOf(call)?.role;
    return isField(role) || role === "form";
  });
  const isLiveViewTest = calls[submit]?.name === "render_submit";
  const call = isLiveViewTest ? entries.at(-1) : calls[submit];
  const site = source.sites[call?.site ?? -1];
  if (!call || !site || entries.length === 0) return undefined;

  const touched = (isLiveViewTest ? [call] : entries).flatMap(paramsOf);
  const marked = refusedFields(page);
  // PhoenixTest omits fields without a value, and Phoenix shows no error for an omitted field.
  const refused =
    marked.length > 0 || isLiveViewTest ? marked : blankRequired(page, touched, facts);
  const form = refused[0] && profileOf(refused[0]).form;
  const isOurs = form && controlsOf(form).some((each) => touched.includes(nameOf(each)));
  // If the server calls a field blank that the test filled in, the app has a bug.
  if (!isOurs || refused.some((field) => touched.includes(nameOf(field)))) return undefined;

  const labels = refused.map((field) => JSON.stringify(profileOf(field).name || nameOf(field)));
  const names = labels.join(" and ");
  const edits = isLiveViewTest
    ? addParams(source, site, refused)
    : addCalls(source, site, refused, page, featuresOf(facts?.libraries ?? {}));
  if (!edits) return { kind: "manual", message: `The form now requires ${names}.` };
  const repair = { cause: `The form now requires ${names}`, edits };

  const oldElement = earlier(entries.at(-1) as TracedCall);
  const oldForm = oldElement && profileOf(oldElement).form;
  const wasThere =
    oldForm && controlsOf(oldForm).some((each) => refused.map(nameOf).includes(nameOf(each)));
  // Ask first: an edit form may have failed to show the record's value.
  if (wasThere || (!oldForm && wasFilledIn(entries[0] as TracedCall))) {
    const message = `The form requires ${names}, which the test does not fill in. That may be a bug.`;
    return { kind: "question", message, choices: [repair] };
  }
  return { kind: "repair", repair };
}

const nameOf = ({ attribs }: Element) => attribs.name?.replace(/\[\]$/, "") ?? "";

function elementOf(call: TracedCall): Element | undefined {
  const [query, page] = [queryOf(call), call.page && parsePage(call.page)];
  return query && page && find(query, page);
}

function paramsOf(call: TracedCall): string[] {
  const element = elementOf(call);
  return queryOf(call)?.params ?? (element ? [nameOf(element)] : []);
}

/** Whether the field or form that the test began with had text in it already. */
function wasFilledIn(first: TracedCall): boolean {
  const element = elementOf(first);
  const form = element && profileOf(element).form;
  const touched = paramsOf(first);
  return (form ? controlsOf(form) : []).some(
    (each) =>
      fieldKind(each) === "text" && touched.includes(nameOf(each)) && fieldDefaults(each)[0]?.[1],
  );
}

/** The fields that have a "required" error beside them. */
function refusedFields({ root }: TestPage): Element[] {
  const fields = textRunsIn(root).flatMap(({ element, text }) => {
    if (!CONTROL_WORDS.required.test(text) || closest(element, "label")?.children.length === 1)
      return [];
    return fieldOfError(element) ?? [];
  });
  return [...new Set(fields)];
}

/** The form's blank fields that its markup or schema requires. None if the page shows an error. */
function blankRequired({ root }: TestPage, touched: string[], facts?: ProjectFacts): Element[] {
  const used = allElements(root).find((each) => fieldKind(each) && nameOf(each) === touched.at(-1));
  const form = used && profileOf(used).form;
  const isRefused = form && fieldErrorsIn(form).length === 0 && flashesIn(root).length === 0;
  return (isRefused ? controlsOf(form) : []).filter((field) => {
    const [prefix = "", key = ""] = paramPath(field.attribs.name).slice(-2);
    const schema = facts && schemaCalled(facts, prefix);
    const isRequired =
      hasAttribute(field, "required") || (schema && fieldNamed(schema, key)?.required);
    const isBlank = /^(text|select)$/.test(fieldKind(field) ?? "") && !fieldDefaults(field)[0]?.[1];
    return isRequired && isBlank && !touched.includes(nameOf(field));
  });
}

function valueFor(field: Element): { value: string; text: string } | undefined {
  const { attribs } = field;
  const kind = fieldKind(field);
  if (kind === "file") return undefined;
  if (kind === "select") {
    const option = optionsOf(field).find(
      (each) => each.attribs.value && !hasAttribute(each, "disabled"),
    );
    return option && { value: option.attribs.value as string, text: optionText(option) };
  }
  const key = paramPath(attribs.name).at(-1) ?? "text";
  const type = Object.keys(BY_TYPE).find((each) => each === controlType(field) || each === key);
  const words = `some ${key.replaceAll("_", " ")}`.padEnd(Number(attribs.minlength ?? 0), "x");
  const typed =
    attribs.min ?? (type ? BY_TYPE[type] : words.slice(0, Number(attribs.maxlength) || undefined));
  const value = kind === "text" ? typed : (attribs.value ?? "on");
  return value === undefined ? undefined : { value, text: value };
}

function addCalls(
  source: TestSource,
  site: Site,
  fields: Element[],
  page: TestPage,
  features: Features,
) {
  const calls = fields.map((field) => {
    const [label] = labelsIn(page.root).get(field) ?? [];
    const text = valueFor(field)?.text;
    if (!label || text === undefined) return undefined;
    // A label may hold the error too.
    const words = textRunsIn(label).find((run) => !CONTROL_WORDS.required.test(run.text))?.text;
    const isPlain = !CONTROL_WORDS.required.test(phoenixText(label));
    const name = stringLiteral(isPlain ? phoenixText(label) : (words ?? ""));
    const kind = fieldKind(field);
    if (kind === "text") return `fill_in(${name}, with: ${stringLiteral(text)})`;
    if (kind === "select" && !features.selectsByLabel)
      return `select(${stringLiteral(text)}, from: ${name})`;
    if (kind === "select") return `select(${name}, option: ${stringLiteral(text)})`;
    return `${kind === "radio" ? "choose" : "check"}(${name})`;
  });
  return calls.includes(undefined) ? undefined : [insertCalls(source, site, calls as string[])];
}

function addParams({ text }: TestSource, site: Site, fields: Element[]) {
  const edits = fields.map((field): TextEdit | undefined => {
    const path = paramPath(field.attribs.name);
    const key = path.pop() ?? "";
    const holder = path.length > 0 ? pairAt(site.args, path)?.value : site.args.at(-1);
    const last = holder?.kind === "items" ? holder.items.at(-1) : holder;
    const value = valueFor(field)?.value;
    if (last?.kind !== "pair" || value === undefined || !/^[a-z_]\w*$/i.test(key)) return undefined;
    const usesArrow = text.slice(last.start).startsWith(`"${last.key}" =>`);
    const [margin = " "] = /\r?\n[ \t]*$/.exec(text.slice(0, last.start).slice(-200)) ?? [];
    const pair = `${usesArrow ? `"${key}" =>` : `${key}:`} ${stringLiteral(value)}`;
    return insertAt(last.end, `,${margin}${pair}`);
  });
  return edits.includes(undefined) ? undefined : (edits as TextEdit[]);
}
