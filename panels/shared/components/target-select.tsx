import type { JSX } from "preact";
import { targets } from "../../../src/export/index.ts";
import type { Settings } from "../../../src/extension/settings.ts";
import { targetOf } from "../export-options.ts";

interface Props {
  id: string;
  /** For a select that no `<label>` names. */
  label?: string;
  settings: Settings;
  onSettings(change: Settings): void;
  /** Words to put after a target's label. */
  remark?(name: string): string | undefined;
  /** Tells whether the pointer or the focus is on the select. */
  onNear?(near: boolean): void;
}

export function TargetSelect(props: Props): JSX.Element {
  const { id, label, settings, onSettings, remark, onNear } = props;
  const tell = ({ currentTarget }: Event) =>
    onNear?.((currentTarget as Element).matches(":hover, :focus"));
  return (
    <select
      id={id}
      aria-label={label}
      value={targetOf(settings).name}
      onPointerEnter={tell}
      onPointerLeave={tell}
      onFocus={tell}
      onBlur={tell}
      onChange={({ currentTarget }) => onSettings({ target: currentTarget.value })}
    >
      {targets.map((target) => (
        <option key={target.name} value={target.name}>
          {target.label}
          {remark?.(target.name)}
        </option>
      ))}
    </select>
  );
}
