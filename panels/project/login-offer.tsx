import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { countLoginSteps, startLoggedIn } from "../../src/analysis/login-steps.ts";
import type { Settings } from "../../src/extension/settings.ts";
import { loginHelpers } from "../../src/project/records.ts";
import type { Recording } from "../../src/recording/format.ts";
import { IconButton } from "../shared/components/icon-button.tsx";
import { targetOf } from "../shared/export-options.ts";

interface Props {
  recording: Recording;
  settings: Settings;
  onEdit(edited: Recording): void;
}

/** Offers the project's set-up helper in place of the login steps that a recording starts with. */
export function LoginOffer({ recording, settings, onEdit }: Props): JSX.Element | null {
  const { facts } = settings.project ?? {};
  const count = useMemo(() => countLoginSteps(recording), [recording]);
  const [isDeclined, setDeclined] = useState(false);
  const [helper] = facts && targetOf(settings).language === "elixir" ? loginHelpers(facts) : [];
  if (!helper || count === 0 || isDeclined) return null;
  return (
    <div class="notice login-offer">
      <p>The first {count} steps only log in.</p>
      <button type="button" id="use-login-helper" onClick={() => onEdit(startLoggedIn(recording))}>
        Use <code>{helper.name}</code>
      </button>
      <IconButton icon="close" label="Keep the login steps" onClick={() => setDeclined(true)} />
    </div>
  );
}
