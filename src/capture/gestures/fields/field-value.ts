import type { ReportedAction } from "../../../recording/journal/entries.ts";
import { isEditable, isField } from "../../elements/controls.ts";
import type { SecretFields } from "../../elements/secret-fields.ts";
import { filesOf } from "../../files.ts";

/** The action that would give a field or rich-text area its current value. */
export function actionForValue(
  element: Element,
  secrets: SecretFields,
): ReportedAction | undefined {
  if (element instanceof HTMLSelectElement) {
    const options = [...element.selectedOptions].map(({ value, text }) => ({ value, text }));
    return { type: "select", options };
  }
  if (isEditable(element) && !isField(element)) {
    // biome-ignore lint/performance/useDomNodeTextContent: only innerText has the line breaks
    const text = element.innerText;
    return { type: "fill", value: text.replace(/\n$/, "").replaceAll("\u00a0", " ") };
  }
  if (!isField(element)) return undefined;
  if (element instanceof HTMLInputElement) {
    if (element.type === "checkbox") return { type: "check", checked: element.checked };
    if (element.type === "radio") return { type: "choose" };
    if (element.type === "file") return { type: "upload", files: filesOf(element.files) };
  }
  return { type: "fill", value: element.value, secret: secrets.describe(element) };
}
