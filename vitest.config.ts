import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** They kill browsers and install the package, which takes minutes. CI sets FULL. */
const SLOWEST = process.env.FULL ? [] : ["test/e2e/durable/**", "test/e2e/package/**"];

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
          exclude: SLOWEST,
          globalSetup: "test/support/build.ts",
          testTimeout: 120_000,
        },
      },
    ],
  },
});
