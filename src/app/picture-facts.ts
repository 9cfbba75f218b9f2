import { html, render } from 'lit';
import type { BlockTables } from '../blocks/block-tables.js';
import { BlockField } from '../blocks/layout.js';
import { parseLayers } from '../render/layers/index.js';

type Video = HTMLElementTagNameMap['mv-video'];

/** Lists figures of the picture on screen. */
export function showPictureFacts(list: HTMLElement, video: Video): void {
  let latest = 0;
  const update = async (): Promise<void> => {
    const request = ++latest;
    const hasPicture = video.readyState >= HTMLMediaElement.HAVE_CURRENT_DATA || video.seeking;
    // Without an overlay the decoder keeps no block data, and asking for it would hold up playback.
    const hasBlocks = hasPicture && (video.paused || parseLayers(video.getAttribute('overlay')).length > 0);
    // Codecs that the browser decodes have none.
    const tables = hasBlocks ? (await video.getBlocks().catch(() => undefined))?.tables : undefined;
    if (request !== latest) return;
    const facts = {
      Picture: hasPicture && `${video.frameIndex} of ${video.frameCount}`,
      Size: hasPicture && `${video.videoWidth} × ${video.videoHeight}`,
      Type: tables?.type,
      'Order count': tables?.poc.toString(),
      Blocks: tables && (tables.blocks.length / BlockField.Count).toLocaleString('en'),
      'Mean QP': tables && meanQp(tables),
    };
    const rows = Object.entries(facts).map(
      ([term, value]) =>
        html`<div>
          <dt>${term}</dt>
          <dd>${value || '–'}</dd>
        </div>`,
    );
    render(rows, list);
  };
  for (const type of ['loadeddata', 'timeupdate', 'seeked', 'pause', 'emptied']) video.addEventListener(type, update);
  void update();
}

/** Weighted by area. */
function meanQp({ blocks }: BlockTables): string | undefined {
  let sum = 0;
  let area = 0;
  for (let at = 0; at < blocks.length; at += BlockField.Count) {
    const samples = blocks[at + BlockField.Width] * blocks[at + BlockField.Height];
    sum += samples * blocks[at + BlockField.Qp];
    area += samples;
  }
  return area > 0 ? (sum / area).toFixed(1) : undefined;
}
