import type { Upload } from "../evidence/uploads.ts";
import { sampleFor } from "../samples.ts";
import { numberLiteral } from "./literal.ts";
import { printBlock } from "./print.ts";
import type { Script } from "./script.ts";
import { call, type Expr, match, string } from "./syntax.ts";

/** The path of a temporary file that stands for the recorded one. */
export function sampleFile(file: Upload, script: Script): Expr {
  const safe = file.name.replace(/[/\\\0]/g, "_").replace(/^\.{0,2}$/, "file");
  return script.helper("sample_file", string(safe), sampleContent(file, script));
}

/** It has the recorded size, which the app may have a limit for. */
export function sampleContent(file: Upload, script: Script): Expr {
  const size = numberLiteral(Math.max(0, Math.round(file.size)));
  const sample = sampleFor(file);
  if (!sample) return call("String.duplicate", '"x"', size);
  const name = `sample_${sample.kind}`;
  // The helper will be indented by two more columns.
  const image = printBlock(
    [{ code: match("image", call("Base.decode64!", string(sample.base64))) }],
    4,
    () => [],
  );
  script.define(`# A valid image of one pixel, padded to the size of the recorded file.
defp ${name}(size) do
${image.map(({ text }) => text.slice(2)).join("\n")}${image.length > 1 ? "\n" : ""}
  image <> String.duplicate(${string(sample.padding)}, max(size - byte_size(image), 0))
end`);
  return call(name, size);
}
