import { isMasked } from "../../../recording/placeholders.ts";
import { isRecordSegment } from "../../../selector/stability.ts";
import { downloadOf } from "../../evidence/effects.ts";
import { isEvent, isFetch, isGet } from "../../evidence/messages.ts";
import type { Scene } from "../../evidence/scenes.ts";
import { type Call, isCheck } from "../../plan/calls.ts";
import { type PlannedStep, planOf } from "../../plan/index.ts";
import type { ExportTarget } from "../../target.ts";
import { fileWriters } from "../../typescript/file.ts";
import { quoted, Source } from "../../typescript/source.ts";
import { playwrightRules } from "./rules.ts";
import { Tabs } from "./tabs.ts";

const SETTLED = `/** Waits until the LiveView is connected and has had every reply. */
async function settled(page: Page) {
  const busy = "[data-phx-main]:not(.phx-connected), [data-phx-ref-src], .phx-loading";
  await expect(page.locator(busy)).toHaveCount(0);
}`;

const MAILED_LINK = `/** The path of a link in the newest mail of Swoosh's mailbox that has one. */
async function mailedLink(page: Page, prefix: string) {
  let path: string | undefined;
  await expect(async () => {
    const { data } = await (await page.request.get("/dev/mailbox/json")).json();
    const mails: { text_body: string | null; html_body: string | null }[] = data;
    const words = mails.flatMap((mail) => \`\${mail.text_body} \${mail.html_body}\`.split(/[\\s"<>]/));
    const link = words.find((word) => word.includes(prefix));
    path = link?.slice(link.indexOf(prefix));
    expect(path).toBeDefined();
  }).toPass();
  return path as string;
}`;

export const playwright: ExportTarget = {
  name: "playwright",
  label: "Playwright Test",
  language: "typescript",
  setup:
    "# In a terminal\nnpm install --save-dev @playwright/test\nnpx playwright install chromium",
  ...fileWriters({
    suffix: "spec.ts",
    header(origin, tests) {
      const helpers = [
        ...(tests.includes("await settled(page)") ? [SETTLED] : []),
        ...(tests.includes("await mailedLink(page") ? [MAILED_LINK] : []),
      ];
      return [
        `import { expect, ${helpers.length > 0 ? "type Page, " : ""}test } from "@playwright/test";`,
        `test.use({ baseURL: process.env.BASE_URL ?? ${quoted(origin)} });`,
        ...helpers,
      ].join("\n\n");
    },
    test(recording, title, { testIdAttribute, suggestFor }) {
      const plan = planOf(recording, playwrightRules, testIdAttribute, suggestFor);
      const source = new Source(plan);
      source.add(`test(${quoted(title)}, async ({ page }) => {`);
      source.declareSecrets();
      const tabs = new Tabs(recording.steps);
      for (const step of plan.steps) {
        source.explain(step, "  ");
        for (const line of statementsOf(step, source, tabs))
          source.add(`  ${line};`, step.scene.index);
        source.declareIds(step, "new URL(page.url()).pathname");
      }
      source.add("});");
      return source;
    },
  }),
};

/** A click before the LiveView is connected is lost, and one before a reply may meet a stale page. */
function mustSettle({ scene, calls }: PlannedStep<string>): boolean {
  const changesOnly = scene.sent.every((each) => isEvent(each, "change"));
  const isLive = !!scene.after?.live && !scene.step.effect.closed;
  return calls.length > 0 && isLive && (!changesOnly || scene.step.type === "upload");
}

function statementsOf(step: PlannedStep<string>, source: Source, tabs: Tabs): string[] {
  const { scene, calls } = step;
  const [first] = calls;
  const moves = first ? tabs.enter(scene.step, scene.index) : [];
  const isThere = moves.length > 0 && scene.step.type === "visit" && scene.step.cause === "tab";
  const opened = first && first.verb !== "receiveMail" ? scene.step.effect.opened : undefined;
  const acts =
    first?.verb === "receiveMail"
      ? [`page.goto(await mailedLink(page, ${quoted(first.mailedPath ?? "")}))`]
      : calls
          .filter((call) => !isCheck(call) && !isThere)
          .map((call) => expressionOf(call, source));
  const arrival = opened ? 'page.context().waitForEvent("page")' : arrivalOf(scene);
  const awaited = acts.map((act, at) =>
    arrival && at === acts.length - 1
      ? `${opened ? "[page] = " : ""}await Promise.all([\n  ${arrival},\n  ${act.replaceAll("\n", "\n  ")},\n])`
      : `await ${act}`,
  );

  // `goto` waits for the page by itself.
  const paths = calls.filter(
    ({ verb, routine }) => verb === "assertPath" && !(routine && scene.step.type === "visit"),
  );
  const texts = calls.filter(({ verb }) => verb === "assertHas" || verb === "refuteHas");
  const check = (call: Call<string>) => `await ${expressionOf(call, source)}`;
  const settle = mustSettle(step) ? ["await settled(page)"] : [];
  return [
    ...moves,
    ...(opened ? tabs.open(opened, scene.index) : []),
    ...(first ? dialogsOf(scene, source) : []),
    ...awaited,
    ...paths.map(check),
    ...settle,
    ...texts.map(check),
  ];
}

/** What the test has to wait for, as Playwright would not. */
function arrivalOf({ step, sent }: Scene): string | undefined {
  if (downloadOf(step)) return 'page.waitForEvent("download")';
  if (step.effect.closed) return 'page.waitForEvent("close")';
  if (step.type === "visit") return undefined;
  const fetched = sent.flatMap((each) =>
    each.kind === "request" && (isFetch(each) || each.recorded?.scripted) ? each : [],
  );
  const method = fetched.findLast((each) => !isGet(each))?.recorded?.method;
  if (method)
    return `page.waitForResponse((response) => response.request().method() === ${quoted(method)})`;
  // A part of the page is on its way, and the next step must not act on the old one.
  const part = fetched.findLast(
    (each) => isFetch(each) && each.recorded?.contentType?.includes("html"),
  );
  return part && step.type === "click"
    ? `page.waitForResponse(${responsePattern(part.url)})`
    : undefined;
}

function responsePattern({ pathname }: URL): string {
  const parts = pathname
    .split("/")
    .map((part) => (isRecordSegment(part) || isMasked(part) ? "[^/]+" : escaped(part)));
  return `/${parts.join("\\/")}(\\?|$)/`;
}

function escaped(text: string): string {
  return text.replace(/[^\w%-]/g, "\\$&");
}

/** Playwright dismisses a dialog that nobody listens for. */
function dialogsOf({ step }: Scene, source: Source): string[] {
  const dialog = step.effect.dialogs.find(({ type }) => type !== "alert");
  const answer = dialog?.answer === undefined ? "" : source.literal(dialog.answer);
  return dialog?.accepted ? [`page.once("dialog", (dialog) => dialog.accept(${answer}))`] : [];
}

function expressionOf({ verb, place, args, pointer }: Call<string>, source: Source): string {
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
      const files = ([first].flat() as Record<string, string>[]).map(
        ({ name, type = "application/octet-stream", content }) =>
          `{ name: ${literal(name)}, mimeType: ${literal(type)}, buffer: Buffer.from(${literal(content)}) }`,
      );
      return `${place}.setInputFiles(${Array.isArray(first) ? `[${files.join(", ")}]` : files[0]})`;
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
  const pattern = path.split("*").map(escaped).join("[^/]+");
  return `(url) => /^${pattern}$/.test(url.pathname)`;
}
