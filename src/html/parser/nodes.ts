// domhandler's elements and texts, made without its constructors. Those define their fields through
// shared base classes, which in V8 takes a quarter of the time that a page takes to parse.
import { Element, Text } from "domhandler";

/** An empty prototype. V8 stores objects that have one more compactly than those with none. */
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
