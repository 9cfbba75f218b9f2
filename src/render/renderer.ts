import { isPlanar, shapeOf } from './frame.js';
import type { Frame } from './frame.js';
import { contains, naturalSize, place, toLuma, UPRIGHT } from './geometry.js';
import type { Orientation, Point, Size, Viewport } from './geometry.js';
import { layersNamed } from './layers/index.js';
import type { Scene } from './scene.js';
import { encodePng } from './snapshot.js';
import { Surface } from './surface.js';
import { ViewportWatcher, WATCHED_STYLE } from './viewport-watcher.js';

/** Shows one picture at a time with its overlays, and keeps it right as its box, the screen or the GPU change. */
export class Renderer {
  /** Fills its positioned parent, and takes `object-fit` and `object-position` from its parent. */
  readonly element = document.createElement('div');
  #shown: { frame: Frame; surface: Surface; watcher: ViewportWatcher } | undefined;
  #orientation: Orientation = UPRIGHT;
  #layers: readonly string[] = [];

  constructor() {
    this.element.style.cssText = `position: absolute; inset: 0; writing-mode: horizontal-tb; ${WATCHED_STYLE}`;
  }

  /** How the container wants its pictures shown. */
  get orientation(): Orientation {
    return this.#orientation;
  }

  set orientation(orientation: Orientation) {
    if (JSON.stringify(orientation) === JSON.stringify(this.#orientation)) return;
    this.#orientation = { ...orientation };
    this.#paint();
  }

  /** The names of the overlays to draw. Unknown names are ignored. */
  get layers(): readonly string[] {
    return this.#layers;
  }

  set layers(names: readonly string[]) {
    if (names.join() === this.#layers.join()) return;
    this.#layers = [...names];
    this.#paint();
  }

  /** The shown picture's upright size in square pixels. */
  get naturalSize(): Size | null {
    return this.#shown ? naturalSize(shapeOf(this.#shown.frame), this.#orientation) : null;
  }

  /** Draws a frame and keeps it until the next `show()` or `clear()`, which close it if it is a `VideoFrame`. */
  show(frame: Frame): void {
    if (this.#shown) {
      if (this.#shown.frame !== frame) release(this.#shown.frame);
      this.#shown.frame = frame;
    } else {
      const repaint = (): void => this.#paint();
      const surface = new Surface(this.element, repaint);
      this.#shown = { frame, surface, watcher: new ViewportWatcher(this.element, repaint) };
    }
    this.#paint();
  }

  /** Shows nothing, and frees the frame, the GPU's memory and the observers. */
  clear(): void {
    if (!this.#shown) return;
    release(this.#shown.frame);
    this.#shown.surface.dispose();
    this.#shown.watcher.dispose();
    this.#shown = undefined;
  }

  /** The position in the uncropped picture that shows at a point of the window; `null` beside the picture. */
  lumaAt(clientX: number, clientY: number): Point | null {
    if (!this.#shown) return null;
    const { placement, size } = this.#scene(this.#shown.frame, this.#shown.watcher.viewport);
    const box = this.element.getBoundingClientRect();
    const pixel = {
      x: ((clientX - box.x) / box.width) * size.width,
      y: ((clientY - box.y) / box.height) * size.height,
    };
    return contains(placement.bounds, pixel) && contains({ x: 0, y: 0, ...size }, pixel)
      ? toLuma(placement, pixel)
      : null;
  }

  /** The picture with its overlays as PNG, upright and at its natural size. */
  async snapshot(): Promise<Blob> {
    if (!this.#shown) throw new DOMException('There is no picture yet. Wait for it to load.', 'InvalidStateError');
    const viewport = { ...this.naturalSize!, pixelRatio: 1, objectFit: 'fill', objectPosition: '0% 0%' };
    return encodePng(this.#scene(this.#shown.frame, viewport));
  }

  #paint(): void {
    if (!this.#shown) return;
    const { frame, surface, watcher } = this.#shown;
    if (watcher.viewport.width > 0 && watcher.viewport.height > 0) surface.paint(this.#scene(frame, watcher.viewport));
  }

  #scene(frame: Frame, viewport: Viewport): Scene {
    return {
      frame,
      layers: layersNamed(this.#layers).toReversed(),
      size: { width: viewport.width, height: viewport.height },
      placement: place(shapeOf(frame), { ...this.#orientation, ...viewport }),
      pixelRatio: viewport.pixelRatio,
    };
  }
}

function release(frame: Frame): void {
  if (!isPlanar(frame)) frame.close();
}
