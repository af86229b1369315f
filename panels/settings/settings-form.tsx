import type { JSX } from "preact";
import { isModuleName } from "../../src/project/module-name.ts";
import { TargetSelect } from "../shared/components/target-select.tsx";
import { TextField } from "../shared/components/text-field.tsx";
import { useSettings } from "../shared/hooks/use-settings.ts";
import "./settings.css";

interface Field {
  name: "module" | "testCase" | "testIdAttribute" | "secretFields";
  label: string;
  placeholder: string;
  help: string;
  validate?(text: string): string | undefined;
}

const moduleError = (example: string) => (text: string) =>
  text.trim() === "" || isModuleName(text.trim())
    ? undefined
    : `Write an Elixir module name, such as ${example}: a capital letter first, and no spaces.`;

const FIELDS: Field[] = [
  {
    name: "module",
    label: "Web module",
    placeholder: "MyAppWeb",
    validate: moduleError("MyAppWeb"),
    help: "If empty, it is read from the HTML comments that Phoenix adds in development.",
  },
  {
    name: "testCase",
    label: "Test case",
    placeholder: "MyAppWeb.ConnCase",
    validate: moduleError("MyAppWeb.ConnCase"),
    help: "The case template that each test module uses.",
  },
  {
    name: "testIdAttribute",
    label: "Test id attribute",
    placeholder: "data-testid",
    help: "Your app's own attribute for test ids. Like data-testid, it is preferred to ids and names.",
  },
  {
    name: "secretFields",
    label: "Secret fields",
    placeholder: "iban, licence key",
    help: "Fields to mask like passwords: parts of their names or labels, separated by commas. It applies from the next page load or Record.",
  },
];

export function SettingsForm(): JSX.Element {
  const [settings, change] = useSettings();
  return (
    <main class="settings">
      <h1>Settings</h1>
      <label for="default-target">Target</label>
      <TargetSelect id="default-target" settings={settings} onSettings={change} />
      <p class="muted">The library that tests are written for.</p>
      {FIELDS.map(({ name, label, placeholder, help, validate }) => (
        <>
          <label for={name}>{label}</label>
          <TextField
            id={name}
            placeholder={placeholder}
            validate={validate}
            value={settings[name] ?? ""}
            onText={(text) => change({ [name]: text })}
          />
          <p class="muted">{help}</p>
        </>
      ))}
      <label for="async">Async</label>
      <input
        type="checkbox"
        id="async"
        checked={settings.async !== false}
        onChange={({ currentTarget }) => change({ async: currentTarget.checked })}
      />
      <p class="muted">Elixir tests run in parallel with others. Turn it off for SQLite.</p>
    </main>
  );
}
