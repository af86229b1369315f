import type { Element } from "../../../html/tree.ts";
import { closest } from "../../../page/page.ts";
import type { GestureStep } from "../../../recording/format.ts";
import { isStableId } from "../../../selector/parts/stability.ts";
import { paramsExpr, type Redirects } from "../../elixir/params.ts";
import { type Call, call, type Expr, keyword, string } from "../../elixir/syntax.ts";
import { elixirTarget } from "../../elixir/target.ts";
import type { Outcome } from "../../evidence/outcomes.ts";
import type { TestPage } from "../../evidence/pages.ts";
import type { Scene } from "../../evidence/scenes.ts";
import { merged } from "../../evidence/values.ts";
import { sourceOf, statusOf } from "../../http/assertions.ts";
import { addressCode, flokiWords } from "../../http/links.ts";
import { type Occasion, sends, valuesToGive } from "../../http/occasion.ts";
import { type Answer, HttpWriter, type Saying } from "../../http/writer.ts";
import { only, select } from "../../select.ts";
import { formFields, isVerb, methodOf, named } from "./model.ts";

export const phoenixIntegration = elixirTarget({
  name: "phoenix-integration",
  label: "phoenix_integration",
  setup: `# mix.exs (the library asks for phoenix_html 3, and works with 4)
{:phoenix_integration, "~> 0.9", only: :test},
{:phoenix_html, "~> 4.1", override: true}

# config/test.exs
config :phoenix_integration, endpoint: MyAppWeb.Endpoint`,
  floki: () => "only",
  writer(script) {
    script.directives.add("use PhoenixIntegration");
    return new IntegrationWriter(script);
  },
});

/** The library follows a 302, four times at most. */
const canFollow = (redirects: Redirects) =>
  redirects !== "unknown" &&
  redirects.length < 5 &&
  redirects.every(({ status }) => status === 302);

class IntegrationWriter extends HttpWriter {
  protected override say(occasion: Occasion): Saying | undefined {
    const code = click(occasion) ?? submit(occasion);
    return (
      code && { calls: [code], follows: canFollow(occasion.message.recorded?.redirects ?? []) }
    );
  }

  protected override open(path: Expr, redirects: Redirects): Saying {
    const follows = canFollow(redirects) && redirects.length > 0;
    return { calls: [call(follows ? "follow_path" : "get", path)], follows };
  }

  protected override follow(redirects: Redirects): Call[] {
    if (redirects.length === 0) return [];
    return [
      canFollow(redirects) ? call("follow_redirect") : this.script.helper("follow_redirects"),
    ];
  }

  override readsPage(page: TestPage): boolean {
    return !page.live;
  }

  protected override assertStatus({ scene, recorded }: Answer): void {
    this.#expect(scene, "assert_response", "status", statusOf(recorded));
  }

  protected override assertOutcome(outcome: Outcome, { scene }: Answer) {
    if (outcome.kind === "path") {
      const { path, query } = outcome;
      if (path.includes("*")) return undefined;
      const [key, value] = query ? ["uri", `${path}?${query}`] : ["path", path];
      return () => this.#expect(scene, "assert_response", key, string(value));
    }
    const source = sourceOf(outcome);
    const name = outcome.kind === "gone" ? "refute_response" : "assert_response";
    return source ? () => this.#expect(scene, name, "html", string(source)) : undefined;
  }

  /** The conditions on one response share a call. */
  #expect({ index }: Scene, name: string, key: string, value: Expr): void {
    const last = this.body.lastCall(name);
    if (last) last.args.push(keyword(key, value));
    else this.body.pipe([index], call(name, keyword(key, value)));
  }

  guess(scene: Scene, { type, target }: GestureStep): void {
    const isLink = type === "click" && target.tag === "a" && target.name;
    if (isLink) this.body.pipe([scene.index], call("follow_link", string(target.name)));
    else this.comment(scene);
  }
}

/** A link, or a button that has `data-method`. */
function click(occasion: Occasion): Call | undefined {
  const { element, scene, script } = occasion;
  const source = element && closest(element, ({ name }) => name === "a" || name === "button");
  if (!source || scene.step.type !== "click") return undefined;
  const method = source.attribs["data-method"];
  const address = method || source.name === "button" ? "data-to" : "href";
  if (method ? !isVerb(method) || method === "get" : source.name === "button") return undefined;
  if (!sends(occasion, method ?? "get", source.attribs[address])) return undefined;
  const { selector } = scene.step;
  const texts = [...(selector?.startsWith("#") ? [selector] : []), ...flokiWords(source, occasion)];
  const found = identify(source, address, texts, occasion);
  if (!found) return undefined;
  script.judge(scene, { selector: found.text, text: "" }, true);
  if (source.name === "button") return call("follow_button", found.code());
  return call("follow_link", found.code(), ...(method ? [keyword("method", string(method))] : []));
}

function submit(occasion: Occasion): Call | undefined {
  const { form, page } = occasion;
  const fields = form && formFields(form);
  const method = form && methodOf(form);
  if (!fields || !method) return undefined;
  const given = valuesToGive(occasion, fields.defaults);
  for (const name of fields.defaults.keys()) {
    if (name.endsWith("[]") && !occasion.message.values.has(name)) given.set(name, []);
  }
  if (![...given.keys()].every((name) => fields.names.has(name))) return undefined;
  if (!sends(occasion, method, form.attribs.action, merged(fields.defaults, given)))
    return undefined;
  const alone = only(select(page.root, "form")) === form;
  const texts = select(form, "button").flatMap((button) => flokiWords(button, occasion));
  const found = alone ? undefined : identify(form, "action", texts, occasion);
  if (!alone && !found) return undefined;
  const identifier = found ? [keyword("identifier", found.code())] : [];
  return call("follow_form", paramsExpr(given, occasion), ...identifier);
}

/** What names the element alone. Failing that, what names it first among look-alikes of its own. */
function identify(element: Element, address: string, texts: string[], occasion: Occasion) {
  const { id = "", [address]: href = "" } = element.attribs;
  const literal = (text: string) => ({ text, code: () => string(text) });
  const byText = texts.map(literal);
  const byId = isStableId(id) ? [literal(`#${id}`)] : [];
  const code = addressCode(href, occasion);
  const byName = [...byId, ...(code ? [{ text: href, code }] : [])];
  const candidates = element.name === "form" ? [...byName, ...byText] : [...byText, ...byName];
  const found = ({ text }: { text: string }) => named(occasion.page, element.name, text, address);
  return (
    candidates.find((each) => only(found(each)) === element) ??
    candidates.find(
      (each) =>
        found(each)[0] === element && found(each).every(({ attribs }) => attribs[address] === href),
    )
  );
}
