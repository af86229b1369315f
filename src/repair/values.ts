// Repairs a call whose element is found, but whose option or param was renamed.
import { allElements, only } from "../analysis/pages/select.ts";
import type { Element } from "../html/tree.ts";
import { controlsOf, fieldKind, optionsOf, optionText } from "../page/controls.ts";
import { paramPath, profileOf } from "./profile.ts";
import { optionsIn } from "./query.ts";
import type { BrokenCall } from "./rewrite.ts";
import { contradicts } from "./scores/text.ts";
import { changeOf, literalFor, optionAt, rewriteLiteral } from "./source.ts";
import { isSame, termsOf } from "./terms.ts";
import type { Argument, Diagnosis, Pair } from "./trace.ts";

export function renamedOption(broken: BrokenCall, select: Element): Diagnosis | undefined {
  const { source, call, site } = broken;
  const isOld = "from" in optionsIn(call);
  const place = call.args.length - 2;
  const text = isOld ? call.args[place] : optionsIn(call).option;
  const options = optionsOf(select);
  if (typeof text !== "string" || options.some((each) => optionText(each) === text))
    return undefined;
  const old = termsOf(text);
  const isMeant = (option: Element) =>
    [option.attribs.value, optionText(option)].some((each) => isSame(old, termsOf(each))) &&
    !contradicts(old, termsOf(optionText(option)));
  const option = only(options.filter(isMeant));
  const arg = isOld ? site.args[place] : optionAt(site.args, "option")?.value;
  const literal = literalFor(source, arg, text);
  const edit = option && literal && rewriteLiteral(literal, text, optionText(option));
  if (edit) return { kind: "repair", repair: { cause: changeOf(source, edit), edits: [edit] } };
  const label = JSON.stringify(profileOf(select).name);
  return { kind: "broken", message: `${label} has no option ${JSON.stringify(text)}.` };
}

/** For `form/3`. The field's label or the last key of its param must still match the old name. */
export function renamedParam(broken: BrokenCall, form: Element): Diagnosis | undefined {
  const { source, site, query } = broken;
  const given = query.params ?? [];
  const nameOf = ({ attribs }: Element) => attribs.name?.replace(/\[\]$/, "") ?? "";
  const names = [...controlsOf(form), ...allElements(form)].map(nameOf);
  const missing = given.find((param) => !names.includes(param));
  if (!missing) return undefined;

  const path = paramPath(missing);
  const rest = (param: string) => paramPath(param).slice(1).join();
  const free = controlsOf(form).filter((each) => fieldKind(each) && !given.includes(nameOf(each)));
  const hasAll = (prefix?: string) =>
    given.every((param) =>
      names.some((name) => paramPath(name)[0] === prefix && rest(name) === rest(param)),
    );
  const old = termsOf(path.at(-1));
  const isMeant = (field: Element) => {
    const own = paramPath(nameOf(field));
    if (own.length !== path.length) return false;
    if (own.length > 1 && rest(nameOf(field)) === rest(missing)) return hasAll(own[0]);
    const says = [profileOf(field).name, own.at(-1)].some((text) => isSame(old, termsOf(text)));
    return says && own.slice(0, -1).join() === path.slice(0, -1).join();
  };
  const field = only(free.filter(isMeant));
  if (!field) return { kind: "broken", message: `The form has no field ${missing}.` };

  const now = paramPath(nameOf(field));
  const depth = path.findIndex((key, index) => key !== now[index]);
  const [from = "", to = ""] = [path[depth], now[depth]];
  const pair = pairAt(site.args, path.slice(0, depth + 1));
  const start = pair ? source.text.indexOf(from, pair.start) : -1;
  if (start < 0 || !/^[a-z_]\w*$/i.test(to))
    return { kind: "manual", message: `The param ${missing} is now ${nameOf(field)}.` };
  const edits = [{ start, end: start + from.length, text: to }];
  return { kind: "repair", repair: { cause: `The param ${from} → ${to}`, edits } };
}

/** The pair at the end of these keys, in nested maps and keyword lists. */
export function pairAt(args: Argument[], [key = "", ...rest]: string[]): Pair | undefined {
  const pair = optionAt(args, key);
  return pair && rest.length > 0 ? pairAt([pair.value], rest) : pair;
}
