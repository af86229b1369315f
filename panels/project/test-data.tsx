import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { isContinuedBy } from "../../src/project/continuation.ts";
import type { Recording } from "../../src/recording/format.ts";
import { refreshStatus } from "./hooks/use-status.ts";
import { ProjectContext } from "./with-project.tsx";

/** Says which test the recording adds to, and whether that test's data is still open. */
export function TestData({ recording }: { recording?: Recording }): JSX.Element | null {
  const { link, status } = useContext(ProjectContext);
  const { continues, isDataOpen } = status ?? {};
  const isOwn = recording && isContinuedBy(continues, recording);
  if (!link || !continues || !(isOwn || isDataOpen)) return null;
  const test = continues.test ? `“${continues.test}”` : "a new test";
  return (
    <div class="notice" id="test-data" role="status">
      <p>
        {isOwn ? "These steps go at the end of" : "The app is running on the data of"} {test} in{" "}
        <code>{continues.file}</code>.{" "}
        {isDataOpen ? (
          <>
            Mail is at <code>/dev/mailbox</code>.
          </>
        ) : (
          "Its data has been rolled back."
        )}
      </p>
      {isDataOpen && (
        <button
          type="button"
          id="close-data"
          onClick={() => link.call("closeData", null).finally(refreshStatus)}
        >
          Roll back and close
        </button>
      )}
    </div>
  );
}

/** Returns a function that resets a continued test's data, before a new recording or a replay. */
export function useDataReset(): (recording?: Recording) => Promise<void> {
  const { link, status, origin } = useContext(ProjectContext);
  return async (recording) => {
    const { continues } = status ?? {};
    const isOnIt = recording ? isContinuedBy(continues, recording) : origin === continues?.origin;
    if (continues && isOnIt) await link?.call("resetData", null);
  };
}
