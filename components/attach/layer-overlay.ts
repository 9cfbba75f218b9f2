import type { BlockTables } from '../../src/blocks/block-tables.js';
import type { PictureInfo } from '../../src/picture/picture.js';
import type { Point } from '../../src/render/geometry.js';
import { stackOf } from '../../src/render/layers/index.js';
import { Renderer } from '../../src/render/renderer.js';
import { DEFAULT_VIEW } from '../../src/render/view.js';
import type { View } from '../../src/render/view.js';
import { VideoBox } from './video-box.js';

/** The callback for the next picture may be a frame or two of the display late. */
const LIFETIME_MARGIN_MS = 50;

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
}

/** What to draw of the picture that a video has come to, and for how long. */
export function timed(
  video: HTMLVideoElement,
  picture: (OverlayPicture & { duration: number }) | undefined,
  isMoving: boolean,
): Pick<OverlayState, 'picture' | 'lifetime'> {
  const showsPoster = video.poster && video.paused && video.currentTime === 0 && video.played.length === 0;
  if (!picture || showsPoster) return {};
  return {
    picture,
    lifetime: isMoving ? picture.duration / 1000 / video.playbackRate + LIFETIME_MARGIN_MS : undefined,
  };
}

/**
 * Draws layers over a page's own `<video>`. It lets the pointer through, and parses nothing.
 * It does without Lit, which a page's Trusted Types may forbid.
 */
export class LayerOverlay {
  readonly box: VideoBox;
  readonly #video: HTMLVideoElement;
  readonly #renderer = new Renderer();
  #drawn: OverlayPicture | undefined;
  #expiry: Animation | undefined;

  constructor(video: HTMLVideoElement) {
    this.#video = video;
    this.box = new VideoBox(video);
    this.box.content.append(this.#renderer.element);
  }

  /** Enters the page if need be. Throws an `MvVideoError` without WebGL2. */
  show({ view, picture, lifetime }: OverlayState): void {
    this.box.mount();
    const { element } = this.#renderer;
    const isNews = picture !== this.#drawn;
    element.style.visibility = picture ? '' : 'hidden';
    // Under a fill the picture turns grey, so that the only hues are the layer's.
    const hasFill = stackOf(view, picture?.blocks.layout).some(({ kind }) => kind === 'fill');
    element.style.backdropFilter = hasFill ? 'grayscale(1)' : '';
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
