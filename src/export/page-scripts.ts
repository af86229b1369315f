// Scripts that an exported browser test runs in the page. Playwright's file has them as TypeScript.
// The session cannot evaluate source text, so src/session/dom has the same scripts as functions.

/** Matches until a LiveView is connected and has had every reply. */
export const LIVE_VIEW_BUSY =
  "[data-phx-main]:not(.phx-connected), [data-phx-ref-src], [data-phx-ref], .phx-loading";

/** Tracks the page's timers of up to a second, until `finishTimers` has awaited them. */
export const WATCH_TIMERS = `(() => {
  const [original, timers] = [window.setTimeout, []];
  window.setTimeout = (run, ms = 0, ...args) => {
    const id = original(run, ms, ...args);
    if (ms <= 1000) timers.push(new Promise((done) => original(done, ms)));
    return id;
  };
  window.finishTimers = async () => {
    // A timer may set another, but a poll would never end.
    for (let round = 0; round < 3; round++) await Promise.all(timers.splice(0));
    window.setTimeout = original;
  };
})()`;

export const SCROLL_LIST = `(list, { x, y }) => {
  const scroller = list === document.documentElement ? window : list;
  const [left, top] = [x * list.clientWidth, y * list.clientHeight];
  scroller.scrollBy({ left, top, behavior: "instant" });
  return new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
}`;

export const SELECT_TEXT = `(editor, { from, to }) => {
  editor.focus();
  const range = new Range();
  const texts = document.createTreeWalker(editor, NodeFilter.SHOW_TEXT);
  for (let at = 0; texts.nextNode() && (at < to || at === 0); ) {
    const { length } = texts.currentNode.nodeValue ?? "";
    if (at <= from) range.setStart(texts.currentNode, Math.min(from - at, length));
    range.setEnd(texts.currentNode, Math.min(to - at, length));
    at += length;
  }
  getSelection()?.removeAllRanges();
  getSelection()?.addRange(range);
  // Editors learn of the selection from an event, which comes before the next frame.
  return new Promise(requestAnimationFrame);
}`;

/** A pattern for the rest of an emailed link: its token and query, but not a full stop after them. */
export const LINK_END = String.raw`[^\s"'<>\])]*[\w=%\/-]`;

/** Indents the script's lines after the first, to embed it in indented code. */
export const indent = (script: string, spaces: number) =>
  script.replaceAll("\n", `\n${" ".repeat(spaces)}`);
