// Parsing a page and running twenty queries on it, against cheerio.
import { load } from "cheerio";
import { parseDocument } from "../src/html/index.ts";
import { benchPages } from "./pages.ts";
import { checkTarget, median, printTable } from "./report.ts";

const WARM_UP_ROUNDS = 3;
const ROUNDS = 11;
const QUERIES = `title; a; a[href]; a[href^="http"]; h1; h2, h3; p; div p; ul > li; li:first-child;
  li:nth-child(2) > a; #content; .footer; div.container a; form input[name];
  input[type="submit"], button; table tr td; img[alt]; p:not([class]); h2 + p`.split(/;\s+/);

const contenders = {
  pipewright(html: string) {
    const page = parseDocument(html);
    return QUERIES.map((query) => page.query(query).length);
  },
  cheerio(html: string) {
    const $ = load(html, { scriptingEnabled: false });
    return QUERIES.map((query) => $(query).length);
  },
};

/** CPU time, so that other processes count for little. */
function milliseconds(work: () => unknown): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const results = benchPages().map(({ name, html }) => {
  const rounds = Array.from({ length: WARM_UP_ROUNDS + ROUNDS }, () => ({
    ours: milliseconds(() => contenders.pipewright(html)),
    theirs: milliseconds(() => contenders.cheerio(html)),
  })).slice(WARM_UP_ROUNDS);
  return {
    name,
    size: html.length,
    ours: median(rounds.map(({ ours }) => ours)),
    theirs: median(rounds.map(({ theirs }) => theirs)),
    agree: String(contenders.pipewright(html)) === String(contenders.cheerio(html)),
  };
});

printTable(
  results.map(({ name, size, ours, theirs }) => ({
    Page: `${name} (${Math.round(size / 1000)} KB)`,
    "pipewright/html, ms": ours.toFixed(1),
    "cheerio, ms": theirs.toFixed(1),
    "× cheerio": (ours / theirs).toFixed(2),
  })),
);
checkTarget(
  results.every(({ agree }) => agree),
  "each query finds as many elements as cheerio's",
);
checkTarget(
  results.every(({ ours, theirs }) => ours < theirs),
  "parsing plus queries is ahead of cheerio on every page",
);
