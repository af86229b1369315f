import { OVER_PAGE_LIMIT, PAGE_LIMITS } from "../html/parser/limits.ts";

export const LIMITS = { ...PAGE_LIMITS, steps: 5000, recordingSize: 200 * 2 ** 20 };

export const OVER_LIMIT = {
  ...OVER_PAGE_LIMIT,
  steps: "the recording is past the limit of 5,000 steps",
  recordingSize: "the recording is past the limit of 200 MB",
};
