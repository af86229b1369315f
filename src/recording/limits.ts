const MB = 1024 * 1024;

export const LIMITS = { pageSize: 10 * MB, pageDepth: 2000, steps: 5000, recordingSize: 200 * MB };

export const OVER_LIMIT = {
  pageSize: "a page is larger than the limit of 10 MB",
  pageDepth: "a page is nested deeper than the limit of 2,000 levels",
  steps: "the recording is past the limit of 5,000 steps",
  recordingSize: "the recording is past the limit of 200 MB",
} satisfies Record<keyof typeof LIMITS, string>;
