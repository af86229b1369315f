import { execSync } from "node:child_process";

/** Vitest's global setup for the tests that load dist/. */
export function setup() {
  try {
    // Vitest sets NODE_ENV to "test", and Vite would then leave development code in the build.
    execSync("npm run build", { env: { ...process.env, NODE_ENV: "production" }, stdio: "pipe" });
  } catch (error) {
    throw new Error(`The build failed:\n${error.stdout}${error.stderr}`);
  }
}
