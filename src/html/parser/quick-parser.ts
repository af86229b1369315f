// parse5 reads one character at a time. Most of a page is plain text and simple tags, which a
// regular expression reads much faster. All else is left to parse5, and the trees are the same.
import { InsertionMode, Parser, Token, Tokenizer, html as tags } from "parse5";
import type { Htmlparser2TreeAdapterMap as Nodes } from "parse5-htmlparser2-tree-adapter";

const { CHARACTER, WHITESPACE_CHARACTER, START_TAG, END_TAG } = Token.TokenType;

const WHITESPACE = /[\t\n ]+(?=<)/y;
const TEXT = /[\t\n\f ]*[^\t\n\f\r <&\0][^\r<&\0]*/y;
const RAW_TEXT = /[^\r<\0]+/y;
const TAG_NAME = /<\/?[a-z][a-z\d-]*/y;
const ATTRIBUTE = /[\t\n ]+([a-z][a-zA-Z\d:_.-]*)(?:="([^"\r&\0]*)")?/y;
const TAG_END = /[\t\n ]*\/?>/y;
/** Leave tags with more attributes to parse5, since the duplicate-name check would be slow. */
const MAX_ATTRIBUTES = 32;

/** A faster parser. It keeps no source locations, and needs the whole page at once. */
export class QuickParser extends Parser<Nodes> {
  constructor(...args: ConstructorParameters<typeof Parser<Nodes>>) {
    super(...args);
    const { inForeignNode } = this.tokenizer;
    this.tokenizer = new QuickTokenizer(this.options, this);
    this.tokenizer.inForeignNode = inForeignNode;
  }
}

class QuickTokenizer extends Tokenizer {
  declare protected handler: QuickParser;

  /** Called with the first character of whatever follows a tag or a text. */
  protected override _stateData(codePoint: number): void {
    const { html, pos } = this.preprocessor;
    const isRead = html[pos] === "<" ? this.readTag(html, pos) : this.readText(html, pos);
    if (!isRead) super._stateData(codePoint);
  }

  protected override _stateScriptData(codePoint: number): void {
    if (!this.readRawText()) super._stateScriptData(codePoint);
  }

  protected override _stateRawtext(codePoint: number): void {
    if (!this.readRawText()) super._stateRawtext(codePoint);
  }

  /** The content of a script or a style, up to its next `<`. */
  private readRawText(): boolean {
    const { html, pos, codePointStart } = this.preprocessor;
    const isPlain = this.handler.insertionMode === InsertionMode.TEXT && codePointStart === pos;
    const end = isPlain && endOf(RAW_TEXT, html, pos);
    return !!end && this.emitText(CHARACTER, end);
  }

  private emitText(type: typeof CHARACTER | typeof WHITESPACE_CHARACTER, end: number): true {
    const { html, pos } = this.preprocessor;
    const token = { type, chars: html.slice(pos, end), location: null };
    this._emitCurrentCharacterToken(null);
    this.preprocessor.pos = end - 1;
    if (type === CHARACTER) this.handler.onCharacter(token);
    else this.handler.onWhitespaceCharacter(token);
    return true;
  }

  private readText(html: string, start: number): boolean {
    // parse5 is in the middle of a text, or of a character that takes two code units.
    if (this.currentCharacterToken || this.preprocessor.codePointStart !== start) return false;
    const { insertionMode: mode, skipNextNewLine } = this.handler;
    // In other insertion modes, whitespace inside text needs special handling.
    const takesText =
      (mode === InsertionMode.IN_BODY || mode === InsertionMode.IN_CELL) && !skipNextNewLine;
    const blank = endOf(WHITESPACE, html, start);
    const end = blank || (takesText && endOf(TEXT, html, start));
    return !!end && this.emitText(blank ? WHITESPACE_CHARACTER : CHARACTER, end);
  }

  private readTag(html: string, start: number): boolean {
    let at = endOf(TAG_NAME, html, start);
    if (!at) return false;
    const closes = html[start + 1] === "/";
    const tagName = html.slice(start + (closes ? 2 : 1), at);
    const attrs: Token.Attribute[] = [];
    let end = endOf(TAG_END, html, at);
    while (!end) {
      ATTRIBUTE.lastIndex = at;
      const found = ATTRIBUTE.exec(html);
      const name = found?.[1]?.toLowerCase();
      if (!name || attrs.length > MAX_ATTRIBUTES || attrs.some((each) => each.name === name))
        return false;
      attrs.push({ name, value: found?.[2] ?? "" });
      at = ATTRIBUTE.lastIndex;
      end = endOf(TAG_END, html, at);
    }

    this._emitCurrentCharacterToken(null);
    this.preprocessor.pos = end - 1;
    this.currentToken = {
      type: closes ? END_TAG : START_TAG,
      tagName,
      tagID: tags.TAG_ID.UNKNOWN,
      selfClosing: html[end - 2] === "/",
      ackSelfClosing: false,
      attrs,
      location: null,
    };
    this.emitCurrentTagToken();
    return true;
  }
}

/** Where a match that starts at `start` ends, or 0 if there is none. */
function endOf(pattern: RegExp, html: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(html) ? pattern.lastIndex : 0;
}
