import fc from "fast-check";
import { lexborPieces } from "../../src/locators/engines.ts";
import { cssString } from "../../src/selector/escape.ts";

/** A call to make on a page with this markup. `FixtureWeb.QuestionsTest` makes it for real. */
export interface Question {
  call: keyof typeof CALLS;
  page: "static" | "live";
  markup: string;
  /** The words, or for a row the selector, by which the call looks its element up. */
  text: string;
}

const { array, constant, constantFrom: pick, oneof, tuple } = fc;
const joined = (part: fc.Arbitrary<string>, maxLength: number) =>
  array(part, { minLength: 1, maxLength }).map((parts) => parts.join(""));
const sometimes = (...texts: string[]) => pick("", "", "", ...texts);

// The words are few, so that look-ups meet twins and near misses.
const word = pick("Edit", "Edit", "all", "3", "é");
const sought = pick("Edit", "Edit", "Edit all", "Editall", "Edit 3", "Edit3", "all", "3", "edit");
const gap = pick(" ", " ", "\n  ", "\t", "&nbsp;", "\u2003", "<!-- c -->", "<br>");
const wrapped = tuple(pick("b", "span", "abbr"), joined(oneof(word, gap), 2)).map(
  ([tag, content]) => `<${tag}>${content}</${tag}>`,
);
const words = joined(oneof(word, word, gap, wrapped), 3);
const oddity = pick(
  "<select><option>One</option></select>",
  "<textarea>t</textarea>",
  "<style>p{}</style>",
  "<template>later</template>",
  "<svg><title>Icon</title></svg>",
  "<span hidden>unseen</span>",
  '<img alt="Picture">',
  "&amp;&lt;",
);

/** Up to three elements, each told apart by its letter. */
function several<Facts>(facts: fc.Arbitrary<Facts>, write: (facts: Facts, key: string) => string) {
  return array(facts, { minLength: 1, maxLength: 3 }).map((all) =>
    all.map((one, index) => write(one, "abc".charAt(index))).join("\n"),
  );
}

const links = several(
  tuple(words, sometimes(" hidden", ' role="button"', ' phx-click="pick"', ' data-method="put"')),
  ([content, extra], key) => `<a href="/to/${key}"${extra}>${content}</a>`,
);

const buttons = several(
  tuple(
    oneof(words, sought),
    fc.nat(4),
    sometimes(" disabled", ' role="button"', ' type="button"', ' phx-click="pick"', ' :x="y"'),
  ),
  ([content, shape, extra], key) =>
    shape === 0
      ? `<input type="submit" name="${key}" value="${content.replace(/<.*>/s, "")}"${extra}>`
      : `<button name="${key}" value="1"${extra}>${content}</button>`,
);

const labelled = several(
  tuple(oneof(words, sought, sought), fc.nat(4), sometimes(" disabled", ' @x="y"', ' value="v"')),
  ([content, shape, extra], key) =>
    [
      `<label for="${key}">${content}</label><input id="${key}" name="${key}"${extra}>`,
      `<label>${content}<input name="${key}"${extra}></label>`,
      `<label for="${key}">${content}<textarea id="${key}" name="${key}"${extra}></textarea></label>`,
      `<label for="a">${content}</label><input id="${key}" name="${key}"${extra}>`,
      `<label>${content}</label><input name="${key}" aria-label="Edit"${extra}>`,
    ][shape] ?? "",
);

const name = pick("a", "b", "u[c]", "u[d]", "e[]", "e[]").map((name) => ` name="${name}"`);
const value = pick("", ' value=""', ' value="x"', ' value="y z"', ' value="é&amp;"');
const disabled = sometimes("", "", " disabled");
const type = pick("text", "hidden", "checkbox", "radio", "color", "number", "password", "reset");
const input = tuple(type, name, value, pick("", " checked"), disabled).map(
  ([type, ...rest]) => `<input type="${type}"${rest.join("")}>`,
);
const textarea = tuple(name, disabled, pick("", "a  b", "\na\nb ")).map(
  ([name, disabled, text]) => `<textarea${name}${disabled}>${text}</textarea>`,
);
const option = tuple(value, sometimes(" selected", " selected", " disabled"), word).map(
  ([value, state, text]) => `<option${value}${state}>${text}</option>`,
);
const select = tuple(name, sometimes(" multiple", " disabled"), joined(option, 3)).map(
  ([name, extra, options]) => `<select${name}${extra}>${options}</select>`,
);
const fieldset = input.map((field) => `<fieldset disabled>${field}</fieldset>`);
const controls = joined(oneof(input, input, input, textarea, select, fieldset), 4);

const inForm = (content: fc.Arbitrary<string>, end = "<button>Send</button>") =>
  content.map(
    (html) =>
      `<form id="form" action="/to/form" method="post" phx-submit="send">${html}${end}</form>`,
  );
const paragraph = joined(oneof(word, gap, wrapped, oddity), 6).map((html) => `<div>${html}</div>`);

/** Mostly the first link's, button's or label's text, read with or without spaces for its tags. */
function soughtIn(markup: string): fc.Arbitrary<string> {
  const content = /<(a|button|label)\b[^>]*>(.*?)<\/\1>/s.exec(markup)?.[2] ?? "";
  const readings = ["", " "].map((space) =>
    content
      .replace(/<[^>]*>/g, space)
      .replace(/[ \t\n]+/g, " ")
      .replaceAll("&nbsp;", "\u00a0")
      .trim(),
  );
  return oneof(sought, ...readings.map((reading) => constant(reading)));
}

// Names as long and varied as people's, some of which share a beginning.
const longName = array(
  pick(
    "Wayne",
    "Enterprises",
    "Ltd",
    "Großhandelsgesellschaft",
    "株式会社",
    "Zoë's",
    '"A"',
    "👍🏽",
  ),
  { minLength: 1, maxLength: 4 },
).map((parts) => parts.join(" "));
const rows = several(
  longName,
  (name, key) => `<tr><td>${name}</td><td><a href="/to/${key}">Edit</a></td></tr>`,
).map((html) => `<table>${html}</table>`);

/** The selector for the first row: in pieces, as exports write it, or with a long name left whole. */
function rowSelectorIn(markup: string): fc.Arbitrary<string> {
  const name = /<td>(.*?)<\/td>/.exec(markup)?.[1] ?? "";
  const isLong = Buffer.byteLength(name) > 16;
  return pick(lexborPieces(name), lexborPieces(name), isLong ? [name] : lexborPieces(name)).map(
    (pieces) =>
      `tr:has(td${pieces.map((piece) => `:lexbor-contains(${cssString(piece)})`).join("")}) a`,
  );
}

const BOTH = ["static", "live"] as const;

const CALLS = {
  phoenix_text: { pages: ["static"], markup: paragraph, text: () => constant("") },
  live_text: { pages: ["static"], markup: paragraph, text: () => constant("") },
  click_link: { pages: BOTH, markup: links, text: soughtIn },
  click_in_row: { pages: BOTH, markup: rows, text: rowSelectorIn },
  click_button: { pages: BOTH, markup: inForm(buttons, ""), text: soughtIn },
  fill_in: { pages: BOTH, markup: inForm(labelled), text: soughtIn },
  send_form: { pages: BOTH, markup: inForm(controls), text: () => constant("Send") },
  render_click: { pages: ["live"], markup: links, text: soughtIn },
  render_submit: { pages: ["live"], markup: inForm(controls), text: () => constant("") },
} as const;

const PER_CALL_AND_PAGE = 60;

export function questions(seed: number): Question[] {
  return Object.entries(CALLS).flatMap(([call, { pages, markup, text }]) =>
    pages.flatMap((page, index) =>
      fc
        .sample(
          markup.chain((html) => tuple(constant(html), text(html))),
          { seed: seed + index, numRuns: PER_CALL_AND_PAGE },
        )
        .map(([markup, text]) => ({ call: call as Question["call"], page, markup, text })),
    ),
  );
}
