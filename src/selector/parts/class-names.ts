import { wordSet } from "../../html/word-set.ts";

/** Prefixes of Tailwind and Bootstrap utilities, such as the `px` of `px-4`. */
const UTILITY_PREFIXES = wordSet(`
  w h z d min max size gap g gx gy space inset bg text font fw fs lh leading tracking border rounded
  shadow ring outline opacity flex basis grow shrink items justify self place align col cols offset
  overflow object cursor pointer transition duration ease delay animate translate scale rotate
  origin divide whitespace decoration underline float pull position aspect from via to fill stroke
  blur backdrop inline auto fa tw u m mt mr mb ml mx my ms me p pt pr pb pl px py ps pe
`);

/** Utility prefixes that also start real names, such as `top-bar` or `order-summary`. */
const SHARED_PREFIXES = wordSet(`
  top right bottom left start end order content list break table grid row line select btn input badge
`);
const VALUES = wordSet(`
  px auto full none first last center between around start end disc decimal inside all words fixed
  xs sm md lg xl soft ghost outline block wide zebra striped bordered cols rows flow span clamp
`);

const UTILITIES = wordSet(`
  block grid contents static fixed absolute relative sticky invisible truncate italic uppercase
  lowercase capitalize antialiased group peer transform filter container container-fluid row
  clearfix clear sr-only center left right small large bold prose fas far fab
`);

const STATE_PREFIXES = wordSet("is has was no phx ng");
const STATES = wordSet(`
  active inactive selected current open opened closed show showing shown hide hidden visible
  expanded collapsed collapsing checked disabled enabled focus focused hover hovered pressed loading
  loaded lazyloaded busy pending invalid valid dirty touched dragging highlighted entering leaving
  fade in on off odd even first last dark light js state status
`);

/** Whether the class says how the element looks, not what it is. */
export function isUtilityClass(name: string): boolean {
  const [prefix = "", value = ""] = name.split("-");
  if (prefix === "" || UTILITY_PREFIXES.has(prefix) || UTILITIES.has(name)) return true;
  return (SHARED_PREFIXES.has(prefix) && VALUES.has(value)) || /[:/[!.@]/.test(name);
}

/** Whether a class or a data attribute of this name comes and goes as the page is used. */
export function isStateName(name: string): boolean {
  const pieces = name.replace(/[A-Z]/g, "-$&").toLowerCase().split(/[-_]+/);
  if (pieces.length > 1 && STATE_PREFIXES.has(pieces[0] ?? "")) return true;
  if (STATES.has(pieces.at(-1) ?? "")) return !/(log|sign)[-_]?(in|on|off)$/i.test(name);
  return /^(input|select|textarea|field)-(error|success)$/.test(name);
}
