// The functions that an exported file defines, if its tests call them.

const HELPERS: Record<string, string> = {
  settled: `/** Waits until the LiveView is connected and has had every reply. */
async function settled(page: Page) {
  const busy = "[data-phx-main]:not(.phx-connected), [data-phx-ref-src], [data-phx-ref], .phx-loading";
  await expect(page.locator(busy)).toHaveCount(0);
}`,

  withTimers: `/** Acts, then lets the short timers run that the page set meanwhile, such as a widget's debounce. */
async function withTimers(page: Page, act: () => Promise<unknown>) {
  const watch = await page.evaluateHandle(() => {
    const original = window.setTimeout;
    const timers: Promise<unknown>[] = [];
    Object.assign(window, {
      setTimeout(run: TimerHandler, ms = 0, ...args: unknown[]) {
        const id = original(run, ms, ...args);
        if (ms <= 1000) timers.push(new Promise((done) => original(done, ms)));
        return id;
      },
    });
    return async () => {
      // A timer may set another, but a poll would never end.
      for (let round = 0; round < 3; round++) await Promise.all(timers.splice(0));
      window.setTimeout = original;
    };
  });
  await act();
  await watch.evaluate((finish) => finish());
}`,

  mailedLink: `/** The path of a link in the newest mail of Swoosh's mailbox that has one. */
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
    await list.evaluate((node, { x, y }) => {
      const scroller = node === document.documentElement ? window : node;
      scroller.scrollBy(x * node.clientWidth, y * node.clientHeight);
    }, by);
    throw new Error(\`Scrolling has not brought up \${target}.\`);
  }).toPass({ intervals: [50] });
}`,

  selectText: `/** Selects the characters between two offsets in a rich-text editor. */
async function selectText(editor: Locator, start: number, end: number) {
  await editor.focus();
  await editor.evaluate(
    (area, [start, end]) => {
      const range = new Range();
      const texts = document.createTreeWalker(area, NodeFilter.SHOW_TEXT);
      for (let at = 0; texts.nextNode() && (at < end || at === 0); ) {
        const text = texts.currentNode as Text;
        if (at <= start) range.setStart(text, Math.min(start - at, text.length));
        range.setEnd(text, Math.min(end - at, text.length));
        at += text.length;
      }
      getSelection()?.removeAllRanges();
      getSelection()?.addRange(range);
      // Editors learn of the selection from an event, which comes before the next frame.
      return new Promise(requestAnimationFrame);
    },
    [start, end] as const,
  );
}`,
};

/** The definitions of the helpers that these tests call. */
export function helpersFor(tests: string): string[] {
  return Object.entries(HELPERS).flatMap(([name, code]) =>
    new RegExp(`\\b${name}\\(\\s*page\\b`).test(tests) ? code : [],
  );
}
