// The functions that an exported file defines, if its tests call them.

import {
  indent,
  LINK_END,
  LIVE_VIEW_BUSY,
  SCROLL_LIST,
  SELECT_TEXT,
  WATCH_TIMERS,
} from "../../page-scripts.ts";

const HELPERS: Record<string, string> = {
  settled: `/** Waits until the LiveView is connected and has had every reply. */
async function settled(page: Page) {
  const busy = "${LIVE_VIEW_BUSY}";
  await expect(page.locator(busy)).toHaveCount(0);
}`,

  withTimers: `/** Acts, then lets the short timers run that the page set meanwhile, such as a widget's debounce. */
async function withTimers(page: Page, act: () => Promise<unknown>) {
  await page.evaluate(\`${indent(WATCH_TIMERS, 2)}\`);
  await act();
  await page.evaluate("window.finishTimers?.()");
}`,

  answerTo: `/** Waits for the answer to a request that the page's script makes. */
function answerTo(page: Page, method: string, path: string) {
  return page.waitForResponse(
    (got) => got.request().method() === method && new URL(got.url()).pathname.startsWith(path),
  );
}`,

  mailedLink: `/** The path of a link in the newest mail of Swoosh's mailbox that has one. */
async function mailedLink(page: Page, prefix: string) {
  let rest: string | undefined;
  await expect(async () => {
    const { data } = await (await page.request.get("/dev/mailbox/json")).json();
    const mails: { text_body: string | null; html_body: string | null }[] = data;
    const bodies = mails.map((mail) => \`\${mail.text_body} \${mail.html_body}\`);
    const [, after = ""] = bodies.join(" ").split(prefix);
    rest = /^${LINK_END}/.exec(after)?.[0].replaceAll("&amp;", "&");
    expect(rest).toBeDefined();
  }).toPass();
  return prefix + rest;
}`,

  answerDialogs: `/** Answers the next dialogs in order: true accepts, false dismisses, and a string is typed in. */
function answerDialogs(page: Page, [answer, ...rest]: (boolean | string)[]) {
  page.once("dialog", (dialog) => {
    if (rest.length > 0) answerDialogs(page, rest);
    if (answer === false) return dialog.dismiss();
    return dialog.accept(answer === true ? undefined : answer);
  });
}`,

  openFileChooser: `async function openFileChooser(page: Page, button: Locator) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button.click()]);
  return chooser;
}`,

  dragAlong: `/** Drags through these points, which count from the element's top left corner. */
async function dragAlong(page: Page, element: Locator, path: [number, number][]) {
  await element.scrollIntoViewIfNeeded();
  const box = await element.boundingBox();
  if (!box) throw new Error("The element to drag is not visible.");
  for (const [index, [x, y]] of path.entries()) {
    await page.mouse.move(box.x + x, box.y + y, { steps: index === 0 ? 1 : 3 });
    if (index === 0) await page.mouse.down();
  }
  await page.mouse.up();
}`,

  scrollUntil: `/** Scrolls a list, by these parts of its width and height, until it has loaded the target. */
async function scrollUntil(list: Locator, target: Locator, by = { x: 0, y: 0.8 }) {
  await expect(async () => {
    if ((await target.count()) > 0) return;
    await list.evaluate(${indent(SCROLL_LIST, 4)}, by);
    throw new Error(\`Scrolling has not brought up \${target}.\`);
  }).toPass({ intervals: [50] });
}`,

  selectText: `/** Selects the characters between two offsets in a rich-text editor. */
async function selectText(area: Locator, from: number, to: number) {
  await area.evaluate(
    ${indent(SELECT_TEXT, 4)},
    { from, to },
  );
}`,
};

/** The definitions of the helpers that these tests call. */
export function helpersFor(tests: string): string[] {
  return Object.entries(HELPERS).flatMap(([name, code]) =>
    new RegExp(`\\b${name}\\(\\s*page\\b`).test(tests) ? code : [],
  );
}
