import { rules } from "@secretlint/secretlint-rule-preset-recommend";

/**
 * The part of secretlint's rule interface that we use. Its own runner is asynchronous and needs
 * Node.
 */
interface Scanner {
  meta: { id: string; type: string };
  create(context: object, options: object): { file?(source: object): void };
}

/** Google Cloud's rule reads key files, not pages. */
const SCANNERS = (rules as unknown as Scanner[]).filter(
  ({ meta }) => meta.type === "scanner" && !meta.id.endsWith("-gcp"),
);

/** The API keys, private keys and URLs with passwords that secretlint finds in a page's source. */
export function vendorKeysIn(html: string): string[] {
  const keys = new Set<string>();
  const context = {
    createTranslator: () => () => "",
    report({ range: [start, end] }: { range: [number, number] }) {
      // Cut at markup: the rules are for source files, and may match to the end of the line.
      keys.add(
        html
          .slice(start, end)
          .split(/["'<>]/, 1)
          .join(),
      );
    },
  };
  for (const scanner of SCANNERS) scanner.create(context, {}).file?.({ content: html });
  return [...keys];
}
