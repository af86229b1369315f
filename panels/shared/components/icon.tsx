import type { JSX } from "preact";

const PATHS = {
  record: "M8 3.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9Z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  play: "M4.5 3v10l8-5Z",
  step: "M3.5 3.5v9L10 8ZM12.5 3.5v9",
  stop: "M4 4h8v8H4Z",
  clear: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2ZM3.8 3.8l8.4 8.4",
  copy: "M5.5 5.5h8v8h-8ZM10.5 3V2.5h-8v8H3",
  download: "M8 2v8M4.5 7 8 10.5 11.5 7M2.5 13.5h11",
  save: "M2.5 2.5H11L13.5 5v8.5h-11ZM5 2.5v3h5v-3M5 13.5v-4h6v4",
  busy: "M8 2.5A5.5 5.5 0 1 0 13.5 8",
  undo: "M5.5 3 2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7",
  redo: "m10.5 3 3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3",
  up: "M8 13V3M4 7l4-4 4 4",
  down: "M8 3v10M4 9l4 4 4-4",
  remove: "M3 4.5h10M6 4.5v-2h4v2M4.5 4.5l.5 9h6l.5-9",
  close: "m4 4 8 8M12 4l-8 8",
  add: "M8 3v10M3 8h10",
  library: "M2 3.5h4.5L8 5h6v7.5H2Z",
  settings: "M2.5 4.5h6M11.5 4.5h2M10 3v3M2.5 11.5h2M7.5 11.5h6M6 10v3",
  pick: "M5.5 13.5h-3v-11h11v3M7.5 7.5l6.5 2.4-2.9 1.2L9.9 14Z",
  proven: "m3 8.5 3.2 3.2L13 4.5",
  skipped: "M4 8h8",
  warning: "M8 2 1.5 13.5h13ZM8 6.5v3M8 11.5v.1",
};

export function Icon({ name }: { name: keyof typeof PATHS }): JSX.Element {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
