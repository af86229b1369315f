import { isEdit, type Scene } from "./scenes.ts";

/** A test with one tab returns to another by loading its page again. Tells what that loses. */
export function lossOnReturn({ step, index }: Scene, scenes: Scene[]): string | undefined {
  if (step.type !== "visit" || step.cause !== "tab") return undefined;
  for (let at = index - 1; at >= 0; at--) {
    const scene = scenes[at] as Scene;
    const { tab, effect } = scene.step;
    if ((effect.opened ?? tab) !== step.tab) continue;
    const load = effect.requests.findLast(({ kind }) => kind === "document");
    if (load && (load.method === "GET" || load.redirects.length > 0)) return undefined;
    if (load || isEdit(scene) || effect.events.some(({ kind }) => kind === "event")) {
      return "The test has one tab, so it loads this page again, without what was done on it before. Finish in one tab before you open the next, or export for Playwright.";
    }
  }
  return undefined;
}
