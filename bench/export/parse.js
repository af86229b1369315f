// What an export is compared with: it reads a recording and parses each page once.
import { readFileSync } from "node:fs";
import { parse } from "parse5";

for (const html of Object.values(JSON.parse(readFileSync(process.argv[2], "utf8")).pages))
  parse(html);
