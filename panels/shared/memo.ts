import { Component, type ComponentChildren, type ComponentClass } from "preact";
import { hasSameValues } from "./same-values.ts";

/**
 * Renders only when a prop has changed. preact/compat has one, but it also redefines `onChange`.
 */
export function memo<Props extends object>(
  view: (props: Props) => ComponentChildren,
): ComponentClass<Props> {
  return class extends Component<Props> {
    override shouldComponentUpdate(next: Props): boolean {
      return !hasSameValues<Props>(this.props, next);
    }

    override render(): ComponentChildren {
      return view(this.props);
    }
  };
}
