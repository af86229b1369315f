import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { fromCode } from "../../src/link/handshake.ts";
import { CopyButton } from "../shared/components/copy-button.tsx";
import { Icon } from "../shared/components/icon.tsx";
import type { TabProject } from "./hooks/use-project.ts";
import { WithCode } from "./with-code.tsx";

/** Which project the tab belongs to, or how to connect one. */
export function ProjectBar({ project }: { project: TabProject }): JSX.Element {
  const { paired, link, status, running } = project;
  const [isChanging, setChanging] = useState(false);
  const others = running.filter(({ key }) => key !== paired?.key);
  const changeButton = useRef<HTMLButtonElement>(null);
  const bar = useRef<HTMLElement>(null);
  // The field or button that had the focus goes away when the project connects.
  const hadFocus = bar.current?.contains(document.activeElement);
  useEffect(() => {
    setChanging(false);
    if (hadFocus && link) changeButton.current?.focus();
  }, [link]);

  return (
    <footer id="project" ref={bar}>
      {status?.initCommand && (
        <div class="notice" id="init" role="status">
          <Icon name="warning" />
          <p>
            This project is not set up for these tests yet. In it, run{" "}
            <code>{status.initCommand}</code>
          </p>
          <CopyButton text={status.initCommand} />
        </div>
      )}
      {status?.problem && (
        <div class="notice" role="status">
          <Icon name="warning" />
          <p>
            <WithCode text={status.problem} />
          </p>
        </div>
      )}
      {link && (
        <div class="toolbar">
          <span class="connected" />
          <strong id="project-name">{link.project.name}</strong>
          <span class="address muted" role="status">
            {status ? link.project.root : "Reading the project…"}
          </span>
          <button
            type="button"
            id="change-project"
            ref={changeButton}
            aria-expanded={isChanging}
            onClick={() => setChanging(!isChanging)}
          >
            Change…
          </button>
        </div>
      )}
      {(!link || isChanging) && (
        <div class="toolbar">
          <CodeField hint={hintFor(project)} onCode={project.pair} />
          {others.map((other) => (
            <button key={other.key} type="button" class="use" onClick={() => project.choose(other)}>
              Use {other.name}
            </button>
          ))}
          {paired && (
            <button type="button" id="forget" onClick={project.forget}>
              Forget {paired.name}
            </button>
          )}
        </div>
      )}
    </footer>
  );
}

function hintFor({ paired, link }: TabProject): string {
  if (link) return "For another project, run `pipewright serve` in it and paste its code:";
  if (paired) return `Waiting for \`pipewright serve\` in ${paired.name}. Or paste a new code:`;
  return "To save and run tests, run `pipewright serve` in your project and paste its code:";
}

/** Connects as soon as the field holds a complete pairing code, so that pasting is enough. */
function CodeField({ hint, onCode }: { hint: string; onCode: TabProject["pair"] }): JSX.Element {
  const [error, setError] = useState<string>();
  const submit = (text: string) => onCode(text).catch(({ message }) => setError(message));
  return (
    <>
      <label for="project-code" class={error ? "result-failed" : "muted"} aria-live="polite">
        <WithCode text={error ?? hint} />
      </label>
      <input
        id="project-code"
        placeholder="pw_…"
        autocomplete="off"
        spellcheck={false}
        onInput={({ currentTarget: { value } }) => {
          setError(undefined);
          if (fromCode(value)) void submit(value);
        }}
        onKeyDown={({ key, currentTarget }) => key === "Enter" && submit(currentTarget.value)}
      />
    </>
  );
}
