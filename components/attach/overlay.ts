import { css, html, nothing, render } from 'lit';
import type { BlockTables } from '../../src/blocks/block-tables.js';
import type { PictureInfo } from '../../src/picture/picture.js';
import type { Point } from '../../src/render/geometry.js';
import { stackOf } from '../../src/render/layers/index.js';
import { Renderer } from '../../src/render/renderer.js';
import { DEFAULT_VIEW } from '../../src/render/view.js';
import type { View } from '../../src/render/view.js';
import '../mv-legend.js';
import { VideoBox } from './video-box.js';

const STYLES = css`
  .top {
    position: absolute;
    inset: 8px;
    display: flex;
    flex-direction: column;
    align-items: start;
    gap: 6px;
    overflow: clip;
  }
  .notice {
    max-width: 46em;
    padding: 6px 10px;
    border-left: 3px solid #ffc857;
    border-radius: 8px;
    background: rgb(12 14 20 / 0.9);
    color: #fff;
    font:
      12px/1.35 system-ui,
      sans-serif;
    overflow-wrap: anywhere;
  }
`;

export interface OverlayPicture {
  info: Pick<PictureInfo, 'format' | 'field' | 'rotation' | 'flip'>;
  blocks: BlockTables;
}

/** All that an overlay shows. */
export interface OverlayState {
  /** Its zoom, plane and stage are left out, since the picture is the browser's. */
  view: View;
  /** Without it no layer is drawn. */
  picture?: OverlayPicture | undefined;
  /** While the video plays: after so many milliseconds the layers vanish, unless another picture has come. */
  lifetime?: number | undefined;
  /** Takes the place of the legend. */
  notice?: string | undefined;
}

/** Draws layers and their legend over a page's own `<video>`. It lets the pointer through, and parses nothing. */
export class Overlay {
  readonly box: VideoBox;
  readonly #video: HTMLVideoElement;
  readonly #renderer = new Renderer();
  #drawn: OverlayPicture | undefined;
  #expiry: Animation | undefined;

  constructor(video: HTMLVideoElement) {
    this.#video = video;
    this.box = new VideoBox(video);
    if (STYLES.styleSheet) this.box.root.adoptedStyleSheets = [STYLES.styleSheet];
    this.box.content.append(this.#renderer.element);
  }

  /** Enters the page if need be. Throws an `MvVideoError` without WebGL2. */
  show({ view, picture, lifetime, notice }: OverlayState): void {
    this.box.mount();
    const { layout } = (picture ?? this.#drawn)?.blocks ?? {};
    const legend = html`<mv-legend layers=${view.layers.join(' ')} .layout=${layout}></mv-legend>`;
    const message = notice ? html`<div class="notice">${notice}</div>` : nothing;
    const top = html`<div class="top">
      ${notice ? nothing : legend}
      <div role="status">${message}</div>
    </div>`;
    render(top, this.box.bounds);

    const { element } = this.#renderer;
    const isNews = picture !== this.#drawn;
    element.style.visibility = picture ? '' : 'hidden';
    // Under a fill the picture turns grey, so that the only hues are the layer's.
    element.style.backdropFilter = stackOf(view).some(({ kind }) => kind === 'fill') ? 'grayscale(1)' : '';
    if (isNews || lifetime === undefined || !this.#expiry) this.#expireAfter(picture && lifetime);
    const { zoom, centre, plane, stage } = DEFAULT_VIEW;
    this.#renderer.view = { ...view, zoom, centre, plane, stage };
    if (picture && isNews) this.#draw(picture);
  }

  /** Leaves the page, and frees the GPU's memory. */
  hide(): void {
    this.#expireAfter(undefined);
    this.#renderer.clear();
    this.#drawn = undefined;
    this.box.unmount();
  }

  /** The luma position under a pointer whose event has hit `box.content`. */
  lumaAt({ offsetX, offsetY }: MouseEvent): Point | null {
    // Offsets follow the video's transforms, of which the renderer knows nothing.
    const { element } = this.#renderer;
    const { x, y, width, height } = element.getBoundingClientRect();
    return this.#renderer.lumaAt(
      x + (offsetX / element.offsetWidth) * width,
      y + (offsetY / element.offsetHeight) * height,
    );
  }

  #draw(picture: OverlayPicture): void {
    const { info, blocks } = picture;
    const { videoWidth, videoHeight } = this.#video;
    // The browser has the last word on the picture's shape.
    const aspect = info.rotation % 180 === 0 ? videoWidth / videoHeight : videoHeight / videoWidth;
    const { width, height } = info.format.visibleRect;
    const pixelAspectRatio = (aspect * height) / width || null;
    this.#renderer.orientation = { rotation: info.rotation, mirrored: info.flip, pixelAspectRatio };
    this.#renderer.show({ info: { format: info.format, field: null }, blocks });
    this.#drawn = picture;
  }

  /** A video plays on while the page's scripts are busy, and so does an animation. */
  #expireAfter(delay: number | undefined): void {
    this.#expiry?.cancel();
    this.#expiry = undefined;
    if (delay === undefined) return;
    this.#expiry = this.#renderer.element.animate(
      { opacity: [1, 0] },
      { duration: delay, easing: 'step-end', fill: 'forwards' },
    );
  }
}
