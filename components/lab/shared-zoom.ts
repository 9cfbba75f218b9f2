import type { InspectorRequest } from '../../src/inspector/protocol.js';
import type { Outcome } from '../../src/lab/experiment.js';
import { place } from '../../src/render/geometry.js';
import { Lens } from '../../src/render/zoom.js';
import type { Zoom } from '../../src/render/zoom.js';
import type { MvVideo } from '../mv-video.js';

/** Of a player that shows one of the outcome's streams, in CSS pixels. */
export function lensOf(player: MvVideo, outcome: Outcome): Lens {
  const { clip, structure } = outcome.comparison;
  const isField = structure.fields !== undefined;
  const isTurned = outcome.orientation.rotation % 180 !== 0;
  const shownRatio = (player.videoWidth / player.videoHeight) ** (isTurned ? -1 : 1);
  const shape = {
    visibleRect: { x: 0, y: 0, width: clip.width, height: clip.height / (isField ? 2 : 1) },
    // A player that is still loading has no size.
    pixelAspectRatio: (shownRatio * clip.height) / clip.width || 1,
    isField,
  };
  const box = { width: player.clientWidth, height: player.clientHeight, pixelRatio: 1 };
  const fitted = place(shape, { ...outcome.orientation, ...box, objectFit: 'contain', objectPosition: '50% 50%' });
  return new Lens(fitted, box);
}

/** Where a request to zoom or pan leads. */
export function zoomAfter(request: InspectorRequest, from: Zoom, lens: Lens): Zoom | undefined {
  const { box } = lens;
  const pixels = ({ across = 0.5, down = 0.5 } = {}): { x: number; y: number } => ({
    x: across * box.width,
    y: down * box.height,
  });
  if (request.type === 'zoom') return lens.zoomedBy(from, request.factor, pixels(request.at));
  return request.type === 'pan' ? lens.pannedBy(from, pixels(request.by)) : undefined;
}
