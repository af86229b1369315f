import type { JSX } from "preact";
import { useContext, useMemo, useState } from "preact/hooks";
import { countLoginSteps, startLoggedIn } from "../../src/analysis/login-steps.ts";
import { loginHelpers } from "../../src/project/records.ts";
import type { Recording } from "../../src/recording/format.ts";
import { IconButton } from "../shared/components/icon-button.tsx";
import { ProjectContext } from "./with-project.tsx";

interface Props {
  recording: Recording;
  onEdit(edited: Recording): void;
}

/** Offers the project's set-up helper in place of the login steps that a recording starts with. */
export function LoginOffer({ recording, onEdit }: Props): JSX.Element | null {
  const { facts } = useContext(ProjectContext).status ?? {};
  const count = useMemo(() => countLoginSteps(recording), [recording]);
  const [isDeclined, setDeclined] = useState(false);
  const [helper] = facts ? loginHelpers(facts) : [];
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
