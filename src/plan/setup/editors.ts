import { plainText } from "../../analysis/pages/content.ts";
import { inTurn } from "../../analysis/pages/folding.ts";
import { select } from "../../analysis/pages/select.ts";
import type { PlanContext } from "../context.ts";
import type { TestText } from "./model.ts";

/**
 * What an editor held when a step selected in it. The step's offsets count in that text, though the
 * test does not spell it. An editor takes it from its own element, or from a field out of sight.
 */
export function editorTexts({ analysis, can }: PlanContext): TestText[] {
  if (!can.scripts) return [];
  const selecting = analysis.steps.filter((step) => step.type === "click" && step.selection);
  const texts: TestText[] = [];
  for (const { index, page, element } of inTurn("Reading the editors", selecting)) {
    const fields = page ? select(page.root, 'input[type="hidden"], textarea') : [];
    for (const each of element ? [element, ...fields] : fields)
      texts.push({ text: each.attribs.value ?? plainText(each), step: index });
  }
  return texts;
}
