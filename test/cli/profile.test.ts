import { existsSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { browserFolder } from "../../src/cli/record/profile.ts";
import { temporaryFolder } from "../support/command.ts";

afterEach(() => void vi.unstubAllEnvs());

test("a snap's profile and extension are where a snap may read them", async () => {
  const [home, bin] = [temporaryFolder(), temporaryFolder()];
  vi.stubEnv("HOME", home);
  writeFileSync(join(bin, "snap"), "");
  symlinkSync(join(bin, "snap"), join(bin, "chromium"));
  writeFileSync(join(bin, "chromium-browser"), '#!/bin/sh\n\nexec /snap/bin/chromium "$@"\n');

  for (const command of ["chromium", "chromium-browser"]) {
    const throwaway = await browserFolder(join(bin, command));
    const kept = await browserFolder(join(bin, command), bin);
    for (const { path, release } of [throwaway, kept]) {
      expect(relative(home, path)).toMatch(/^snap\/chromium\/common\/pipewright/);
      await release();
    }
    expect([existsSync(throwaway.path), existsSync(kept.path)]).toEqual([false, true]);
  }

  writeFileSync(join(bin, "chrome"), '#!/bin/sh\nexec /opt/google/chrome/chrome "$@"\n');
  const usual = await browserFolder(join(bin, "chrome"));
  await usual.release();
  expect(dirname(usual.path)).toBe(tmpdir());
});
