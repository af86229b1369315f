import { merged } from "../../analysis/messages/values.ts";
import type { Outcome } from "../../analysis/outcomes/outcome.ts";
import { only, select } from "../../analysis/pages/select.ts";
import { pathAndQuery, type TestPage } from "../../analysis/pages/test-page.ts";
import { referencesInUrl } from "../../analysis/records/references.ts";
import type { AnalyzedGesture } from "../../analysis/steps.ts";
import type { Element } from "../../html/tree.ts";
import { flokiWords } from "../../libraries/floki/tree.ts";
import { formFields, isVerb, methodOf, named } from "../../libraries/phoenix-integration.ts";
import { closest } from "../../page/lookup.ts";
import type { Request } from "../../recording/format.ts";
import { isStableHref, isStableId } from "../../selector/parts/stability.ts";
import type { ElixirCall } from "../elixir/body.ts";
import { elixirExporter } from "../elixir/exporter.ts";
import { sourceOf, statusOf } from "../elixir/http/assertions.ts";
import { type RequestContext, sends } from "../elixir/http/requests.ts";
import { HttpTarget, type RequestCalls } from "../elixir/http/target.ts";
import { paramsExpr, pathExpr, type Redirects, valuesToGive } from "../elixir/params.ts";
import { type Call, call, type Expr, keyword, string } from "../elixir/syntax/nodes.ts";

export const phoenixIntegration = elixirExporter({
  name: "phoenix-integration",
  label: "phoenix_integration",
  install: `# mix.exs (the library asks for phoenix_html 3, and works with 4)
{:phoenix_integration, "~> 0.9", only: :test},
{:phoenix_html, "~> 4.1", override: true}

# config/test.exs
config :phoenix_integration, endpoint: MyAppWeb.Endpoint`,
  engine: () => "floki",
  create: (test) => new IntegrationTarget(test),
});

/** The library follows a 302, four times at most. */
const canFollow = (redirects: Redirects) =>
  redirects !== "unknown" &&
  redirects.length < 5 &&
  redirects.every(({ status }) => status === 302);

class IntegrationTarget extends HttpTarget {
  override directives(): string[] {
    return ["use PhoenixIntegration"];
  }

  /** Merges consecutive assertions on one response into one call. */
  override arrange(calls: ElixirCall[]): ElixirCall[] {
    const merged: ElixirCall[] = [];
    for (const each of calls) {
      const [last, { stage }] = [merged.at(-1)?.stage, each];
      if (stage?.name.endsWith("_response") && stage.name === last?.name)
        last.args.push(...stage.args);
      else merged.push(each);
    }
    return merged;
  }

  protected override fromPage(context: RequestContext): RequestCalls | undefined {
    const code = click(context) ?? submit(context);
    return code && { calls: [code], follows: canFollow(context.message.recorded?.redirects ?? []) };
  }

  protected override open(path: Expr, redirects: Redirects): RequestCalls {
    const follows = canFollow(redirects) && redirects.length > 0;
    return { calls: [call(follows ? "follow_path" : "get", path)], follows };
  }

  protected override follow(redirects: Redirects): Call[] {
    if (redirects.length === 0) return [];
    return [call(canFollow(redirects) ? "follow_redirect" : "follow_redirects")];
  }

  override readsPage(page: TestPage): boolean {
    return !page.live;
  }

  protected override assertStatus(recorded?: Request): ElixirCall {
    return { stage: call("assert_response", keyword("status", statusOf(recorded))) };
  }

  protected override assertOutcome(outcome: Outcome) {
    if (outcome.kind === "path") {
      const { path, query } = outcome;
      const condition = query
        ? keyword("uri", string(`${path}?${query}`))
        : keyword("path", this.test.path(path));
      return path.includes("*") ? undefined : { stage: call("assert_response", condition) };
    }
    const source = sourceOf(outcome);
    const name = outcome.kind === "gone" ? "refute_response" : "assert_response";
    return source ? { stage: call(name, keyword("html", string(source))) } : undefined;
  }

  protected override guess({ type, target }: AnalyzedGesture): void {
    if (type === "click" && target.tag === "a" && target.name)
      this.pipe([call("follow_link", string(target.name))]);
  }
}

/** A link, or a button that has `data-method`. */
function click(context: RequestContext): Call | undefined {
  const { element, step, test } = context;
  const source = element && closest(element, "a, button");
  if (!source || step.type !== "click") return undefined;
  const method = source.attribs["data-method"];
  const address = method || source.name === "button" ? "data-to" : "href";
  if (method ? !isVerb(method) || method === "get" : source.name === "button") return undefined;
  if (!sends(context, method ?? "get", source.attribs[address])) return undefined;
  const { selector } = step;
  const texts = [
    ...(selector?.startsWith("#") ? [selector] : []),
    ...flokiWords(source, context.test.analysis),
  ];
  const found = identify(source, address, texts, context);
  if (!found) return undefined;
  test.planContext.reportLocator(step, { selector: found.text });
  if (source.name === "button") return call("follow_button", found.code());
  return call("follow_link", found.code(), ...(method ? [keyword("method", string(method))] : []));
}

function submit(context: RequestContext): Call | undefined {
  const { form, page } = context;
  const fields = form && formFields(form);
  const method = form && methodOf(form);
  if (!fields || !method) return undefined;
  const given = valuesToGive(context, fields.defaults);

  if (![...given.keys()].every((name) => fields.names.has(name))) return undefined;
  if (!sends(context, method, form.attribs.action, merged(fields.defaults, given)))
    return undefined;
  const alone = only(select(page.root, "form")) === form;
  const texts = select(form, "button").flatMap((button) =>
    flokiWords(button, context.test.analysis),
  );
  const found = alone ? undefined : identify(form, "action", texts, context);
  if (!alone && !found) return undefined;
  const identifier = found ? [keyword("identifier", found.code())] : [];
  return call("follow_form", paramsExpr(given, context), ...identifier);
}

/** Code for the request's URL attribute. Undefined if a part other than an id may vary. */
function addressCode(href: string, context: RequestContext): (() => Expr) | undefined {
  const { url } = context.message;
  if (!href.startsWith("/")) return undefined;
  if (referencesInUrl(href).length === 0)
    return isStableHref(href) ? () => string(href) : undefined;
  return href === pathAndQuery(url) ? () => pathExpr(url, context) : undefined;
}

/** An identifier that matches only the element, or matches it first among links to the same URL. */
function identify(element: Element, address: string, texts: string[], context: RequestContext) {
  const { id = "", [address]: href = "" } = element.attribs;
  const literal = (text: string) => ({ text, code: () => string(text) });
  const byText = texts.map(literal);
  const byId = isStableId(id) ? [literal(`#${id}`)] : [];
  const code = addressCode(href, context);
  const byName = [...byId, ...(code ? [{ text: href, code }] : [])];
  const candidates = element.name === "form" ? [...byName, ...byText] : [...byText, ...byName];
  const found = ({ text }: { text: string }) => named(context.page, element.name, text, address);
  return (
    candidates.find((each) => only(found(each)) === element) ??
    candidates.find(
      (each) =>
        found(each)[0] === element && found(each).every(({ attribs }) => attribs[address] === href),
    )
  );
}
