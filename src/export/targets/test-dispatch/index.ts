import type { Element } from "../../../html/tree.ts";
import { paramsExpr, type Redirects, statusArgs, valueExpr } from "../../elixir/params.ts";
import { type Call, call, type Expr, map, string } from "../../elixir/syntax.ts";
import { elixirTarget } from "../../elixir/target.ts";
import { firstLoadOf } from "../../evidence/effects.ts";
import type { TestPage } from "../../evidence/pages.ts";
import { rowAround } from "../../evidence/references.ts";
import type { Scene } from "../../evidence/scenes.ts";
import { collapsedText } from "../../floki/tree.ts";
import { linkOf, type Occasion, sends, valuesToGive } from "../../http/occasion.ts";
import { HttpWriter, type Saying } from "../../http/writer.ts";
import { allElements, only, select } from "../../select.ts";
import { dispatchedValues, findForm, findLinks, isWord, methodOf, type Naming } from "./model.ts";

export const testDispatch = elixirTarget({
  name: "test-dispatch",
  label: "TestDispatch",
  setup: `# mix.exs (its test_selector asks for phoenix_html 3, and works with 4)
{:test_dispatch, "~> 0.3.3", only: :test},
{:phoenix_html, "~> 4.1", override: true}`,
  floki: () => "only",
  writer: (script) => new DispatchWriter(script),
});

const NEWEST_MAIL = `# TestDispatch waits for Bamboo's message, so Swoosh's newest email is passed on as one.
defp newest_mail do
  assert_receive {:email, email}, 1000

  case Process.info(self(), :messages) |> elem(1) |> List.keyfind(:email, 0) do
    nil -> self() |> send({:delivered_email, email}) |> elem(1) |> Map.take([:subject])
    _newer -> newest_mail()
  end
end`;

class DispatchWriter extends HttpWriter {
  #own(...calls: Call[]): Call[] {
    // Elixir warns of an import that is not used.
    if (calls.length > 0) this.script.imports.add("TestDispatch");
    return calls;
  }

  protected override say(occasion: Occasion): Saying | undefined {
    const { status = 200 } = this.answer?.recorded ?? {};
    const readsForms = status < 300 || status === 304 || status === 401;
    const code = click(occasion) ?? (readsForms ? submit(occasion) : undefined);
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
  followMail(scene: Scene): boolean {
    const selectors = scene.step.type === "visit" ? [] : scene.step.target.selectors;
    const name = selectors
      .map((each) => /^a?\[test-selector="(.*)"\]$/.exec(each)?.[1])
      .find(isWord);
    const recorded = firstLoadOf(scene.step);
    if (!name || !this.answer?.arrived) return false;
    this.script.define(NEWEST_MAIL);
    const calls = this.#own(
      call("receive_mail", call("newest_mail")),
      call("click_link", string(name)),
    );
    const answer = { scene, recorded, arrived: true };
    this.arrive([scene.index], { calls }, recorded?.redirects ?? "unknown", answer);
    return true;
  }
}

function click(occasion: Occasion): Call | undefined {
  const { page, scene, script } = occasion;
  const link = scene.step.type === "click" ? linkOf(occasion) : undefined;
  const { "test-selector": name, "test-value": value, href } = link?.attribs ?? {};
  if (!link || !isWord(name) || !sends(occasion, link.attribs["data-method"] ?? "get", href))
    return undefined;
  const alone = only(findLinks(page, name)) === link;
  if (!alone && !(isWord(value) && only(findLinks(page, name, value)) === link)) return undefined;
  script.judge(scene, { selector: `[test-selector="${name}"]`, text: "" }, true);
  if (alone) return call("click_link", string(name));
  const row = rowAround(link, page.root);
  const field = row && row.id === value ? `${row.kind}_id`.replace(/^_/, "") : "";
  return call("click_link", string(name), valueExpr(field, value, occasion));
}

function submit(occasion: Occasion): Call | undefined {
  const { form, page } = occasion;
  for (const naming of form ? namingsOf(form, occasion) : []) {
    const defaults = form && findForm(page, naming) === form && dispatchedValues(form, naming);
    if (!defaults) continue;
    const given = valuesToGive(occasion, defaults);
    // It looks values up by atoms, and passes over any that the form lacks.
    const isKnown = (name: string) =>
      defaults.has(name) &&
      /^[a-z_]\w{0,99}(\[[a-z_]\w{0,99}\])*(\[\])?$/.test(name) &&
      !/[A-Z]/.test(name);
    if (![...given.keys()].every(isKnown)) continue;
    if (!sends(occasion, methodOf(form), form.attribs.action, new Map([...defaults, ...given])))
      continue;
    const { entity, selector, button } = naming;
    const params = paramsExpr(given, occasion);
    if (button)
      return call("submit_with_button", ...(given.size > 0 ? [params] : []), string(button));
    const names = [...(entity ? [`:${entity}`] : []), ...(selector ? [string(selector)] : [])];
    return call("submit_form", entity ? inside(params) : params, ...names);
  }
  return undefined;
}

function* namingsOf(form: Element, { element, message, page }: Occasion): Generator<Naming> {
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

/** Of `%{post: %{title: "T"}}`, the inner map. */
function inside(params: Expr): Expr {
  const [pair] = typeof params === "object" && params.kind === "collection" ? params.items : [];
  return typeof pair === "object" && pair.kind === "pair" ? pair.value : map([]);
}
