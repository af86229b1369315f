import { attribute, type Element, hasAttribute } from "../html/tree.ts";
import { controlType } from "./controls.ts";

const NUMBER = /^-?(\d+(\.\d+)?|\.\d+)([eE][-+]?\d+)?$/;
const TIME = /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,3})?)?$/;

/** HTML's value sanitization: what the control's value becomes when it is set to `value`. */
export function sanitize(control: Element, value: string): string {
  const keepIf = (valid: boolean) => (valid ? value : "");
  const oneLine = value.replace(/[\r\n]/g, "");
  switch (controlType(control)) {
    case "text":
    case "search":
    case "tel":
    case "password":
      return oneLine;
    case "url":
      return trim(oneLine);
    case "email":
      return hasAttribute(control, "multiple")
        ? oneLine.split(",").map(trim).join()
        : trim(oneLine);
    case "textarea":
      return value.replace(/\r\n?/g, "\n");
    case "number":
      return keepIf(NUMBER.test(value));
    case "range":
      return rangeValue(control, value);
    case "color":
      return colorValue(value);
    case "date":
      return keepIf(isDate(value));
    case "month":
      return keepIf(isDate(`${value}-01`));
    case "week":
      return keepIf(/^\d{4,}-W(0[1-9]|[1-4]\d|5[0-3])$/.test(value));
    case "time":
      return keepIf(TIME.test(value));
    case "datetime-local":
      return localTimeValue(value);
    default:
      return value;
  }
}

function trim(text: string): string {
  return text.replace(/^[ \t\f]+|(?<![ \t\f])[ \t\f]+$/g, "");
}

function isDate(text: string): boolean {
  const [year = 0, month = 0, day] = /^\d{4,}-\d\d-\d\d$/.test(text)
    ? text.split("-").map(Number)
    : [];
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return year > 0 && date.getUTCMonth() === month - 1;
}

function localTimeValue(value: string): string {
  const [date = "", time = "", extra] = value.split(/[T ]/);
  if (extra !== undefined || !isDate(date) || !TIME.test(time)) return "";
  const short = time.includes(".") ? time.replace(/\.?0+$/, "") : time;
  return `${date}T${short.replace(/^(\d\d:\d\d):00$/, "$1")}`;
}

function colorValue(value: string): string {
  const full = value.replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3").toLowerCase();
  return /^#[\da-f]{6}$/.test(full) ? full : "#000000";
}

function rangeValue(range: Element, value: string): string {
  const parse = (text = "") => (NUMBER.test(text) ? Number(text) : undefined);
  const min = parse(attribute(range, "min")) ?? 0;
  const max = Math.max(min, parse(attribute(range, "max")) ?? 100);
  const clamped = Math.min(max, Math.max(min, parse(value) ?? (min + max) / 2));
  if (attribute(range, "step")?.toLowerCase() === "any") return String(clamped);

  const step = Math.max(0, parse(attribute(range, "step")) ?? 0) || 1;
  const base = parse(attribute(range, "min")) ?? parse(attribute(range, "value")) ?? 0;
  // Browsers use decimal arithmetic here, so drop floating-point errors.
  const decimal = (number: number) => Number(number.toPrecision(14));
  let stepped = decimal(base + Math.round(decimal((clamped - base) / step)) * step);
  if (stepped > max) stepped -= step;
  else if (stepped < min) stepped += step;
  return String(stepped < min || stepped > max ? clamped : decimal(stepped));
}
