import type { JSX } from "preact";
import type { ExportResult } from "../../src/export/index.ts";
import type { Settings } from "../../src/extension/settings.ts";
import { Notice } from "../shared/components/notice.tsx";
import { targetOf } from "../shared/export-options.ts";

interface Props {
  offer: NonNullable<ExportResult["offer"]>;
  onSettings(change: Settings): void;
}

export function BrowserOffer({ offer: { target, reason }, onSettings }: Props): JSX.Element {
  return (
    <Notice message={reason}>
      <button type="button" id="use-browser" onClick={() => onSettings({ target })}>
        Use {targetOf({ target }).label}
      </button>
    </Notice>
  );
}
