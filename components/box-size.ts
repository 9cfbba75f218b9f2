import type { Size } from '../src/render/geometry.js';

const DEFAULT_SIZE: Size = { width: 300, height: 150 };

/** Sizes an element by a style sheet in its shadow root, so that its `style` stays the page's. */
export class BoxSize {
  readonly #element: Element;
  #sheet: CSSStyleSheet | undefined;
  #rule = '';

  constructor(element: Element) {
    this.#element = element;
  }

  /** As a `<video>` is sized, except that the video's own width gives way where there is less room. Any rule of the page overrides it. */
  fit(natural: Size | undefined): void {
    this.#apply(videoRule(this.#element, natural));
  }

  /** The inspector needs room, so the element's height follows it whatever the page says. */
  holdInspector(): void {
    this.#apply(inspectorRule(this.#element));
  }

  #apply(rule: string): void {
    const { shadowRoot } = this.#element;
    if (!shadowRoot || rule === this.#rule) return;
    if (!this.#sheet) shadowRoot.adoptedStyleSheets.push((this.#sheet = new CSSStyleSheet()));
    this.#sheet.replaceSync((this.#rule = rule));
  }
}

function videoRule(element: Element, natural: Size | undefined): string {
  const [width, height] = ['width', 'height'].map((name) => cssLength(element.getAttribute(name)));
  const stated = width?.endsWith('px') && height?.endsWith('px') ? toSize(width, height) : undefined;
  const size = natural ?? stated ?? DEFAULT_SIZE;
  // Unlike a max-width, content that can shrink leaves every width that the page states as it is.
  return `:host {
    width: ${width ?? 'fit-content'};
    height: ${height ?? 'auto'};
    aspect-ratio: ${size.width} / ${size.height};
  }
  :host::before {
    content: '';
    display: grid;
    grid-template: minmax(0, ${size.height}px) / minmax(0, ${size.width}px);
    max-height: 100%;
    writing-mode: horizontal-tb;
  }`;
}

function inspectorRule(element: Element): string {
  return `:host {
    display: block;
    width: ${cssLength(element.getAttribute('width')) ?? '100%'};
    min-width: min(360px, 100vw - 16px) !important;
    max-width: 100%;
    border-radius: 10px;
    height: auto !important;
    max-height: none !important;
    aspect-ratio: auto !important;
    contain: inline-size;
    contain-intrinsic-width: 960px;
  }`;
}

function cssLength(attribute: string | null): string | undefined {
  const [, number, percent] = /^\s*(\d+(?:\.\d+)?)(%?)/.exec(attribute ?? '') ?? [];
  return number && `${number}${percent || 'px'}`;
}

function toSize(width: string, height: string): Size {
  return { width: parseFloat(width), height: parseFloat(height) };
}
