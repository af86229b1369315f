import type { Element } from "../../../html/tree.ts";
import { paramsArgs, valueExpr } from "../../elixir/params.ts";
import { asKeywords, type Call, call, type Expr, map, string } from "../../elixir/syntax.ts";
import { decode, type Values } from "../../evidence/values.ts";
import { flokiWords } from "../../http/links.ts";
import { linkOf, type Occasion, sends, valuesToGive } from "../../http/occasion.ts";
import { joined, ladder } from "../../ladder/index.ts";
import { only, select } from "../../select.ts";
import { linksWithText, renderedValues } from "./model.ts";

/** The best locator whose only match is the element, as the one argument that the driver takes. */
function nameOf(element: Element, texts: string[], occasion: Occasion): Expr | undefined {
  const { page, scene, script } = occasion;
  for (const locator of ladder(element, texts, page, script.evidence)) {
    const byText = !locator.scope && !locator.selector;
    const selector = joined(locator, element.name);
    const found = byText ? linksWithText(page, locator.text) : select(page.root, selector);
    // A direct request is sturdier than a position.
    if (only(found) !== element || locator.fragile) continue;
    script.judge(scene, locator, element === occasion.element);
    return string(byText ? locator.text : selector);
  }
  return undefined;
}

export function click(occasion: Occasion): Call[] | undefined {
  const link = occasion.scene.step.type === "click" ? linkOf(occasion) : undefined;
  if (!link || !sends(occasion, "get", link.attribs.href)) return undefined;
  const name = nameOf(link, flokiWords(link, occasion), occasion);
  return name ? [call("Link.new", name), call("Link.click")] : undefined;
}

export function submit(occasion: Occasion): Call[] | undefined {
  const { form, message, page } = occasion;
  const wire = form?.attribs.method?.toLowerCase() ?? "get";
  if (!form || !/^(get|post)$/.test(wire)) return undefined;
  const rendered = renderedValues(form);
  const isGet = wire === "get";
  // A GET is encoded with its names as they are. A POST's `post[title]` is never made a nested map.
  const isSent = (name: string) => (isGet ? !name.endsWith("[]") : !name.includes("["));
  const defaults = decode([...rendered].filter(([name]) => isSent(name)));
  const given = valuesToGive(occasion, defaults);
  const spare = [...(isGet ? decode(rendered) : defaults).keys()].filter(
    (name) =>
      !message.values.has(name) && ![...given.keys()].some((each) => each.startsWith(`${name}[`)),
  );
  if (isGet && ![...given.keys()].every(isSent)) return undefined;
  const values: Values = new Map(
    [...defaults, ...given].filter(([name]) => message.values.has(name)),
  );
  const method = isGet ? wire : (rendered.get("_method") ?? wire);
  if (!sends(occasion, method, form.attribs.action ?? page.url.pathname, values)) return undefined;
  const name = nameOf(form, [], occasion);
  if (!name) return undefined;
  const fields = isGet ? flat(given, occasion) : paramsArgs(given, occasion);
  return [
    call("Form.new", name),
    ...(given.size > 0 ? [call("Form.fill", ...fields)] : []),
    ...spare.map((each) => call("Form.uncheck", string(each))),
    call("Form.submit"),
  ];
}

function flat(values: Values, occasion: Occasion): Expr[] {
  return asKeywords(
    map([...values].map(([name, value]) => [name, valueExpr(name, value, occasion)])),
  );
}
