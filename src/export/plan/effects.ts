import type { Request } from "../../recording/format.ts";
import { TOKEN } from "../../recording/secrets/placeholders.ts";
import { isFetch, type Message } from "../evidence/messages.ts";
import { pathAndQuery } from "../evidence/pages.ts";
import type { Scene } from "../evidence/scenes.ts";
import { parseJson } from "../evidence/values.ts";
import type { Attempt, Call } from "./calls.ts";

export function onlyInBrowser<Place>(reason: string): Attempt<Place> {
  return {
    calls: [],
    impossible: `Only a browser can do this step: ${reason}.`,
    wantsBrowser: true,
  };
}

/** A path on the app, or else the whole URL. */
export function addressOf(url: URL, origin: string): string {
  // A path that begins with two slashes would name a host.
  const path = pathAndQuery(url).replace(/^\/\//, "/.//") + url.hash;
  return url.origin === origin ? path : url.href;
}

/** The recorded messages as direct calls, where sending them again means the same. */
export function recordedEffects<Place>(
  scene: Scene,
  messages: Message[],
  origin: string,
): Attempt<Place> {
  const calls: Call<Place>[] = [];
  for (const message of messages) {
    const call = effectOf<Place>(scene, message, origin);
    if (typeof call === "string") return onlyInBrowser(call);
    calls.push(call);
  }
  const note = "A script sent this in the browser, so it is sent directly.";
  return { calls, ...(calls.length > 0 && { note }) };
}

/** The call, or the reason why there is none. */
function effectOf<Place>({ step }: Scene, message: Message, origin: string): Call<Place> | string {
  if (message.kind === "event")
    return `the page's scripts sent the LiveView event ${JSON.stringify(message.event)}`;
  const address = addressOf(message.url, origin);
  if (address.includes(TOKEN)) return "its URL holds a one-time token that was not kept";
  // Turbo and its kin load whole pages by script, and change the address when they do.
  const recorded = message.kind === "request" ? message.recorded : undefined;
  const landed = recorded?.redirects.at(-1)?.url ?? message.url.href;
  const moved =
    step.type !== "visit" && step.before.url !== landed && step.effect.after?.url === landed;
  const background = (isFetch(message) && !moved) || undefined;
  if (!recorded || (recorded.method === "GET" && !background))
    return { verb: "visit", args: [address] };

  const payload = payloadOf(recorded);
  if (JSON.stringify(payload).includes(TOKEN))
    return "its request holds a one-time token that was not kept";
  const options = { ...payload, background };
  const hasOptions = Object.values(options).some((value) => value !== undefined);
  return { verb: "request", args: [recorded.method, address, ...(hasOptions ? [options] : [])] };
}

/** The session sends its own CSRF token. */
function payloadOf({ params, body }: Request) {
  const json = body === undefined ? undefined : parseJson(body);
  if (json && typeof json === "object")
    return { json: Array.isArray(json) ? json : { ...json, _csrf_token: undefined } };
  const pairs = params?.filter(([name]) => name !== "_csrf_token");
  if (!pairs) return { body };
  const byName = Object.fromEntries(pairs);
  // An object would merge repeated names, and put numeric ones first.
  return {
    form: JSON.stringify(Object.entries(byName)) === JSON.stringify(pairs) ? byName : pairs,
  };
}
