import * as v from "valibot";

// The parts of Chrome DevTools Recorder's JSON that we read. @puppeteer/replay defines all of it.

/** Alternative selectors. An array is a chain through shadow hosts or ancestors. */
const selectors = v.pipe(
  v.array(v.union([v.string(), v.array(v.string())])),
  v.minLength(1, "it is empty"),
);

const common = {
  /** "main", or the URL of another tab. */
  target: v.optional(v.string()),
  frame: v.optional(v.array(v.number())),
  assertedEvents: v.optional(v.array(v.object({ type: v.string(), url: v.optional(v.string()) }))),
};

const step = v.variant(
  "type",
  [
    v.object({ type: v.literal("navigate"), url: v.string(), ...common }),
    v.object({
      type: v.picklist(["click", "doubleClick", "hover"]),
      selectors,
      button: v.optional(v.string()),
      ...common,
    }),
    v.object({ type: v.literal("change"), selectors, value: v.string(), ...common }),
    v.object({ type: v.picklist(["keyDown", "keyUp"]), key: v.string(), ...common }),
    v.object({
      type: v.literal("waitForElement"),
      selectors,
      operator: v.optional(v.picklist([">=", "==", "<="])),
      count: v.optional(v.number()),
      visible: v.optional(v.boolean()),
      properties: v.optional(v.unknown()),
      attributes: v.optional(v.unknown()),
      ...common,
    }),
    v.object({
      type: v.picklist([
        "close",
        "customStep",
        "emulateNetworkConditions",
        "scroll",
        "setViewport",
        "waitForExpression",
      ]),
      ...common,
    }),
  ],
  ({ received }) => `Chrome Recorder has no step like ${received}`,
);

export const flowSchema = v.object({ title: v.string(), steps: v.array(step) });

export type Flow = v.InferOutput<typeof flowSchema>;
export type FlowStep = v.InferOutput<typeof step>;
export type Selectors = v.InferOutput<typeof selectors>;

/** Whether the data is a Chrome Recorder flow. Our own recordings have a version and pages. */
export function isFlow(data: unknown): boolean {
  if (!v.is(v.object({ title: v.unknown(), steps: v.unknown() }), data)) return false;
  return !("version" in data || "pages" in data);
}
