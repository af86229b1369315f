import type { ComponentChildren, JSX } from "preact";

interface Props {
  onRecord(): void;
  onLibrary(): void;
  children?: ComponentChildren;
}

export function Welcome(props: Props): JSX.Element {
  return (
    <main class="empty">
      <img src="/icons/128.png" width="40" height="40" alt="" />
      <h1>Turn your clicks into a test</h1>
      <p>
        Pipewright reloads this page, then writes each step as you use your app, and checks it
        against the HTML that the test will see.
      </p>
      <button type="button" class="primary" onClick={props.onRecord}>
        Start recording
      </button>
      <button type="button" onClick={props.onLibrary}>
        Open a recording…
      </button>
      {props.children}
    </main>
  );
}
