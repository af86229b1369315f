/** Prints rows as a Markdown table, with the first row's keys as its header. */
export function printTable(rows: Record<string, string | number>[]): void {
  const header = Object.keys(rows[0]);
  const lines = [header, header.map(() => "---"), ...rows.map(Object.values)];
  console.log(`${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
}

/** Prints whether a target was met. A miss makes the process exit with 1. */
export function checkTarget(met: boolean, description: string): void {
  console.log(`${met ? "met   " : "MISSED"} ${description}`);
  if (!met) process.exitCode = 1;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
