import type { Element } from "../../html/tree.ts";
import type { Answer } from "../driver.ts";
import { checkOptions } from "../options.ts";
import type { Scope } from "../scope.ts";
import { enabled } from "./locate.ts";

export interface ClickOptions {
  /** The reply to a dialog that the click opens: `false` dismisses it, a string is typed in. */
  answer?: Answer;
}

export function click(scope: Scope, locate: () => Element, options: ClickOptions): Promise<void> {
  checkOptions(options, {
    answer: ["true, false or a string", (value) => ["boolean", "string"].includes(typeof value)],
  });
  return scope.until(() => scope.driver.click(enabled(locate()), options.answer ?? true));
}
