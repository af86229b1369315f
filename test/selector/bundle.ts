import { fileURLToPath } from "node:url";
import { build } from "vite";

/** A module and all that it imports, as one script that defines the global `name`. */
export async function bundle(entry: URL, name: string): Promise<string> {
  const [{ output }] = await build({
    configFile: false,
    logLevel: "silent",
    build: { write: false, lib: { entry: fileURLToPath(entry), name, formats: ["iife"] } },
  });
  return `${output[0].code};globalThis.${name} = ${name};undefined`;
}
