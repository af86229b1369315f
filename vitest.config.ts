import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These would take `npm test` past ten minutes on two cores. CI sets FULL and runs them. */
const SLOWEST = [
  "test/e2e/durable/**",
  "test/e2e/package/**",
  "test/e2e/replay/**",
  "test/e2e/{build,library,limits,repair-panel,replay-in-tab}.test.ts",
  "test/e2e/capture/{hostile,odd}-pages.test.ts",
];

export default defineConfig({
  test: {
    // Browser tests wait much of the time, so two cores keep more than one file busy.
    maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000 } },
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/e2e/**"],
          // Loading the source anew for each file would take a minute.
          isolate: false,
          unstubEnvs: true,
          unstubGlobals: true,
        },
      },
      {
        extends: true,
        test: {
          name: "e2e",
          include: ["test/e2e/**/*.test.ts"],
          exclude: process.env.FULL ? [] : SLOWEST,
          globalSetup: "test/support/build.ts",
          testTimeout: 120_000,
          // A busy CI machine can stall a browser. A wrong result is never tried again.
          retry: { count: process.env.CI ? 1 : 0, condition: /timed out|timeout/i },
        },
      },
    ],
  },
});
