import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

/**
 * Maps texts through the body of an Elixir function of `text`, in one run of real Elixir.
 * Base64 carries them both ways, because Elixir 1.14 has no JSON.
 */
export async function mapInElixir(body: string, texts: string[]): Promise<string[]> {
  const folder = await mkdtemp(join(tmpdir(), "pipewright-elixir-"));
  const input = join(folder, "input");
  const script = `
    for line <- File.stream!(hd(System.argv())) do
      text = line |> String.trim() |> Base.decode64!()
      result = (fn text -> ${body} end).(text)
      IO.puts("=" <> Base.encode64(result))
    end`;
  try {
    await writeFile(
      input,
      texts.map((text) => `${Buffer.from(text).toString("base64")}\n`),
    );
    const { stdout } = await promisify(execFile)("elixir", ["-e", script, "--", input], {
      env: { ...process.env, ELIXIR_ERL_OPTIONS: "+fnu +sbwt none" },
      maxBuffer: 2 ** 28,
    });
    const lines = stdout.match(/^=.*$/gm) ?? [];
    return lines.map((line) => Buffer.from(line.slice(1), "base64").toString());
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** What `mix format` makes of each source, or Elixir's message if it does not parse. */
export function formatElixir(sources: string[]): Promise<string[]> {
  const body = `
    try do
      IO.iodata_to_binary([Code.format_string!(text), "\\n"])
    rescue
      error -> "Invalid Elixir: " <> Exception.message(error)
    end`;
  return mapInElixir(body, sources);
}

/** The value of each expression, which must be a string. */
export function evaluateElixir(expressions: string[]): Promise<string[]> {
  return mapInElixir("text |> Code.eval_string() |> elem(0)", expressions);
}
