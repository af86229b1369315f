import type { ElementHandle, Page as Tab } from "playwright";
import type { Element } from "../../html/tree.ts";
import { controlType, optionsOf } from "../../page/controls.ts";
import type { Entered, Upload } from "../../page/fields.ts";
import { scrollBy, selectText } from "../dom/in-page.ts";
import { dragPath, middleOf, type Point, pointsAlong } from "../drag-path.ts";
import type { Click, Movement } from "../driver.ts";

export type Handle = ElementHandle<HTMLElement>;

/** Whether the field must be visible for a user to enter this. */
export function mustBeVisible(field: Element, { value }: Entered): boolean {
  return value !== undefined && controlType(field) !== "hidden";
}

export async function enter(handle: Handle, field: Element, entered: Entered): Promise<void> {
  const { value = "", typed, checked, selected, files } = entered;
  if (checked !== undefined) {
    // A styled checkbox is often hidden behind its label.
    if (await handle.evaluate(isOnTop)) await handle.click({ noWaitAfter: true });
    else await clickInPage(handle);
  } else if (selected) {
    const options = optionsOf(field);
    const indexes = selected.map((option) => ({ index: options.indexOf(option) }));
    await handle.focus();
    await handle.selectOption(indexes, { force: true });
  } else if (files) await handle.setInputFiles(files.map(payloadOf));
  else if (typed) {
    if (typed.clear) await handle.fill("");
    await handle.focus();
    // Let timers run: a widget may finish focusing in one, and a busy browser handles keys first.
    await handle.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
    await handle.type(typed.text);
  } else if (mustBeVisible(field, entered)) await handle.fill(value);
  else await handle.evaluate((node, text) => node.setAttribute("value", text), value);
}

function payloadOf({ name, type, bytes }: Upload) {
  return { name, mimeType: type, buffer: Buffer.from(bytes) };
}

/** `files` are for the file chooser that the click opens. */
export async function click(
  tab: Tab,
  handle: Handle,
  how: Click & { files?: Upload[] },
): Promise<void> {
  const { double, modifiers, button, position, files } = how;
  const [chooser] = await Promise.all([
    files && tab.waitForEvent("filechooser").catch(() => undefined),
    handle.click({ clickCount: double ? 2 : 1, modifiers, button, position, noWaitAfter: true }),
  ]);
  if (files && !chooser) throw new Error("The click opened no file chooser.");
  await chooser?.setFiles(files?.map(payloadOf) ?? []);
}

export async function move({ mouse }: Tab, handle: Handle, movement: Movement): Promise<void> {
  if (movement.type === "hover") return handle.hover();
  if (movement.type === "scroll") return handle.evaluate(scrollBy, movement.by);
  if (movement.type === "selectText") return handle.evaluate(selectText, movement.offsets);
  await handle.scrollIntoViewIfNeeded();
  const box = await handle.boundingBox();
  if (!box) throw new Error("The element to drag is not visible.");
  let isDown = false;
  for await (const { clientX, clientY } of pointsAlong(box, movement.path)) {
    await mouse.move(clientX, clientY);
    if (!isDown) await mouse.down();
    isDown = true;
  }
  await mouse.up();
}

export function clickInPage(handle: Handle): Promise<void> {
  return handle.evaluate((node) => {
    node.focus();
    node.click();
  });
}

export function submitInPage(form: Handle): Promise<void> {
  return form.evaluate((node) => HTMLFormElement.prototype.requestSubmit.call(node));
}

/** Playwright's `dragTo` needs locators, and fails once the dragged element covers its target. */
export async function drag({ mouse }: Tab, dragged: Handle, target: Handle): Promise<void> {
  await dragged.hover();
  const start = await centerOf(dragged);
  const end = async () => {
    await target.evaluate((node) =>
      node.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" }),
    );
    return centerOf(target);
  };
  await mouse.down();
  try {
    for await (const { clientX, clientY } of dragPath(start, end))
      await mouse.move(clientX, clientY);
  } finally {
    await mouse.up();
  }
}

async function centerOf(handle: Handle): Promise<Point> {
  const box = await handle.boundingBox();
  if (!box) throw new Error("The place to drop it is not visible.");
  return middleOf(box);
}

/** Runs in the page. */
function isOnTop(node: HTMLElement): boolean {
  node.scrollIntoView({ block: "nearest" });
  const { x, y, width, height } = node.getBoundingClientRect();
  return width > 1 && document.elementFromPoint(x + width / 2, y + height / 2) === node;
}
