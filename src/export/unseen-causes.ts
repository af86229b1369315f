import { isMasked } from "../recording/secrets/placeholders.ts";
import { looksRandom } from "../selector/parts/stability.ts";
import { textsIn } from "./evidence/content.ts";
import type { Evidence } from "./evidence/index.ts";
import { isGet } from "./evidence/messages.ts";
import type { Scene } from "./evidence/scenes.ts";

/** Where a step's effect rests on something that its requests do not show. */
export function* unseenCausesOf(scene: Scene, { scenes }: Evidence): Generator<string> {
  if (isReloadByScript(scene)) {
    yield "A script loaded the page again, perhaps after setting a cookie that the test lacks. Set it with put_req_cookie/3.";
  }
  if (isCopiedCode(scene, scenes)) {
    yield "This value was copied from the page, and the test's page will show another. Read it from there.";
  }
  if (scene.index === 0 && isDrawnByScript(scenes)) {
    yield "Scripts drew this page and no later step reached the server, so the test only visits it. Export for playwright.";
  }
}

function isReloadByScript({ step, sent, page, element, form }: Scene): boolean {
  const [only] = sent;
  if (step.type === "visit" || form || element?.attribs.href !== undefined) return false;
  const loads = sent.length === 1 && isGet(only) && only.recorded?.kind === "document";
  return loads && !page?.live && only.url.href === page?.url.href;
}

function isCopiedCode({ step, page, index }: Scene, scenes: Scene[]): boolean {
  if (step.type !== "fill" || !page || isMasked(step.value)) return false;
  const { value } = step;
  const isCode = /^\d{6,}$/.test(value) || (/^[\w-]{6,}$/.test(value) && looksRandom(value));
  if (!isCode || ![...textsIn(page.root)].some((text) => text.includes(value))) return false;
  const first = scenes.find((each) => each.step.type === "fill" && each.step.value.includes(value));
  return first?.index === index;
}

function isDrawnByScript([, ...rest]: Scene[]): boolean {
  const isUnseen = ({ step, element, sent, flaw }: Scene) =>
    !element && !flaw && !step.unproven && sent.length === 0;
  return rest.length > 0 && rest.every(isUnseen);
}
