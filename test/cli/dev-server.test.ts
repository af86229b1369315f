import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ensureDevServer } from "../../src/cli/record/dev-server.ts";
import { temporaryFolder } from "../support/command.ts";
import { listen } from "../support/listen.ts";

/** A Mix project whose `mix phx.server` runs this code. */
function projectServing(code) {
  const root = temporaryFolder();
  const mix = `defmodule Shop.MixProject do
    use Mix.Project
    def project, do: [app: :shop, version: "1.0.0", aliases: ["phx.server": fn _ -> ${code} end]]
  end`;
  writeFileSync(join(root, "mix.exs"), mix);
  return root;
}

test("the app is started only if its port is free, and is stopped again", async () => {
  const { signal } = new AbortController();
  const running = await listen(createServer());
  const port = Number(new URL(running.url).port);
  const broken = projectServing('raise "no database"');
  await (await ensureDevServer(broken, port, signal))();
  await running.close();
  await expect(ensureDevServer(broken, port, signal)).rejects.toThrow("ended before it listened");

  const code = `{:ok, _} = :gen_tcp.listen(${port}, ip: {127, 0, 0, 1}, reuseaddr: true); Process.sleep(:infinity)`;
  const stop = await ensureDevServer(projectServing(code), port, signal);
  await expect(listen(createServer(), port)).rejects.toThrow("EADDRINUSE");
  await stop();
  await (await listen(createServer(), port)).close();
});
