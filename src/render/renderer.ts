import type { Rect } from '../picture/picture-format.js';
import { frameOf, isPlanar, shapeOf } from './drawable.js';
import type { Drawable } from './drawable.js';
import { contains, intersection, naturalSize, place, toLuma, UPRIGHT } from './geometry.js';
import type { Orientation, Placement, Point, Size, Viewport } from './geometry.js';
import { loadOverlays, stackOf } from './layers/catalog.js';
import type { Scene } from './scene.js';
import { encodePng } from './snapshot.js';
import { StagedPicture } from './stages.js';
import { Surface } from './surface.js';
import { DEFAULT_VIEW } from './view.js';
import type { View } from './view.js';
import { ViewportWatcher, WATCHED_STYLE } from './viewport-watcher.js';
import { Lens } from './zoom.js';
import type { Zoom } from './zoom.js';

/** Shows one picture at a time with its overlays, and keeps it right as its box, the screen or the GPU change. */
export class Renderer {
  /** Fills its positioned parent, and takes `object-fit` and `object-position` from its parent. */
  readonly element = document.createElement('div');
  #shown: { picture: Drawable; surface: Surface; watcher: ViewportWatcher } | undefined;
  #orientation: Orientation = UPRIGHT;
  #view: View = DEFAULT_VIEW;
  #staged: StagedPicture | undefined;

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

  /** How the picture is looked at. Unknown layers are ignored. */
  get view(): View {
    return this.#view;
  }

  set view(view: View) {
    if (JSON.stringify(view) === JSON.stringify(this.#view)) return;
    this.#view = view;
    // The owner reports a failure.
    loadOverlays(view)?.then(
      () => this.#paint(),
      () => {},
    );
    this.#paint();
  }

  /** The shown picture's upright size in square pixels. */
  get naturalSize(): Size | null {
    return this.#shown ? naturalSize(shapeOf(this.#shown.picture), this.#orientation) : null;
  }

  /** Draws a picture and keeps it until the next `show()` or `clear()`, which close its `VideoFrame`. */
  show(picture: Drawable): void {
    if (this.#shown) {
      if (this.#shown.picture !== picture) frameOf(this.#shown.picture)?.close();
      this.#shown.picture = picture;
    } else {
      const repaint = (): void => this.#paint();
      const surface = new Surface(this.element, repaint);
      this.#shown = { picture, surface, watcher: new ViewportWatcher(this.element, repaint) };
    }
    this.#paint();
  }

  /** Shows nothing, and frees the picture, the GPU's memory and the observers. */
  clear(): void {
    if (!this.#shown) return;
    frameOf(this.#shown.picture)?.close();
    this.#shown.surface.dispose();
    this.#shown.watcher.dispose();
    this.#shown = this.#staged = undefined;
  }

  /** The position in the uncropped picture that shows at a point of the window; `null` beside the picture. */
  lumaAt(clientX: number, clientY: number): Point | null {
    const lens = this.#boxLens();
    if (!lens) return null;
    const placement = lens.place(this.#view);
    const pixel = this.#toPixel(lens, { x: clientX, y: clientY });
    return contains(inSightOf(placement, lens.box), pixel) ? toLuma(placement, pixel) : null;
  }

  /** Y, U and V of the shown stage at a luma position; `null` outside the picture, or if the browser keeps them. */
  samplesAt(x: number, y: number): number[] | null {
    return (this.#shown && this.#stage(this.#shown.picture)?.samplesAt({ x, y })) ?? null;
  }

  /** What the view would be after zooming about a point of the window, or else about the middle of the box. */
  zoomedBy(factor: number, clientPoint?: Point): Zoom {
    return this.#adjusted((lens) => lens.zoomedBy(this.#view, factor, clientPoint && this.#toPixel(lens, clientPoint)));
  }

  /** What the view would be after moving the picture by so many CSS pixels. */
  pannedBy(x: number, y: number): Zoom {
    return this.#adjusted((lens) =>
      lens.pannedBy(this.#view, { x: x * lens.box.pixelRatio, y: y * lens.box.pixelRatio }),
    );
  }

  /** What the view would be with a luma position in sight. */
  revealing(luma: Point): Zoom {
    return this.#adjusted((lens) => lens.revealing(this.#view, luma));
  }

  /** A PNG of the whole picture with its overlays, at its natural size; or of the box, with zoom and marks. */
  async snapshot({ asShown = false } = {}): Promise<Blob> {
    if (!this.#shown) throw new DOMException('There is no picture yet. Wait for it to load.', 'InvalidStateError');
    const { picture } = this.#shown;
    const boxLens = asShown && this.#boxLens();
    if (boxLens) return encodePng(this.#scene(picture, boxLens, this.#view));
    const viewport = { ...this.naturalSize!, pixelRatio: 1, objectFit: 'fill', objectPosition: '0% 0%' };
    return encodePng(this.#scene(picture, this.#lens(picture, viewport), { ...this.#view, zoom: 1, marks: [] }));
  }

  #paint(): void {
    const lens = this.#boxLens();
    if (lens) this.#shown!.surface.paint(this.#scene(this.#shown!.picture, lens, this.#view));
  }

  #scene(picture: Drawable, lens: Lens, view: View): Scene {
    const { width, height, pixelRatio } = lens.box;
    const placement = lens.place(view);
    const staged = this.#stage(picture);
    return {
      picture: staged?.picture ?? picture,
      staged,
      view,
      layers: stackOf(view, picture.blocks?.layout),
      size: { width, height },
      placement,
      inSight: inSightOf(placement, lens.box),
      pixelRatio,
    };
  }

  #stage(picture: Drawable): StagedPicture | undefined {
    const { stage, plane } = this.#view;
    const kept = this.#staged;
    if (kept?.source !== picture || kept.wanted.stage !== stage || kept.wanted.plane !== plane) {
      this.#staged = isPlanar(picture) ? new StagedPicture(picture, { stage, plane }) : undefined;
    }
    return this.#staged;
  }

  #lens(picture: Drawable, viewport: Viewport): Lens {
    return new Lens(place(shapeOf(picture), { ...this.#orientation, ...viewport }), viewport);
  }

  /** There is none without a picture, or while the box has no size. */
  #boxLens(): Lens | undefined {
    if (!this.#shown) return undefined;
    const { viewport } = this.#shown.watcher;
    return viewport.width > 0 && viewport.height > 0 ? this.#lens(this.#shown.picture, viewport) : undefined;
  }

  #adjusted(adjust: (lens: Lens) => Zoom): Zoom {
    const lens = this.#boxLens();
    return lens ? adjust(lens) : { zoom: this.#view.zoom, centre: this.#view.centre };
  }

  #toPixel({ box }: Lens, client: Point): Point {
    const { x, y, width, height } = this.element.getBoundingClientRect();
    return { x: ((client.x - x) / width) * box.width, y: ((client.y - y) / height) * box.height };
  }
}

function inSightOf({ bounds }: Placement, { width, height }: Size): Rect {
  return intersection(bounds, { x: 0, y: 0, width, height });
}
