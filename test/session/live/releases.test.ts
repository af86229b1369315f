import { expect, test } from "vitest";
import { formPayload } from "../../../src/session/live/inputs.ts";

test.each([
  ["0.20.17", "a=1&b=&_target=a&id=7"],
  ["1.0.0-rc.7", "a=1&_unused_b=&b=&_target=a&id=7"],
  ["1.1.33", "a=1&_unused_b=&b="],
])("LiveView %s gets a form's target and values where it reads them", (version, value) => {
  const meta = { _target: "a", id: 7 };
  expect(formPayload(version, "a=1&_unused_b=&b=", meta)).toEqual({ type: "form", value, meta });
});
