// The recordings and facts are the data run's, which runs their exports under the real libraries.
import { describe, expect, test } from "vitest";
import { keptFacts, keptRecording } from "../../../conformance/data/kept.ts";
import { factsInStyle, STYLES } from "../../../conformance/data/styles.ts";
import { exportRecording, targets } from "../../../src/export/index.ts";
import { changeSetup, resetSetup } from "../../../src/recording/editing/setup.ts";
import { parseRecording, serializeRecording } from "../../../src/recording/file.ts";
import { adviceOn, completeSetup, withShownValues } from "../../../src/workspace/learn-setup.ts";

const facts = keptFacts();
const CONTACT = "Office.Crm.Contact 41";

function exported(recording, style = "fixtures", target = "phoenix-test") {
  const options = { target, module: "OfficeWeb", project: factsInStyle(facts, style) };
  const kept = typeof recording === "string" ? keptRecording(recording) : recording;
  const { code, steps, setup } = exportRecording(kept, options);
  const warnings = steps.flatMap(({ state, reason }) => (state === "warning" ? reason : []));
  const oneLine = code.replace(/(?<=[({])\n\s*|\n\s*(?=[)}])/g, "").replace(/\s+/g, " ");
  return { code: oneLine, warnings, setup };
}

describe("an existing record", () => {
  const values = 'name: "Noor Haddad", email: "noor@example.com"';
  test.each([
    ["fixtures", `contact = contact_fixture(scope, ${values})`],
    ["factories", `contact = insert(:contact, ${values}, user_id: user.id)`],
    ["contexts", `{:ok, contact} = Office.Crm.create_contact(scope, %{${values}})`],
    ["schemas", `contact = Office.Repo.insert!(%Office.Crm.Contact{${values}, user_id: user.id})`],
  ])("is made with the project's %s, as it was before the flow", (style, call) => {
    const { code, warnings } = exported("contact-edit", style);
    expect(warnings).toEqual([]);
    expect(code).toContain(call);
    expect(code).toContain('"#contacts-#{contact.id}"');
  });

  test("leaves no recorded id, marker or environment variable in any Elixir target", () => {
    const elixir = targets.filter(({ language }) => language === "elixir");
    const flows = ["company-edit", "article-remove-comment", "account-change-password"];
    for (const [index, { name }] of elixir.entries()) {
      for (const flow of flows) {
        const { code } = exported(flow, STYLES[index % STYLES.length], name);
        expect(code, name).not.toMatch(/__ID|[/-]4\d\b|[\da-f]{8}-|PIPEWRIGHT_|sourdough/);
      }
    }
  });

  test("comes after its parent, in the state that its button needs", () => {
    expect(exported("task-toggle").code).toContain(
      'project = project_fixture(scope, title: "Move house") task = task_fixture(project, title: "Book a van", done: false)',
    );
    expect(exported("article-remove-comment", "factories").code).toMatch(
      /article = insert\(:article, title: "Sourdough", published: true\).* article: article\)/,
    );
  });

  test("a filter gets a row that goes, a next page a full first one, a taken value its owner", () => {
    const filtered = exported("contact-filter-by-company").setup;
    const company = filtered.find(({ name }) => name === "company").key;
    const contacts = filtered.filter(({ name }) => name === "contact");
    expect(new Set(contacts.map(({ parents }) => parents.includes(company))).size).toBe(2);

    const paged = exported("contact-next-page").setup.filter(({ name }) => name === "contact");
    expect(paged.reduce((count, { copies = 1 }) => count + copies, 0)).toBeGreaterThan(4);
    expect(exported("contact-email-taken").code).toMatch(/_fixture\([^)]*"yuki@example.com"\)/);
  });
});

test("a login on any page gets a user, who owns the records and has the typed password", () => {
  const { code, warnings } = exported("account-log-in-and-delete", "factories");
  expect(warnings).toEqual([]);
  expect(code).toContain(
    'user = insert(:user, email: "dev@example.com", hashed_password: Bcrypt.hash_pwd_salt(password))',
  );
  expect(code).toMatch(/"Chen Wei", user_id: user.id.*with: wrong_passphrase.*with: password/);
});

test("the person can change a value, choose a maker or remove the record, and it is kept", () => {
  const recording = keptRecording("contact-edit");
  const change = { values: { budget: "12.5", email: "" }, maker: "Repo" };
  const changed = parseRecording(serializeRecording(changeSetup(recording, CONTACT, change)));
  expect(exported(changed).code).toMatch(
    /Repo.insert!\(%Office.Crm.Contact\{.*Decimal.new\("12.5"\)/,
  );

  const removed = changeSetup(recording, CONTACT, { removed: true });
  expect(exported(removed).code).not.toContain("contact.id");
  expect(exported(removed).warnings[0]).toContain('needs an existing contact, "Noor Haddad"');
  expect(resetSetup(removed, CONTACT)).toEqual(recording);
});

describe("a run", () => {
  const recording = keptRecording("contact-edit");
  const { setup } = exported(recording);
  const refused = (errors) =>
    `no match of right hand side value: {:error, #Ecto.Changeset<action: :insert, changes: %{}, errors: [${errors}], data: #Office.Crm.Contact<>, valid?: false, ...>}`;

  test.each([
    [refused('budget: {"can\'t be blank", [validation: :required]}'), 'budget: "1200.5"'],
    [refused('company_id: {"can\'t be blank", [validation: :required]}'), "company_id: company.id"],
    ["NOT NULL constraint failed: contacts.budget", 'budget: "1200.5"'],
    ['null value in column "budget" of relation "contacts" violates', 'budget: "1200.5"'],
    [
      refused('budget: {"too much", [validation: :number, kind: :less_than, number: 100]}'),
      'budget: "99"',
    ],
    [
      refused('name: {"too short", [count: 13, validation: :length, kind: :min, type: :string]}'),
      'name: "Noor Haddadxx"',
    ],
  ])("completes the set-up from %s", (failure, written) => {
    expect(exported(completeSetup(recording, setup, failure)).code).toContain(written);
  });

  test("says what to write where it cannot, and tries the other recorded values for a step", () => {
    const failure = refused('email: {"has invalid format", [validation: :format]}');
    expect(completeSetup(recording, setup, failure)).toBeUndefined();
    expect(adviceOn(failure, setup)).toEqual([
      expect.stringContaining("its email has invalid format. Give contact_fixture a valid email"),
    ]);
    expect(exported(withShownValues(recording, setup)).code).toContain("status: :customer");
  });
});
