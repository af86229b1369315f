import type { Marionette } from "./marionette.ts";
import type { Surface } from "./view.ts";

const CONTROL_OR_META = process.platform === "darwin" ? "\uE03D" : "\uE009";

/** WebDriver's codes for the keys that have no character. */
const KEYS = {
  Backspace: "\uE003",
  Tab: "\uE004",
  Enter: "\uE006",
  Shift: "\uE008",
  Control: "\uE009",
  Alt: "\uE00A",
  Escape: "\uE00C",
  Space: "\uE00D",
  End: "\uE010",
  Home: "\uE011",
  ArrowLeft: "\uE012",
  ArrowUp: "\uE013",
  ArrowRight: "\uE014",
  ArrowDown: "\uE015",
  Delete: "\uE017",
  ControlOrMeta: CONTROL_OR_META,
};

const STALE = "stale element: it has left the page";

function keyCodes(chord: string) {
  return chord.split("+").reduce((codes, key) => codes + (KEYS[key] ?? key), "");
}

/** Marionette would turn each undefined in a result into null. */
function throughJson(evaluate: Surface["evaluate"]): Surface["evaluate"] {
  return async (expression) => {
    const json = `Promise.resolve(${expression}).then((value) => JSON.stringify({ value }))`;
    return JSON.parse((await evaluate(json)) as string).value;
  };
}

/** The page in the tab, through WebDriver's commands. */
export function pageSurface({ send }: Marionette): Surface {
  const evaluate = (expression: string) =>
    send("WebDriver:ExecuteScript", { script: `return ${expression}`, args: [] });

  async function locate(element: string) {
    const reference = await evaluate(element);
    if (!reference) throw new Error(STALE);
    return { reference, id: Object.values(reference)[0] };
  }

  async function type(element: string, text: string) {
    await send("WebDriver:ElementSendKeys", { id: (await locate(element)).id, text });
  }

  async function clickWithPointer(element: string, held?: string) {
    await evaluate(`${element}?.scrollIntoView({ block: "center" })`);
    const origin = (await locate(element)).reference;
    const pause = { type: "pause" };
    const keys = [{ type: "keyDown", value: held }, pause, pause, { type: "keyUp", value: held }];
    const pointer = [
      { type: "pointerMove", origin, x: 0, y: 0 },
      { type: "pointerDown", button: 0 },
      { type: "pointerUp", button: 0 },
    ];
    const actions = [
      { type: "key", id: "keys", actions: held ? keys : [] },
      { type: "pointer", id: "mouse", actions: pointer },
    ];
    await send("WebDriver:PerformActions", { actions });
  }

  return {
    evaluate: throughJson(evaluate),
    async click(element) {
      // ElementClick waits for the page that a click loads, but it only imitates one on an option.
      const isOption = await evaluate(`${element}?.localName === "option"`);
      if (isOption) await clickWithPointer(element);
      else await send("WebDriver:ElementClick", { id: (await locate(element)).id });
    },
    toggleClick: (element) => clickWithPointer(element, CONTROL_OR_META),
    type: (element, text) => type(element, text.replaceAll("\n", KEYS.Enter)),
    press: (element, key) => type(element, keyCodes(key)),
    upload: (element, files) => type(element, files.join("\n")),
    screenshot: async () =>
      Buffer.from(await send("WebDriver:TakeScreenshot", { full: false }), "base64"),
  };
}

/** A document of the extension. WebDriver cannot switch to one, so this calls its actor instead. */
export function extensionSurface({ privileged }: Marionette, contextId: number): Surface {
  const inView = (body: string, ...args: unknown[]) =>
    privileged(
      `const document = BrowsingContext.get(${contextId}).currentWindowGlobal;
      const actor = document.getActor("MarionetteCommands");
      const capabilities = { toJSON: () => ({}) };
      const evaluate = (expression) => actor.executeScript("return " + expression, [], {});
      const locate = async (element) => (await evaluate(element)) ?? Promise.reject(new Error("${STALE}"));
      ${body}`,
      ...args,
    );

  async function type(element: string, text: string) {
    // Keys press no button unless the view has the focus.
    const body = `document.browsingContext.top.embedderElement.focus();
      for (let turns = 0; turns < 50 && !(await evaluate("document.hasFocus()")); turns++);
      await actor.sendKeysToElement(await locate(arguments[0]), arguments[1], capabilities)`;
    await inView(body, element, text);
  }

  async function click(element: string) {
    await inView("await actor.clickElement(await locate(arguments[0]), capabilities)", element);
  }

  return {
    evaluate: throughJson((expression) => inView("return evaluate(arguments[0])", expression)),
    click,
    // The actor's click on an option of a list toggles it.
    toggleClick: click,
    type,
    press: (element, key) => type(element, keyCodes(key)),
    upload: (element, files) => type(element, files.join("\n")),
    async screenshot() {
      const dataUrl = await inView(`
        const image = await document.drawSnapshot(null, 1, "white");
        const canvas = window.document.createElementNS("http://www.w3.org/1999/xhtml", "canvas");
        Object.assign(canvas, { width: image.width, height: image.height });
        canvas.getContext("2d").drawImage(image, 0, 0);
        return canvas.toDataURL();`);
      return Buffer.from(dataUrl.split(",")[1], "base64");
    },
  };
}
