import { plainText } from "../../analysis/pages/content.ts";
import { iterateSteps } from "../../analysis/pages/folding.ts";
import { select } from "../../analysis/pages/select.ts";
import type { PlanContext } from "../context.ts";
import type { TestText } from "./model.ts";

/**
 * The initial text of each rich-text editor, from its element or a hidden field. A selection's
 * offsets depend on it, so the set-up must recreate it.
 */
export function editorTexts({ analysis, can }: PlanContext): TestText[] {
  if (!can.scripts) return [];
  const selecting = analysis.steps.filter((step) => step.type === "click" && step.selection);
  const texts: TestText[] = [];
  for (const { index, page, element } of iterateSteps("Reading the editors", selecting)) {
    const fields = page ? select(page.root, 'input[type="hidden"], textarea') : [];
    for (const each of element ? [element, ...fields] : fields)
      texts.push({ text: each.attribs.value ?? plainText(each), step: index });
  }
  return texts;
}
