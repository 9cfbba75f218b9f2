import type { Size, Viewport } from './geometry.js';

/**
 * The style that a watched element needs. No observer reports a change of `object-fit` or `object-position`, but a
 * transition of the inherited values does.
 */
export const WATCHED_STYLE = `
  object-fit: inherit; object-position: inherit;
  transition: object-fit 1ms step-start, object-position 1ms step-start; transition-behavior: allow-discrete;`;

/** Keeps an element's viewport at hand, so that drawing a picture forces no layout. */
export class ViewportWatcher {
  viewport: Viewport;
  readonly #element: HTMLElement;
  readonly #changed: () => void;
  readonly #resizes: ResizeObserver;
  readonly #listeners = new AbortController();
  #snapped: ResizeObserverSize | undefined;

  constructor(element: HTMLElement, changed: () => void) {
    this.#element = element;
    this.#changed = changed;
    this.viewport = this.#measure();
    this.#resizes = new ResizeObserver(([entry]) => {
      this.#snapped = entry.devicePixelContentBoxSize?.[0];
      this.#update();
    });
    this.#resizes.observe(element);
    element.addEventListener('transitionrun', () => this.#update(), { signal: this.#listeners.signal });
    this.#watchPixelRatio();
  }

  dispose(): void {
    this.#resizes.disconnect();
    this.#listeners.abort();
  }

  #update(): void {
    const before = JSON.stringify(this.viewport);
    this.viewport = this.#measure();
    if (JSON.stringify(this.viewport) !== before) this.#changed();
  }

  #watchPixelRatio(): void {
    const listener = (): void => {
      this.#watchPixelRatio();
      this.#update();
    };
    const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    query.addEventListener('change', listener, { once: true, signal: this.#listeners.signal });
  }

  #measure(): Viewport {
    const style = getComputedStyle(this.#element);
    const { objectFit, objectPosition } = style;
    return { ...this.#deviceSize(style), pixelRatio: devicePixelRatio, objectFit, objectPosition };
  }

  #deviceSize(style: CSSStyleDeclaration): Size {
    return {
      width: toDevicePixels(style.width, this.#snapped?.inlineSize),
      height: toDevicePixels(style.height, this.#snapped?.blockSize),
    };
  }
}

/** The size that the browser snapped to is exact, unless it is stale or the pixel ratio is emulated. */
function toDevicePixels(cssLength: string, snapped = Infinity): number {
  const length = (parseFloat(cssLength) || 0) * devicePixelRatio;
  return Math.abs(snapped - length) < 1 ? snapped : Math.round(length);
}
