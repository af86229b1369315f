import { allElements, only, select } from "../../analysis/pages/select.ts";
import type { TestPage } from "../../analysis/pages/test-page.ts";
import { rowAround } from "../../analysis/records/references.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import type { Element } from "../../html/tree.ts";
import { collapsedText } from "../../libraries/floki/tree.ts";
import {
  dispatchedValues,
  findForm,
  findLinks,
  isWord,
  methodOf,
  type Naming,
} from "../../libraries/test-dispatch.ts";
import { elixirExporter } from "../elixir/exporter.ts";
import { linkOf, type RequestContext, sends } from "../elixir/http/requests.ts";
import { HttpTarget, type RequestCalls } from "../elixir/http/target.ts";
import {
  paramsExpr,
  type Redirects,
  statusArgs,
  valueExpr,
  valuesToGive,
} from "../elixir/params.ts";
import { type Call, call, type Expr, is, map, string } from "../elixir/syntax/nodes.ts";

export const testDispatch = elixirExporter({
  name: "test-dispatch",
  label: "TestDispatch",
  install: `# mix.exs (its test_selector asks for phoenix_html 3, and works with 4)
{:test_dispatch, "~> 0.3.3", only: :test},
{:phoenix_html, "~> 4.1", override: true}`,
  engine: () => "floki",
  create: (test) => new DispatchTarget(test),
});

const NEWEST_MAIL = `# TestDispatch waits for Bamboo's message, so Swoosh's newest email is passed on as one.
defp newest_mail do
  assert_receive {:email, email}, 1000

  case Process.info(self(), :messages) |> elem(1) |> List.keyfind(:email, 0) do
    nil -> self() |> send({:delivered_email, email}) |> elem(1) |> Map.take([:subject])
    _newer -> newest_mail()
  end
end`;

class DispatchTarget extends HttpTarget {
  override readonly helpers = { newest_mail: NEWEST_MAIL };
  #own(...calls: Call[]): Call[] {
    // Elixir warns of an import that is not used.
    if (calls.length > 0) this.test.imports.add("TestDispatch");
    return calls;
  }

  protected override fromPage(context: RequestContext): RequestCalls | undefined {
    const { status = 200 } = this.response?.recorded ?? {};
    const readsForms = status < 300 || status === 304 || status === 401;
    const code = click(context) ?? (readsForms ? submit(context) : undefined);
    return code && { calls: this.#own(code) };
  }

  protected override follow(redirects: Redirects): Call[] {
    if (redirects === "unknown") return super.follow(redirects);
    return this.#own(...redirects.map((each) => call("follow_redirect", ...statusArgs(each))));
  }

  override readsPage(page: TestPage): boolean {
    return !page.live;
  }

  /** A link that has a test selector is clicked in the email itself. */
  protected override followMail(step: AnalyzedStep, prefix: string): void {
    const selectors = step.type === "visit" ? [] : step.target.selectors;
    const name = selectors
      .map((each) => /^a?\[test-selector="(.*)"\]$/.exec(each)?.[1])
      .find(isWord);
    if (name && this.response?.arrived) {
      const calls = [call("receive_mail", call("newest_mail")), call("click_link", string(name))];
      this.load(step, () => ({ calls: this.#own(...calls) }));
    } else super.followMail(step, prefix);
  }
}

function click(context: RequestContext): Call | undefined {
  const { page, step, test } = context;
  const link = linkOf(context);
  const { "test-selector": name, "test-value": value, href } = link?.attribs ?? {};
  if (!link || !isWord(name) || !sends(context, link.attribs["data-method"] ?? "get", href))
    return undefined;
  const alone = only(findLinks(page, name)) === link;
  if (!alone && !(isWord(value) && only(findLinks(page, name, value)) === link)) return undefined;
  test.planContext.reportLocator(step, { selector: `[test-selector="${name}"]` });
  if (alone) return call("click_link", string(name));
  const row = rowAround(link, page);
  const field = row && row.id === value ? `${row.kind}_id`.replace(/^_/, "") : "";
  return call("click_link", string(name), valueExpr(field, value, context));
}

function submit(context: RequestContext): Call | undefined {
  const { form, page } = context;
  for (const naming of form ? namingsOf(form, context) : []) {
    const defaults = form && findForm(page, naming) === form && dispatchedValues(form, naming);
    if (!defaults) continue;
    const given = valuesToGive(context, defaults);
    // The library looks values up by atom keys, and skips any that the form lacks.
    const isKnown = (name: string) =>
      defaults.has(name) && /^[a-z_][a-z\d_]{0,99}(\[[a-z_][a-z\d_]{0,99}\])*(\[\])?$/.test(name);
    if (![...given.keys()].every(isKnown)) continue;
    if (!sends(context, methodOf(form), form.attribs.action, new Map([...defaults, ...given])))
      continue;
    const { entity, selector, button } = naming;
    const params = paramsExpr(given, context);
    if (button)
      return call("submit_with_button", ...(given.size > 0 ? [params] : []), string(button));
    const names = [...(entity ? [`:${entity}`] : []), ...(selector ? [string(selector)] : [])];
    return call("submit_form", entity ? inside(params) : params, ...names);
  }
  return undefined;
}

function* namingsOf(form: Element, { element, message, page }: RequestContext): Generator<Naming> {
  const [first = ""] = message.values.keys();
  const entity = /^([a-z_][a-z\d_]*)\[/.exec(first)?.[1];
  const selector = allElements(form)
    .map(({ attribs }) => attribs["test-selector"])
    .find(isWord);
  if (entity) yield { entity };
  if (entity && selector) yield { entity, selector };
  if (selector) yield { selector };
  if (element?.name === "button" && collapsedText(element))
    yield { button: collapsedText(element) };
  if (only(select(page.root, "form"))) yield {};
}

/** The inner map of `%{post: %{title: "T"}}`. */
function inside(params: Expr): Expr {
  const [pair] = is(params, "collection") ? params.items : [];
  return is(pair, "pair") ? pair.value : map([]);
}
