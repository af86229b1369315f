import type { Flow } from "../flows/flow.ts";
import type { Person } from "../person.ts";

const PASSWORD = "open sesame 42";

async function logIn(person: Person, password = PASSWORD): Promise<void> {
  await person.type("#who", "dev@example.com");
  await person.type("#secret", password);
  await person.click("text=Continue");
}

function visitor(name: string, start: string, act: Flow["act"], checks?: Flow["checks"]): Flow {
  return { name, start, act, checks };
}

function member(...args: Parameters<typeof visitor>): Flow {
  const before = (person: Person) => person.visit("/enter").then(() => logIn(person));
  return { ...visitor(...args), before };
}

/** Clicks each in turn. */
const clicks =
  (...selectors: string[]) =>
  async (person: Person) => {
    for (const selector of selectors) await person.click(selector);
  };

/** Clicks its way to a form, types into one field and saves. */
const edits =
  (field: string, text: string, ...way: string[]) =>
  async (person: Person) => {
    await clicks(...way)(person);
    await person.type(field, text);
    await person.click("button:text-is('Save')");
  };

const inRow = (text: string, link: string) => `:is(tr, li):has-text("${text}") >> text="${link}"`;
const inCard = (text: string, selector: string) =>
  `div[id^=project]:has-text("${text}") >> ${selector}`;

const changePassword = (current: string) => async (person: Person) => {
  await person.type("#current_password", current);
  await person.type("#new_password", "a brand new phrase");
  await person.click("button");
};

/** Each is recorded on the rows of `Office.Seeds`. */
export const dataFlows: Flow[] = [
  // Scoped LiveViews.
  member(
    "contact-edit",
    "/contacts",
    edits("#contact_email", "noor@example.org", inRow("Noor", "Edit")),
  ),
  member("contact-rename", "/contacts", edits("#contact_name", "Ada Byrne", inRow("Ada", "Edit"))),
  member("contact-delete", "/contacts", clicks(inRow("Bram", "Delete"))),
  member(
    "contact-delete-two",
    "/contacts",
    clicks(inRow("Bram", "Delete"), inRow("Ada", "Delete")),
  ),
  member("contact-open", "/contacts", clicks("text=Ada O'Neill"), [
    { kind: "text", at: "#budget", expected: "90" },
  ]),
  member("contact-by-id", "/contacts/44", edits("#contact_name", "Bram Smit", "text=Edit contact")),
  member("contact-to-company", "/contacts/41", clicks("text=Acme Tools")),
  member("contact-invalid", "/contacts/41/edit", edits("#contact_email", "nowhere")),
  member("contact-email-taken", "/contacts/41/edit", edits("#contact_email", "yuki@example.com")),
  member("contact-new-with-company", "/contacts/new", async (person) => {
    await person.type("#contact_name", "Abe Lind");
    await person.select("#contact_company_id", "Birch & Co");
    await edits("#contact_email", "abe@example.com")(person);
  }),
  member("contact-change-company", "/contacts", async (person) => {
    await person.click(inRow("Noor", "Edit"));
    await person.select("#contact_company_id", "Cobalt");
    await person.click("text=Save");
  }),
  member("contact-change-status", "/contacts/42/edit", async (person) => {
    await person.select("#contact_status", "Customer");
    await person.click("text=Save");
  }),
  member("contact-search", "/contacts", (person) => person.type("#q", "yuk")),
  member("contact-search-and-edit", "/contacts", async (person) => {
    await person.type("#q", "mill");
    await edits("#contact_name", "Ada Byrne", "text=Edit")(person);
  }),
  member("contact-filter-by-status", "/contacts", (person) => person.select("#status", "Customer")),
  member("contact-filter-by-company", "/contacts", (person) =>
    person.select("#company_id", "Acme"),
  ),
  member("contact-sort", "/contacts", clicks("text=Budget")),
  member("contact-next-page", "/contacts", clicks("text=Next")),
  member("contact-delete-on-next-page", "/contacts", clicks("text=Next", inRow("Zoë", "Delete"))),

  // Children in their parents' cards.
  member("task-toggle", "/board", clicks(inRow("Book a van", "Mark done"))),
  member("task-reopen", "/board", clicks(inRow("Mend the fence", "Mark not done"))),
  member("task-remove", "/board", clicks(inRow("Order seeds", "Remove"))),
  member(
    "task-edit",
    "/board",
    edits("#task_title", "Pack the plates", inRow("Pack the books", "Edit")),
  ),
  member("task-by-nested-path", "/projects/42/tasks/43/edit", edits("#task_title", "Book a lorry")),
  member("task-add", "/board", async (person) => {
    await person.type(inCard("Move house", "[name=title]"), "Return the keys");
    await person.click(inCard("Move house", "text=Add"));
  }),
  member("project-drop", "/board", clicks(inCard("Garden", "text=Drop"))),
  member("project-finish-by-hook", "/board", clicks(inCard("Move house", "text=Finish all"))),

  // Controllers with UUIDs.
  visitor("company-show", "/companies", clicks(inRow("Birch", "Show"))),
  visitor("company-edit", "/companies", edits("#company_city", "Bergen", inRow("Acme", "Edit"))),
  visitor(
    "company-invalid",
    "/companies",
    edits("#company_name", "", inRow("Cobalt", "Show"), "text=Edit"),
  ),
  visitor("company-delete", "/companies", clicks(inRow("Birch", "Delete"))),
  visitor("company-search", "/companies", async (person) => {
    await person.type("#q", "Port");
    await person.press("Enter");
  }),

  // Slugs.
  visitor("article-open", "/read", clicks("text=A week in Lisbon")),
  visitor("article-like", "/read/sourdough", clicks("text='Like'")),
  visitor("article-comment", "/read", async (person) => {
    await person.click("text=Pruning apple trees");
    await person.type("#comment_body", "Mine died");
    await person.click("text=Send");
  }),
  visitor("article-remove-comment", "/read/sourdough", clicks(inRow("watches", "Remove"))),

  // Accounts, behind a login page that is nothing like a generated one.
  visitor("account-log-in", "/enter", logIn),
  visitor("account-log-in-and-delete", "/contacts", async (person) => {
    await logIn(person, "a wrong guess");
    await logIn(person);
    await person.click(inRow("Chen", "Delete"));
  }),
  member("account-change-password", "/account", changePassword(PASSWORD)),
  member("account-wrong-password", "/account", changePassword("not my phrase")),
];
