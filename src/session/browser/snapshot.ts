import type { Frame, JSHandle } from "playwright";
import type { Element as ParsedElement } from "../../html/tree.ts";
import type { Page } from "../../page/page.ts";
import { copyDom } from "../dom/in-page.ts";
import { rebuild } from "../dom/rebuild.ts";
import type { Handle } from "./gestures.ts";

/**
 * A copy of the browser's DOM as a parsed page, so that every driver finds elements the same way.
 */
export class Snapshot {
  private constructor(
    readonly page: Page,
    private readonly indexes: Map<ParsedElement, number>,
    private readonly dom: JSHandle<ReturnType<typeof copyDom>>,
  ) {}

  static async of(frame: Frame): Promise<Snapshot> {
    const dom = await frame.evaluateHandle(copyDom);
    const { page, indexes } = rebuild(await dom.evaluate(({ json }) => json));
    return new Snapshot(page, indexes, dom);
  }

  /** The live element, or undefined if it has since been removed. */
  async handleOf(element: ParsedElement): Promise<Handle | undefined> {
    const handle = await this.dom
      .evaluateHandle(
        ({ nodes }, i) => nodes[i]?.isConnected && nodes[i],
        this.indexes.get(element) ?? -1,
      )
      .catch(() => undefined);
    return (handle?.asElement() ?? undefined) as Handle | undefined;
  }

  dispose(): void {
    this.dom.dispose().catch(() => {});
  }
}
