import type { PairedProject } from "./pairings.ts";

const LOOPBACK = /^(.+\.)?localhost$|^127\.0\.0\.1$|^\[::1\]$/;

/**
 * The projects that a tab's origin may belong to, best first: those that the user chose for it, the
 * latest choice first, then those whose endpoint has its port.
 */
export function projectsFor(origin: string | undefined, all: PairedProject[]): PairedProject[] {
  const url = origin && URL.canParse(origin) ? new URL(origin) : undefined;
  const localPort = url && LOOPBACK.test(url.hostname) ? Number(url.port) : undefined;
  const chosen = all.filter(
    ({ origins }) => origins.includes(origin ?? "") || origins.includes("*"),
  );
  const byPort = all.filter(({ appPort }) => appPort && appPort === localPort);
  return [...new Set([...chosen, ...byPort])];
}

/** Puts the project first, as the choice for this origin. */
export function withChoice(
  all: PairedProject[],
  project: PairedProject,
  origin: string | undefined,
): PairedProject[] {
  const origins = [...new Set([...project.origins, ...(origin ? [origin] : [])])];
  return [{ ...project, origins }, ...all.filter(({ key }) => key !== project.key)];
}
