// Proposals for a recorded page whose path no longer has a route.
import { isMailbox } from "../../analysis/pages/content.ts";
import type { ProjectFacts } from "../../project/facts.ts";
import type { Recording } from "../../recording/format.ts";
import { rewriteHtml } from "../../recording/pages/rewrite-html.ts";
import { isDead, newPathsFor } from "../routes.ts";
import { assertionsIn, stepsHold } from "./compare.ts";
import type { FailedStep, Offer, Proposal } from "./offer.ts";
import { rewriteSteps } from "./rewrite-steps.ts";

/** A path by itself, in a URL, or in the JSON of a LiveView command. */
const PATH = /(?<=^|"|^https?:\/\/[^/]+)\/(?!\/)[^"?#\s]*/g;

export async function movedPage(failed: FailedStep): Promise<Offer | undefined> {
  const { recording, facts, exportOf } = failed;
  const [first] = recording.steps;
  if (!facts?.routes.length || first?.type !== "visit") return undefined;
  const { origin } = new URL(first.url);
  const step = recording.steps[failed.step];
  // A test may go on to the step after a visit, and fail there on the page that says "Not Found".
  const old = [step?.type === "visit" ? step.url : step?.before.url, step?.effect.after?.url]
    .flatMap((url) => (url?.startsWith(`${origin}/`) ? new URL(url).pathname : []))
    .find((path) => isDead(path, facts) && !isMailbox(new URL(path, origin)));
  if (!old) return undefined;

  const exported = await exportOf(recording);
  const proposals: Proposal[] = [];
  for (const now of newPathsFor(old, facts)) {
    const repaired = withPaths(failed, facts, origin, [old, now]);
    const again = await exportOf(repaired);
    const asserts = assertionsIn(again.code).length >= assertionsIn(exported.code).length;
    if (asserts && stepsHold(again, exported))
      proposals.push({ cause: `${old} → ${now}`, recording: repaired });
  }
  return proposals.length > 0 ? { message: `No route matches ${old}.`, proposals } : undefined;
}

/** Rewrites the moved path, and each path under it that has a route only at the new location. */
function withPaths(
  { recording, key }: FailedStep,
  facts: ProjectFacts,
  origin: string,
  paths: [string, string],
): Recording {
  const [from = [], to = []] = paths.map((path) => path.split("/"));
  while (from.length > 2 && to.length > 1 && from.at(-1) === to.at(-1)) {
    from.pop();
    to.pop();
  }
  const [old, now] = [from.join("/"), to.join("/")];
  const move = (path: string) => {
    if (!`${path}/`.startsWith(`${old}/`)) return path;
    const moved = now + path.slice(old.length) || "/";
    return isDead(path, facts) && !isDead(moved, facts) ? moved : path;
  };
  const rewrite = (text: string) =>
    /^https?:/.test(text) && !text.startsWith(origin) ? text : text.replace(PATH, move);
  return rewriteSteps(recording, key, {
    page: (html) =>
      rewriteHtml(html, {
        text: (text) => text,
        attribute: (_element, _name, text) => rewrite(text),
      }),
    value: (value, name) => (name === "url" ? rewrite(value) : value),
  });
}
