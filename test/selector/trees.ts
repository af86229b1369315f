import fc from "fast-check";

const NAMES = [
  ...[
    "box",
    "Box",
    "card",
    "user_email",
    "user[email]",
    "1st",
    "-",
    "--x",
    "a.b",
    "md:flex",
    "w-1/2",
  ],
  ...[
    "é",
    "日本",
    "🙂",
    "a b",
    "it's",
    'say "hi"',
    `"'`,
    "back\\slash",
    "line\nbreak",
    "\u00a0",
    "",
  ],
  ...[
    "products-4",
    "phx-GPMsO4A_K2PRHRJx",
    "active",
    "/a",
    "/a/4/edit",
    "/a?id=4",
    "#",
    "#cite_note-4",
  ],
  ...[
    "id",
    "parentNode",
    "parentElement",
    "localName",
    "getAttributeNS",
    "querySelectorAll",
    "matches",
  ],
  ...["previousElementSibling", "getRootNode", "nodeType", "closest", "attributes", "checkbox"],
];
const TAGS = [
  ...[
    "div",
    "div",
    "span",
    "p",
    "a",
    "li",
    "main",
    "form",
    "form",
    "input",
    "input",
    "button",
    "img",
  ],
  ...[
    "table",
    "td",
    "svg",
    "linearGradient",
    "foreignObject",
    "html",
    "my-card",
    "o:p",
    "x.y",
    "template",
  ],
];
const ATTRIBUTES = [
  ...[
    "id",
    "id",
    "class",
    "class",
    "name",
    "name",
    "type",
    "value",
    "href",
    "xlink:href",
    "aria-label",
  ],
  ...[
    "data-testid",
    "test-selector",
    "test-value",
    "phx-click",
    "phx-value-tab",
    "data-kind",
    "for",
  ],
];

const attribute = fc
  .tuple(fc.constantFrom(...ATTRIBUTES), fc.constantFrom(...NAMES))
  .map(([name, value]) => ` ${name}="${value.replaceAll('"', "&quot;")}"`);

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom(...TAGS),
      fc.array(attribute, { maxLength: 3 }),
      fc.oneof(
        { maxDepth: 4, depthSize: "large" },
        fc.constant([]),
        fc.array(tie("element"), { maxLength: 4 }),
      ),
      fc.constantFrom(1, 1, 1, 2),
    )
    .map(([tag, attributes, children, copies]) =>
      `<${tag}${attributes.join("")}>${children.join("")}</${tag}>`.repeat(copies),
    ),
}));

/** Markup with awkward names, duplicate ids, twin subtrees and fields that shadow DOM properties. */
export const awkwardMarkup = fc
  .array(element, { minLength: 2, maxLength: 5 })
  .map((all) => all.join(""));
