import { formOf, isSubmitButton } from "../../../page/controls.ts";
import { finalUrl } from "../../../recording/journal/entries.ts";
import { downloadOf, lastLoadOf } from "../../evidence/effects.ts";
import { isEvent, isFetch, isGet } from "../../evidence/messages.ts";
import type { Scene } from "../../evidence/scenes.ts";
import { type Call, isCheck } from "../../plan/calls.ts";
import { type PlannedStep, planOf } from "../../plan/index.ts";
import type { ExportTarget } from "../../target.ts";
import { fileWriters } from "../../typescript/file.ts";
import { quoted, Source } from "../../typescript/source.ts";
import { expressionOf, responsePattern } from "./expressions.ts";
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
function arrivalOf(scene: Scene): string | undefined {
  const { step, sent } = scene;
  if (downloadOf(step)) return 'page.waitForEvent("download")';
  if (step.effect.closed) return 'page.waitForEvent("close")';
  if (step.type === "visit") return undefined;
  if (reloadsByScript(scene)) return 'page.waitForEvent("load")';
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

/** Playwright waits for a link's or a form's own load, and the path shows any that leads elsewhere. */
function reloadsByScript({ step, sent, from, element }: Scene): boolean {
  const load = lastLoadOf(step);
  if (!load?.status || load.scripted || load.status === 204 || step.effect.newTab) return false;
  if (
    step.type === "visit" ||
    step.target.frame ||
    new URL(finalUrl(load)).pathname !== from?.pathname
  )
    return false;
  const navigates =
    step.type === "submit" ||
    step.target.tag === "a" ||
    (element && isSubmitButton(element) && formOf(element));
  return !navigates || sent.some((each) => each.kind === "event" && each.leaves);
}

/** Playwright dismisses a dialog that nobody listens for. */
function dialogsOf({ step }: Scene, source: Source): string[] {
  const dialog = step.effect.dialogs.find(({ type }) => type !== "alert");
  const answer = dialog?.answer === undefined ? "" : source.literal(dialog.answer);
  return dialog?.accepted ? [`page.once("dialog", (dialog) => dialog.accept(${answer}))`] : [];
}
