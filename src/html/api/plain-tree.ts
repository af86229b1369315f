import { isDirective } from "domhandler";
import { html as spec } from "parse5";
import { parserOptions } from "../parse.ts";
import { OVER_PAGE_LIMIT, PAGE_LIMITS } from "../parser/limits.ts";
import { namespaceOf } from "../parser/namespaces.ts";
import {
  type AnyNode,
  type Document,
  isComment,
  isTag,
  isText,
  type ParentNode,
  templateContent,
} from "../tree.ts";

/** A node as plain data. A string is text. */
export type TreeNode =
  | string
  | { tag: string; attributes: Record<string, string>; children: TreeNode[] }
  | { comment: string }
  | { doctype: string };

const { treeAdapter } = parserOptions;

/** SVG and MathML elements whose content is HTML again. */
const HOLDS_HTML = /^(foreignObject|desc|title|mi|mo|mn|ms|mtext)$/;

export function plainTree(nodes: readonly AnyNode[]): TreeNode[] {
  const tree: TreeNode[] = [];
  for (const node of nodes) {
    if (isText(node)) tree.push(node.data);
    else if (isComment(node)) tree.push({ comment: node.data });
    else if (isDirective(node)) tree.push({ doctype: node["x-name"] ?? "" });
    else if (isTag(node)) {
      const children = plainTree((templateContent(node) ?? node).children);
      tree.push({ tag: node.name, attributes: { ...node.attribs }, children });
    }
  }
  return tree;
}

export function buildTree(tree: TreeNode[]): Document {
  const root = treeAdapter.createDocumentFragment();
  append(root, tree, spec.NS.HTML, 0);
  return root;
}

function append(parent: ParentNode, tree: TreeNode[], outer: spec.NS, depth: number): void {
  if (!Array.isArray(tree)) throw invalid("A list of nodes", tree);
  // The limit does not count `html`, `body` or an empty innermost element.
  if (depth > PAGE_LIMITS.pageDepth + 3) throw new RangeError(OVER_PAGE_LIMIT.pageDepth);
  for (const node of tree) {
    if (typeof node === "string") treeAdapter.insertText(parent, node);
    else if (typeof node !== "object" || node === null) throw invalid("A node", node);
    else if ("doctype" in node)
      treeAdapter.setDocumentType(parent as Document, node.doctype, "", "");
    else if ("comment" in node) {
      if (/^-?>|--!?>/.test(node.comment)) throw invalid("A comment", node.comment);
      treeAdapter.appendChild(parent, treeAdapter.createCommentNode(node.comment));
    } else {
      const { tag, attributes = {}, children = [] } = node;
      if (typeof tag !== "string" || !/^[a-z][^\s/>]*$/i.test(tag))
        throw invalid("A tag", tag ?? node);
      const namespace = namespaceOf(tag, outer);
      const element = treeAdapter.createElement(tag, namespace, attributeList(attributes));
      treeAdapter.appendChild(parent, element);
      const isTemplate = tag === "template" && namespace === spec.NS.HTML;
      const content = isTemplate ? treeAdapter.createDocumentFragment() : element;
      if (isTemplate) treeAdapter.appendChild(element, content);
      append(content, children, HOLDS_HTML.test(tag) ? spec.NS.HTML : namespace, depth + 1);
    }
  }
}

function attributeList(attributes: Record<string, string>) {
  return Object.entries(attributes).map(([name, value]) => {
    if (!/^[^\s/>][^\s/>=]*$/.test(name)) throw invalid("An attribute name", name);
    return { name, value: String(value) };
  });
}

function invalid(subject: string, value: unknown): TypeError {
  return new TypeError(`${subject} in a tree cannot be ${JSON.stringify(value)}.`);
}
