import type { ComponentProps, JSX } from "preact";
import { Icon } from "./icon.tsx";

interface Props {
  icon: ComponentProps<typeof Icon>["name"];
  label: string;
  id?: string;
  disabled?: boolean;
  pressed?: boolean;
  onClick(): void;
}

export function IconButton({ icon, label, pressed, ...rest }: Props): JSX.Element {
  return (
    <button
      type="button"
      class="bare"
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      {...rest}
    >
      <Icon name={icon} />
    </button>
  );
}
