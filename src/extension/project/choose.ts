import type { PairedProject } from "./pairings.ts";

const LOOPBACK = /^(.+\.)?localhost$|^127\.0\.0\.1$|^\[::1\]$/;

/**
 * The projects that a tab's origin may belong to, best first: those that the user chose for it, the
 * latest choice first, then those whose endpoint has its port.
 */
export function projectsFor(origin: string, all: PairedProject[]): PairedProject[] {
  const url = URL.canParse(origin) ? new URL(origin) : undefined;
  const localPort = url && LOOPBACK.test(url.hostname) ? Number(url.port) : undefined;
  const rank = ({ origins }: PairedProject) => origins[origin] ?? origins["*"] ?? -1;
  const chosen = all.filter((each) => rank(each) >= 0).sort((a, b) => rank(b) - rank(a));
  const byPort = all.filter(({ appPort }) => appPort && appPort === localPort);
  return [...new Set([...chosen, ...byPort])];
}

/** Makes the project the latest choice for this origin, and the most recently used of all. */
export function withChoice(
  all: PairedProject[],
  project: PairedProject,
  origin: string,
): PairedProject[] {
  const latest = Math.max(0, ...all.map(({ origins }) => origins[origin] ?? 0));
  const origins = { ...project.origins, [origin]: latest + 1 };
  return [{ ...project, origins }, ...all.filter(({ key }) => key !== project.key)];
}
