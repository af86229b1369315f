// Creates domhandler's `Element` and `Text` without their constructors. Those define fields through
// shared base classes, which in V8 takes a quarter of a page's parse time.
import { Element, Text } from "domhandler";

/** An empty prototype for `attribs`. V8 stores objects with a null prototype less compactly. */
const NO_ATTRIBUTES = Object.create(null);

class ElementFields {
  parent = null;
  prev = null;
  next = null;
  children = [];
  attribs = Object.create(NO_ATTRIBUTES);
  type: string;

  constructor(
    public name: string,
    public namespace: string,
  ) {
    this.type = name === "script" || name === "style" ? name : "tag";
  }
}

class TextFields {
  parent = null;
  prev = null;
  next = null;
  type = "text";

  constructor(public data: string) {}
}

Object.setPrototypeOf(ElementFields.prototype, Element.prototype);
Object.setPrototypeOf(TextFields.prototype, Text.prototype);

export function newElement(name: string, namespace: string): Element {
  return new ElementFields(name, namespace) as unknown as Element;
}

export function newText(data: string): Text {
  return new TextFields(data) as unknown as Text;
}
