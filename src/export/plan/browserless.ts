import { type Element, hasAttribute } from "../../html/tree.ts";
import { controlsOf, controlType, defaultButton, formOf, isControl } from "../../page/controls.ts";
import { textPairs } from "../../page/encode.ts";
import { formEntries } from "../../page/entries.ts";
import { closest, type Page } from "../../page/page.ts";
import { clickRequest, formRequest } from "../../page/request.ts";
import { TOKEN } from "../../recording/secrets/placeholders.ts";
import { doubtAboutValue } from "../doubts.ts";
import { isEvent, isFetch, type Message, request, sameHandler } from "../evidence/messages.ts";
import { isEdit, type Scene } from "../evidence/scenes.ts";
import { decode, differences, type Values } from "../evidence/values.ts";
import { perNode, perQuestion } from "../memo.ts";
import { CANCELLED } from "../triage.ts";
import type { Attempt, Call, Situation } from "./calls.ts";
import { onlyInBrowser, recordedEffects } from "./effects.ts";
import { pageAfter } from "./entered.ts";
import { targetOf, wholePage } from "./whole-page.ts";

/** The gesture, if it sends without scripts what it sent with them. Otherwise, what they sent. */
export function withoutBrowser<Place>(
  situation: Situation<Place>,
  gesture?: Attempt<Place>,
): Attempt<Place> {
  const { scene, evidence, edits } = situation;
  const { sent, step } = scene;
  const element = gesture && targetOf(scene);
  const isOwn =
    element &&
    (isEdit(scene) ? isControl(element) : sent.length > 0 || controlType(element) === "reset");
  const setup = isOwn ? preparation(situation, element) : undefined;

  if (gesture && setup) {
    const {
      calls,
      impossible,
      wantsBrowser,
      warnings = [],
    } = byScripts<Place>(scene, leftOver(scene), evidence.origin);
    return {
      ...gesture,
      impossible,
      wantsBrowser,
      calls: [...setup, ...gesture.calls, ...calls],
      warnings: [...(gesture.warnings ?? []), ...warnings],
    };
  }
  if (sent.length === 0) {
    const cancelled = step.effect.dialogs.some(({ accepted }) => !accepted);
    if (isEdit(scene))
      return {
        calls: [],
        skipped: "A script made this field. Its value goes with the request that sends it.",
      };
    return {
      calls: [],
      skipped: cancelled
        ? CANCELLED
        : "This step sent nothing to the server, and no script runs without a browser.",
    };
  }
  const posts = sent.some((each) => each.kind === "request" && each.method !== "GET");
  if (posts && [...edits, scene].some(({ step }) => step.type === "upload")) {
    return onlyInBrowser("a script sends a file");
  }
  const main = mainMessage(scene);
  const doubts = edits.flatMap(
    (edit) => (main && "values" in main && doubtAboutValue(edit, main.values)) || [],
  );
  return { ...recordedEffects(scene, sent, evidence.origin), warnings: doubts.slice(0, 1) };
}

/** What scripts sent beside a call that stands for the step. A hook's event cannot be sent. */
export function byScripts<Place>(
  scene: Scene,
  messages: Message[],
  origin: string,
): Attempt<Place> {
  const warnings = messages.flatMap((each) =>
    each.kind === "event"
      ? [
          `A script also sent the LiveView event ${JSON.stringify(each.event)}, which takes the browser driver.`,
        ]
      : [],
  );
  const requests = messages.filter(({ kind }) => kind !== "event");
  return {
    wantsBrowser: warnings.length > 0,
    ...recordedEffects(scene, requests, origin),
    warnings,
  };
}

/** The messages that the gesture itself does not send. */
function leftOver(scene: Scene): Message[] {
  const isLive = scene.sent.some((each) => each.kind === "event" && each.type !== "hook");
  if (isLive) return scene.sent.filter((each) => isFetch(each) || isEvent(each, "hook"));
  return scene.sent.filter((each) => isEdit(scene) || each !== mainMessage(scene));
}

function mainMessage({ sent }: Scene): Message | undefined {
  // A debounced change, or the blur of the last field, may come first.
  const isAside = (each: Message) =>
    isFetch(each) || ["hook", "change", "blur", "focus"].some((type) => isEvent(each, type));
  return sent.find((each) => !isAside(each)) ?? sent[0];
}

/** The calls after which the gesture sends what was recorded. Absent if it never will. */
function preparation<Place>(
  situation: Situation<Place>,
  element: Element,
): Call<Place>[] | undefined {
  const { scene, edits } = situation;
  const main = mainMessage(scene);
  if (!main || !scene.page || isEdit(scene)) return [];
  const page = pageAfter(edits, wholePage(scene.page));
  const form = isControl(element) ? ownerOf(element) : undefined;
  const button = scene.step.type === "click" ? element : form && defaultButton(form);
  const boundBy = (...names: string[]) =>
    closest(element, (each) => names.some((name) => hasAttribute(each, name)));

  if (main.kind === "event") {
    if (main.type === "hook") return undefined;
    if (main.type === "click") return boundBy("phx-click") && [];
    if (main.type !== "submit")
      return scene.step.type === "press" || boundBy("phx-click", `phx-${main.type}`)
        ? []
        : undefined;
    if (!form) return boundBy("phx-click") && [];
    // The driver enters what was typed and the server renders the rest, so only scripts can differ.
    const own = valuesSent(page, form, button);
    const isTyped = (name: string) =>
      controlsNamed(form, name).some((each) => controlType(each) !== "hidden");
    const names = differences(own, main.values).filter(
      (name) => main.values.has(name) && !isTyped(name),
    );
    return hiddenValues(situation, form, names, main.values);
  }

  const followsLiveLink = main.kind === "patch" || !main.recorded;
  if (followsLiveLink) return boundBy("data-phx-link", "phx-click") && [];
  if (
    boundBy("phx-click")?.attribs["phx-click"]?.includes(
      JSON.stringify(main.url.pathname + main.url.search),
    )
  )
    return [];
  const own = scene.step.type === "press" ? undefined : requestOf(page, button, form);
  // A script that fetches a link's target and stays on the page does not do what the link does.
  const stays = isFetch(main) && scene.after?.url.href === scene.page.url.href;
  const isEmptyFile = (name: string) =>
    !main.values.has(name) &&
    !!form &&
    controlsNamed(form, name).some(
      (each) => controlType(each) === "file" && page.fields.files(each).length === 0,
    );
  if (!own || stays || !sameHandler(own, main)) return undefined;
  // A form whose fields the recorder could not read gives nothing to compare.
  if (!isFetch(main) && main.method !== "GET" && !main.recorded?.params) return [];
  const names = differences(own.values, main.values)
    .filter((name) => !isEmptyFile(name))
    .filter((name) => !isGarbled(main.values.get(name)));
  return hiddenValues(situation, form, names, main.values);
}

/** A form in another encoding than UTF-8 was recorded as bytes that cannot be compared. */
function isGarbled(value: unknown): boolean {
  return typeof value === "string" && value.includes("\ufffd");
}

const ownerOf = perNode((control: Element) => formOf(control));

const requestOf = perQuestion((page: Page, button?: Element, form?: Element) => {
  const asked = button ? clickRequest(page, button) : form && formRequest(page, form);
  return (
    asked && request(asked.method, new URL(asked.url), asked.body && textPairs(asked.body.entries))
  );
});

const valuesSent = perQuestion((page: Page, form: Element, button?: Element) =>
  decode(textPairs(formEntries(page, form, button))),
);

/** Sets the hidden fields that a script had set. Absent if anything else differs. */
function hiddenValues<Place>(
  { scene, rules, evidence }: Situation<Place>,
  form: Element | undefined,
  names: string[],
  values: Values,
): Call<Place>[] | undefined {
  if (names.length === 0) return [];
  if (!form || !scene.page) return undefined;
  const isSettable = (name: string) => {
    const value = values.get(name);
    const isHidden = controlsNamed(form, name).map(controlType).join() === "hidden";
    return isHidden && typeof value === "string" && !value.includes(TOKEN);
  };
  const found =
    names.every(isSettable) && rules.locate("fillForm", form, wholePage(scene.page), evidence);
  const args = [Object.fromEntries(names.map((name) => [name, values.get(name)]))];
  return found ? [{ verb: "fillForm", place: found.place, args }] : undefined;
}

const controlsNamed = perQuestion((form: Element, name: string): Element[] =>
  controlsOf(form).filter(({ attribs }) => attribs.name === name),
);
