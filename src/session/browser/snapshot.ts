import type { html as spec } from "parse5";
import type { ElementHandle, JSHandle, Page as Tab } from "playwright";
import { parserOptions } from "../../html/parse.ts";
import type { ParentNode, Element as ParsedElement } from "../../html/tree.ts";
import { optionsOf } from "../../page/controls.ts";
import { Fields } from "../../page/fields.ts";
import type { Page } from "../../page/page.ts";

/** A node of the DOM. `parent` is the index of an earlier one; the document's is -1. */
interface Copy {
  parent: number;
  text?: string;
  comment?: string;
  doctype?: string;
  element?: { name: string; namespace: string; attributes: { name: string; value: string }[] };
  field?: { value?: string; checked?: boolean; selected?: boolean[] };
}

/** The browser's DOM as a parsed page, so that the same finders serve every driver. */
export class Snapshot {
  private constructor(
    readonly page: Page,
    private readonly indexes: Map<ParsedElement, number>,
    private readonly dom: JSHandle<ReturnType<typeof copyDom>>,
  ) {}

  static async of(tab: Tab): Promise<Snapshot> {
    const dom = await tab.evaluateHandle(copyDom);
    const { copies, url, encoding } = JSON.parse(await dom.evaluate(({ json }) => json));
    const { tree, fields, indexes } = rebuild(copies);
    return new Snapshot({ url, encoding, tree, fields }, indexes, dom);
  }

  /** The live counterpart, unless it has left the page since. */
  async handleOf(element: ParsedElement): Promise<ElementHandle<HTMLElement> | undefined> {
    const handle = await this.dom
      .evaluateHandle(
        ({ nodes }, i) => nodes[i]?.isConnected && nodes[i],
        this.indexes.get(element) ?? -1,
      )
      .catch(() => undefined);
    return (handle?.asElement() ?? undefined) as ElementHandle<HTMLElement> | undefined;
  }

  dispose(): void {
    this.dom.dispose().catch(() => {});
  }
}

/** Runs in the page. Markup would not do: scripts build trees that no parser gives back. */
function copyDom() {
  const nodes: Node[] = [];
  const copies: Copy[] = [];
  const pending = Array.from(document.childNodes, (node): [Node, number] => [node, -1]).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent] = next;
    const copy: Copy = { parent };
    const index = copies.push(copy) - 1;
    nodes.push(node);
    if (node instanceof Text) copy.text = node.data;
    else if (node instanceof Comment) copy.comment = node.data;
    else if (node instanceof DocumentType) copy.doctype = node.name;
    if (!(node instanceof Element)) continue;

    // A form's fields shadow its properties, so a field named "attributes" would hide them.
    const attributes = Array.from(
      Reflect.get(Element.prototype, "attributes", node),
      ({ name, value }) => ({ name, value }),
    );
    const name = Reflect.get(Element.prototype, "localName", node);
    copy.element = { name, namespace: node.namespaceURI ?? "", attributes };
    if (node instanceof HTMLInputElement) copy.field = { value: node.value, checked: node.checked };
    else if (node instanceof HTMLTextAreaElement) copy.field = { value: node.value };
    else if (node instanceof HTMLSelectElement)
      copy.field = { selected: Array.from(node.options, (option) => option.selected) };

    // With scripts on, <noscript> holds raw text that nobody sees.
    if (name === "noscript") continue;
    const holder = node instanceof HTMLTemplateElement ? node.content : node;
    const children = [
      ...Reflect.get(Node.prototype, "childNodes", holder),
      ...(node.shadowRoot?.childNodes ?? []),
    ];
    for (const child of children.reverse()) pending.push([child, index]);
  }
  return {
    nodes,
    json: JSON.stringify({ copies, url: location.href, encoding: document.characterSet }),
  };
}

function rebuild(copies: Copy[]) {
  const { treeAdapter: build } = parserOptions;
  const tree = build.createDocument();
  const holders = new Map<number, ParentNode>();
  const indexes = new Map<ParsedElement, number>();
  for (const [index, copy] of copies.entries()) {
    const parent = holders.get(copy.parent) ?? tree;
    if (copy.text !== undefined) build.insertText(parent, copy.text);
    if (copy.comment !== undefined)
      build.appendChild(parent, build.createCommentNode(copy.comment));
    if (copy.doctype !== undefined) build.setDocumentType(tree, copy.doctype, "", "");
    if (!copy.element) continue;
    const { name, namespace, attributes } = copy.element;
    const element = build.createElement(name, namespace as spec.NS, attributes);
    build.appendChild(parent, element);
    const holder = name === "template" ? build.createDocumentFragment() : element;
    if (holder !== element) build.appendChild(element, holder);
    holders.set(index, holder);
    indexes.set(element, index);
  }

  const fields = new Fields();
  for (const [element, index] of indexes) {
    const field = copies[index]?.field;
    if (!field) continue;
    const selected = field.selected && optionsOf(element).filter((_, i) => field.selected?.[i]);
    fields.entered.set(element, { ...field, selected });
  }
  return { tree, fields, indexes };
}
