import axe from "axe-core";
import type { View } from "./view.ts";

export async function axeViolations(view: View) {
  await view.evaluate(new Function(axe.source));
  const { violations } = await view.evaluate(() => window.axe.run({ iframes: false }));
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`);
}
