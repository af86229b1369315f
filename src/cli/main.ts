#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { assertionLibraries, targets } from "../export/index.ts";
import { causeOf, UsageError } from "../system/errors.ts";
import { exportCommand } from "./export.ts";
import type { FixFlags } from "./fix/index.ts";
import { initCommand } from "./init.ts";
import type { RecordFlags } from "./record/index.ts";
import type { ReplayFlags } from "./replay.ts";

const BAD_USAGE = 2;

const { version, description } = createRequire(import.meta.url)("pipewright/package.json");
const program = new Command("pipewright").description(description).version(version).exitOverride();

const target = new Option("--target <name>", "the test library to write for").choices(
  targets.map(({ name }) => name),
);
const assertions = new Option(
  "--assertions <library>",
  "how conn-test asserts on elements",
).choices([...assertionLibraries, "none"]);
const force = new Option("--force", "overwrite a file that Pipewright did not write");

program
  .command("record")
  .description("open a browser and record what you do in it")
  .argument("[url]", "the first page (default: your Phoenix app, or http://localhost:4000/)")
  .option("--from <test.exs:line>", "run this test, then record on its data and add to it")
  .option("--out <file>", "keep the test in this file, instead of printing it at the end")
  .addOption(target)
  .addOption(assertions)
  .addOption(force)
  .option("--save <file.json>", "keep the recording in this file")
  .option("--keep-secrets", "keep passwords and other typed secrets as they are")
  .option("--keep-profile", "stay logged in: keep a browser profile for this project")
  .option("--headless", "show no window")
  .option("--remote-debugging-port <port>", "let another program drive the tab", toPort)
  // Playwright is slow to load, and only this command needs it.
  .action(async (url: string | undefined, flags: RecordFlags) =>
    (await import("./record/index.ts")).recordCommand(url, flags),
  );

program
  .command("export")
  .description("turn a saved recording into a test")
  .argument("<recording>", "a file from `record --save`")
  .addOption(target)
  .addOption(assertions)
  .addOption(force)
  .option("--module <name>", "your app's web module, such as MyAppWeb")
  .option("--out <file>", "write the test to this file instead of printing it")
  .option("--append", "add the test to those in the --out file")
  .option("--title <words>", "the test's name (default: the recording's, or the --out file's)")
  .option("--run", "run the test in your project, and exit with 1 if it fails")
  .option("--strict", "exit with 1 if any step has a warning")
  .action(exportCommand);

program
  .command("fix")
  .description("repair the PhoenixTest and LiveViewTest tests that a change to your app has broken")
  .argument("[tests...]", "folders, files or FILE:LINE (default: the tests that failed last)")
  .option("--write", "apply the diff")
  .option(
    "--recording <file>",
    "a recording of these tests, which shows the pages as they were (repeatable)",
    (path, others: string[] = []) => [...others, path],
  )
  .action(async (places: string[], flags: FixFlags) =>
    (await import("./fix/index.ts")).fixCommand(places, flags),
  );

program
  .command("init")
  .description("add to your project what its recorded tests need")
  .addOption(target)
  .option("--yes", "apply the changes without asking")
  .action(initCommand);

program
  .command("serve")
  .description("let the panel in your own browser save and run tests in this project")
  .action(async () => (await import("./serve/command.ts")).serveCommand());

program
  .command("replay")
  .description("run saved recordings against your app")
  .argument("<recording...>", "files from `record --save`")
  .option("--base-url <url>", "where the app is now (default: where it was recorded)", toOrigin)
  .addOption(
    new Option("--sandbox", "run on your Phoenix app's test database, and roll back").conflicts(
      "baseUrl",
    ),
  )
  .addOption(
    new Option(
      "--from <test.exs:line>",
      "like --sandbox, but on the data that this test creates",
    ).conflicts("baseUrl"),
  )
  .addOption(
    new Option("--driver <name>", "what runs the steps")
      .choices(["http", "browser"])
      .default("http"),
  )
  .action(async (paths: string[], flags: ReplayFlags) =>
    (await import("./replay.ts")).replayCommand(paths, flags),
  );

function toOrigin(text: string): string {
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url?.pathname === "/") return url.origin;
  throw new InvalidArgumentError(
    "Give a scheme and a host with no path, such as http://localhost:4002.",
  );
}

function toPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("A port is a number from 0 to 65535.");
}

// Ignore EPIPE, as from `pipewright export flow.json | head`, and report other errors.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  console.error(`pipewright: Cannot write to stdout: ${causeOf(error)}.`);
  process.exitCode = BAD_USAGE;
});

try {
  await program.parseAsync();
} catch (error) {
  const explained = error instanceof CommanderError;
  if (!explained)
    console.error(`pipewright: ${error instanceof UsageError ? error.message : causeOf(error)}`);
  process.exitCode = explained && error.exitCode === 0 ? 0 : BAD_USAGE;
}
