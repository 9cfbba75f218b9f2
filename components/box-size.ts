import type { Size } from '../src/render/geometry.js';

const DEFAULT_SIZE: Size = { width: 300, height: 150 };

/** The rule that sizes the element as a `<video>` is sized. Any rule of the page overrides it. */
export function boxSizeRule(element: Element, natural: Size | undefined): string {
  const [width, height] = ['width', 'height'].map((name) => cssLength(element.getAttribute(name)));
  const stated = width?.endsWith('px') && height?.endsWith('px') ? toSize(width, height) : undefined;
  const size = natural ?? stated ?? DEFAULT_SIZE;
  return `:host {
    width: ${width ?? 'max-content'};
    height: ${height ?? 'auto'};
    aspect-ratio: ${size.width} / ${size.height};
    contain-intrinsic-size: ${size.width}px ${size.height}px;
  }`;
}

/** The inspector needs room, so the element's height follows it whatever the page says. */
export function inspectingSizeRule(element: Element): string {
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
