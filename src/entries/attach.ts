// mv-video/attach. Importing it starts to record what the page appends to its Media Sources, wherever there is a DOM.

import { AttachedVideo } from '../../components/attach/attached-video.js';
import { installRecorder } from '../attach/recorder.js';
import { MvVideoError } from '../base/errors.js';
import type { BlockData } from '../blocks/block-data.js';
import type { Explanation } from '../blocks/explanation.js';
import { parseLayers } from '../render/layers/catalog.js';

export { MvVideoError };
export type { MvVideoErrorCode } from '../base/errors.js';
export type { Block, BlockData, Motion, Part, Transform } from '../blocks/block-data.js';
export type { Candidate, Explanation, PartExplanation, QpExplanation } from '../blocks/explanation.js';

/** What to show at first. */
export interface AttachOptions {
  /** The layers to draw, separated by spaces. */
  overlay?: string;
  /** Whether to open the inspector. */
  inspect?: boolean;
}

/** The overlay on one `<video>`. Where there are no blocks to be had, its calls reject with an error that says why. */
export interface Attachment {
  /** The layers that are drawn over the video, separated by spaces. */
  overlay: string;
  /** Whether the inspector is open. It loads on first use, and lies at the bottom of the window. */
  inspect: boolean;
  /** How the shown picture was coded. It waits for loading and seeking. */
  getBlocks(): Promise<BlockData>;
  /** How the block at a luma position of the shown picture was derived; `undefined` where there is none. */
  explain(x: number, y: number): Promise<Explanation | undefined>;
  /** The shown picture with its overlays, as a PNG of its natural size. */
  snapshot(): Promise<Blob>;
  /** Takes away all that `attach` has added. Calls then reject with an `AbortError`. */
  detach(): void;
}

if (typeof document !== 'undefined') installRecorder();

/**
 * Draws overlays on a page's own `<video>`. The browser keeps decoding it, and mv-video parses the same bytes beside it.
 * For a player that uses Media Source, import this module before the player starts.
 */
export function attach(video: HTMLVideoElement, { overlay = '', inspect = false }: AttachOptions = {}): Attachment {
  if (typeof HTMLVideoElement === 'undefined' || !(video instanceof HTMLVideoElement)) {
    throw new TypeError('attach takes a <video> of the frame that imports it. An <mv-video> has overlays of its own.');
  }
  if (!('requestVideoFrameCallback' in HTMLVideoElement.prototype)) {
    const problem = 'Overlays on a <video> need requestVideoFrameCallback, which this browser lacks';
    throw new MvVideoError('unsupported-browser', `${problem}. Use a current browser.`);
  }
  const attached = new AttachedVideo(video, installRecorder());
  let given = '';
  const attachment: Attachment = {
    get overlay() {
      const layers = attached.view.layers.join(' ');
      // As with an attribute, it reads as it was set, until the inspector changes it.
      return parseLayers(given).join(' ') === layers ? given : layers;
    },
    set overlay(layers) {
      given = String(layers ?? '');
      attached.view = { layers: parseLayers(given) };
    },
    get inspect() {
      return attached.inspect;
    },
    set inspect(isOn) {
      attached.inspect = Boolean(isOn);
    },
    getBlocks: () => attached.getBlocks(),
    explain: (x, y) => attached.explain(x, y),
    snapshot: () => attached.snapshot(),
    detach: () => attached.detach(),
  };
  // How the Playwright helpers reach what lies behind it.
  Object.defineProperty(attachment, Symbol.for('mv-video.attached'), { value: attached });
  return Object.assign(attachment, { overlay, inspect });
}
