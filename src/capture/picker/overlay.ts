import { boxOf, OVERLAY_TAG } from "./geometry.ts";

// Styles are set as properties, since a page's content security policy may forbid style sheets.
const HOST = `all: initial; display: block; position: fixed; inset: 0; z-index: 2147483647;
  overflow: hidden; pointer-events: none; cursor: crosshair`.replace(/;|$/g, " !important;");
const BOX = `position: absolute; box-sizing: border-box; border: 2px solid #1a73e8;
  border-radius: 2px; background: #1a73e833; box-shadow: 0 0 0 1px #fff9; pointer-events: none`;
const CHIP = `position: absolute; box-sizing: border-box; width: max-content; padding: 4px 8px;
  max-width: min(640px, 100% - 8px); overflow: hidden; border-radius: 5px; background: #202124;
  color: #f1f3f4; box-shadow: 0 0 0 1px #fff4, 0 2px 8px #0005; white-space: nowrap;
  text-overflow: ellipsis; pointer-events: none`;
const LABEL = `${CHIP}; font: 12px/16px ui-monospace, Menlo, Consolas, monospace`;
const HINT = `${CHIP}; font: 12px/20px system-ui, sans-serif; bottom: 12px; left: 50%;
  translate: -50%; padding: 4px 14px; border-radius: 14px`;

const MARGIN = 4;
const MAX_BOXES = 300;

function styled(tag: string, css: string): HTMLElement {
  const element = document.createElementNS("http://www.w3.org/1999/xhtml", tag);
  element.style.cssText = css;
  return element;
}

/** Draws boxes over elements and moves them as the page scrolls. It never changes the elements. */
export class Overlay {
  readonly host = styled(OVERLAY_TAG, HOST);
  readonly root = this.host.attachShadow({ mode: "closed" });
  #boxes = this.root.appendChild(styled("div", ""));
  #label = this.root.appendChild(styled("div", LABEL));
  #elements: Element[] = [];
  #frame = 0;

  constructor(hint?: string) {
    if (hint) this.root.append(Object.assign(styled("div", HINT), { textContent: hint }));
    // A modal dialog is in the top layer and makes the rest inert, so use a popover inside it.
    const modal = [...document.querySelectorAll("dialog:modal")].at(-1);
    (modal ?? document.documentElement).append(this.host);
    this.host.popover = "manual";
    this.host.showPopover();
    this.#draw();
  }

  /** The label goes beside the first element. */
  show(elements: Element[], label = ""): void {
    this.#elements = elements.slice(0, MAX_BOXES);
    this.#boxes.replaceChildren(...this.#elements.map(() => styled("div", BOX)));
    this.#label.textContent = label;
    this.#draw();
  }

  remove(): void {
    cancelAnimationFrame(this.#frame);
    this.host.remove();
  }

  #draw(): void {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#draw());
    const rects = this.#elements.map(boxOf);
    rects.forEach(({ x, y, width, height }, index) => {
      const { style } = this.#boxes.children[index] as HTMLElement;
      style.display = width + height > 0 ? "" : "none";
      style.inset = `${y}px auto auto ${x}px`;
      style.width = `${width}px`;
      style.height = `${height}px`;
    });
    this.#placeLabel(rects[0]);
  }

  #placeLabel(rect: DOMRect | undefined): void {
    const label = this.#label;
    label.hidden = !rect || label.textContent === "";
    if (!rect || label.hidden) return;
    const within = (value: number, room: number) =>
      Math.max(MARGIN, Math.min(value, room - MARGIN));
    const above = rect.top - label.offsetHeight - MARGIN;
    const top = above >= MARGIN ? above : rect.bottom + MARGIN;
    label.style.top = `${within(top, this.host.clientHeight - label.offsetHeight)}px`;
    label.style.left = `${within(rect.left, this.host.clientWidth - label.offsetWidth)}px`;
  }
}
