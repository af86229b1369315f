import * as v from "valibot";
import { MODIFIERS } from "./modifiers.ts";
import { payload } from "./payload.ts";
import {
  anyUrl,
  dialog,
  flag,
  params,
  point,
  request,
  scrollDirection,
  target,
  url,
} from "./step-parts.ts";

export type {
  Dialog,
  Params,
  Position,
  Request,
  ScrollDirection,
  StepTarget,
} from "./step-parts.ts";

export const VERSION = 1;

/** Tabs that steps open are numbered from 2. */
const tab = v.pipe(v.number(), v.integer(), v.minValue(2));

const offset = v.pipe(v.number(), v.integer(), v.minValue(0));

const modifiers = v.optional(v.array(v.picklist(MODIFIERS)));

/** Something that the user did and the page reacted to, but that no step can repeat. */
const missedGesture = v.picklist(["wheel", "hold", "paste", "caret"]);

/** What the tab showed at one moment. `page` and `view` are keys of the recording's `pages`. */
const snapshot = v.object({
  url: anyUrl,
  /** The body of the HTTP response that made this document. Absent if it was not HTML. */
  page: v.optional(v.string()),
  /** On a connected LiveView page: the main container, as the server had rendered it. */
  view: v.optional(v.string()),
  /** The server's version was not available, so the browser's DOM or an earlier view stands in. */
  fromDom: flag,
  /** Back or Forward showed the browser's saved copy of this page. The server was not asked. */
  cached: flag,
  /** The encoding in which the browser read the document, if it was not UTF-8. */
  charset: v.optional(v.string()),
});

const liveEvent = v.variant("kind", [
  v.object({
    kind: v.literal("event"),
    /** "click", "change", "submit", "keydown", "keyup", "blur", "focus" or "hook". */
    type: v.string(),
    event: v.string(),
    /** The payload of all but form events. */
    value: v.optional(payload),
    /** The fields of a form event, without the client's `_unused_` marks. */
    params: v.optional(params),
    /** The name of the field that changed. */
    field: v.optional(v.string()),
    /** The id of the nested LiveView that received it. Absent for the main one. */
    view: v.optional(v.string()),
    /** The id of the LiveComponent that received it. */
    component: v.optional(v.number()),
  }),
  v.object({
    kind: v.picklist(["patch", "navigate", "redirect"]),
    url: anyUrl,
    by: v.picklist(["client", "server"]),
    /** The server pushed it unprompted, not in a reply, so a test must wait for it. */
    late: flag,
  }),
]);

/** Everything that followed a step, up to the next one. */
const effect = v.object({
  requests: v.array(request),
  events: v.array(liveEvent),
  dialogs: v.array(dialog),
  /** The tab once it had settled. */
  after: v.optional(snapshot),
  /** The server pushed an update `ms` after its reply. `first` is the tab after that reply. */
  late: v.optional(v.object({ first: snapshot, ms: v.number() })),
  /** The URL of a tab that the step opened. */
  newTab: v.optional(v.string()),
  /** The number of that tab. Its page is among the requests, and `after` shows it. */
  opened: v.optional(tab),
  /** The page closed its own tab. */
  closed: flag,
  /** A LiveView crashed or was mounted afresh, or the recorder was stopped and missed something. */
  interrupted: v.optional(v.picklist(["crash", "reconnect", "recorder"])),
});

/** An assertion that the user added. It is about the page after its step. */
const check = v.object({
  kind: v.picklist(["present", "absent", "text", "value", "checked", "count", "attribute"]),
  /** On the page after the step. For "absent", on the page before it. */
  target,
  /** By kind: the text, the value, "true" or "false", the count, or the attribute's value. */
  expected: v.optional(v.string()),
  attribute: v.optional(v.string()),
});

/** The user's edits to a step. */
const notes = {
  disabled: flag,
  /** It is disabled, and the later steps' evidence comes from a replay that left it out. */
  bypassed: flag,
  comment: v.optional(v.string()),
  /** Find the target by this selector, instead of the best locator. */
  selector: v.optional(v.string()),
  /** Suggested assertions that were switched on or off, by their key. */
  suggested: v.optional(v.record(v.string(), v.boolean())),
  checks: v.optional(v.array(check)),
  /** Why the recorded effect may be out of date. A replay clears this. */
  unproven: v.optional(v.picklist(["changed", "moved", "earlier-edit", "imported"])),
};

/** `tab` is absent in the tab where recording began. */
const common = { tab: v.optional(tab), effect, ...notes };
const gesture = { missed: v.optional(missedGesture), before: snapshot, target, ...common };

/** What the user clicked in place of a checkbox or radio button that styles hide. */
const label = v.optional(target);

export const stepSchema = v.variant("type", [
  v.object({
    type: v.literal("visit"),
    url,
    /** "tab" is a move to another open tab, which shows `url`. */
    cause: v.picklist(["address", "reload", "history", "tab"]),
    ...common,
  }),
  v.object({
    type: v.literal("click"),
    double: flag,
    modifiers,
    button: v.optional(v.literal("right")),
    /** The click's position, from inside the border. Present only if the page may depend on it. */
    position: v.optional(point),
    /** It selected these characters of a rich-text area, or with equal offsets placed the caret. */
    selection: v.optional(v.tuple([offset, offset])),
    /** The click is a stand-in for input inside the target's closed shadow root. */
    closedRoot: flag,
    ...gesture,
  }),
  /** The pointer revealed the next step's target. */
  v.object({
    type: v.literal("hover"),
    /** The target was scrolled in this direction, instead of hovered. */
    scroll: v.optional(scrollDirection),
    ...gesture,
  }),
  v.object({
    type: v.literal("drag"),
    to: target,
    /**
     * The pointer's path, if the page depends on it and not on a drop target. `to` then equals
     * `target`.
     */
    path: v.optional(v.pipe(v.array(point), v.minLength(2))),
    ...gesture,
  }),
  v.object({
    type: v.literal("fill"),
    /** The field's whole text, or what was `typed`. For a secret, its placeholder. */
    value: v.string(),
    /** The page needs key events: "insert" types at the caret, "replace" clears the field first. */
    typed: v.optional(v.picklist(["insert", "replace"])),
    /** The text of an option that the typing filtered out of a list. A test waits for that. */
    hides: v.optional(v.string()),
    /** `name` is the label in upper case. `short` means that the secret had under 12 characters. */
    secret: v.optional(
      v.object({ name: v.pipe(v.string(), v.regex(/^[A-Z0-9_]+$/)), short: flag }),
    ),
    /** Once the value is edited: where each page shows it, as [start, end] offsets in its HTML. */
    echoes: v.optional(v.record(v.string(), v.array(v.tuple([offset, offset])))),
    /** Set by an edit: offsets of later steps that already sent the new value by coincidence. */
    sentByChance: v.optional(v.array(offset)),
    ...gesture,
  }),
  v.object({
    type: v.literal("select"),
    /** Every option that is selected afterwards. */
    options: v.array(v.object({ value: v.string(), text: v.string() })),
    ...gesture,
  }),
  v.object({ type: v.literal("check"), checked: v.boolean(), label, ...gesture }),
  v.object({ type: v.literal("choose"), label, ...gesture }),
  v.object({
    type: v.literal("upload"),
    files: v.array(v.object({ name: v.string(), type: v.string(), size: v.number() })),
    /** A click on the target opened a file chooser, whose input is not in the page. */
    chooser: flag,
    ...gesture,
  }),
  /** Enter in the target field submitted its form, through the form's default button if any. */
  v.object({ type: v.literal("submit"), ...gesture }),
  /** A key to which the page reacted. `key` is as in `KeyboardEvent.key`. */
  v.object({ type: v.literal("press"), key: v.string(), modifiers, ...gesture }),
]);

/** How one record of the test's set-up differs from what Pipewright would write. */
const setupChange = v.object({
  removed: flag,
  /** The function that makes it, such as "Shop.CrmFixtures.contact_fixture/2", or "Repo". */
  maker: v.optional(v.string()),
  values: v.optional(v.record(v.string(), v.string())),
  /** Fields that a test run showed to be required. */
  fill: v.optional(v.array(v.string())),
});

export const recordingSchema = v.object({
  version: v.literal(VERSION),
  title: v.string(),
  /** Whether the test starts logged in. When absent, the first page decides. */
  loggedIn: v.optional(v.boolean()),
  /** Keyed by record, such as "Shop.Crm.Contact 7". */
  setup: v.optional(v.record(v.string(), setupChange)),
  steps: v.array(stepSchema),
  /** HTML by key, each stored once. */
  pages: v.record(v.string(), v.string()),
});

export type Recording = v.InferOutput<typeof recordingSchema>;
export type Step = v.InferOutput<typeof stepSchema>;
export type GestureStep = Exclude<Step, { type: "visit" }>;
export type Snapshot = v.InferOutput<typeof snapshot>;
export type Check = v.InferOutput<typeof check>;
export type Effect = v.InferOutput<typeof effect>;
export type LiveEvent = v.InferOutput<typeof liveEvent>;
export type MissedGesture = v.InferOutput<typeof missedGesture>;
export type StepOf<Type extends Step["type"]> = Extract<Step, { type: Type }>;
