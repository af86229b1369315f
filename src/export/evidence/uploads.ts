import type { Step } from "../../recording/format.ts";
import { submission } from "./accounts.ts";
import { fieldName, type Scene } from "./scenes.ts";

export type Upload = Extract<Step, { type: "upload" }>["files"][number];

/** Gives the file that a step sends under a param, from those chosen since the last submission. */
export function uploadsIn(scenes: Scene[]) {
  let chosen = new Map<string, Upload>();
  const byScene = scenes.map((scene) => {
    const { step } = scene;
    const own = step.type === "upload" ? step.files : [];
    if (own.length > 0)
      chosen = new Map([
        ...chosen,
        ...own.map((file) => [`${fieldName(scene)} ${file.name}`, file] as const),
      ]);
    const sent = chosen;
    if (submission(scene)) chosen = new Map();
    return sent;
  });
  return ({ index }: Scene, param: string, fileName: string): Upload | undefined =>
    byScene[index]?.get(`${param} ${fileName}`);
}
