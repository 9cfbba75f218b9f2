// Where pointers and keys lead on a compared picture.

import type { BoxPoint, InspectorRequest } from '../../src/inspector/protocol.js';
import { AREA_SIZE } from '../../src/quality/areas.js';
import { contains, samplesPerPixel, toLuma, toPixel } from '../../src/render/geometry.js';
import type { Point, Size } from '../../src/render/geometry.js';
import type { Lens } from '../../src/render/zoom.js';
import type { ViewState } from './view-state.js';

/** How many samples show along the picture's longer side when an area is shown close up. */
const CLOSE_UP_SAMPLES = 112;

/** What a request to zoom, pan or pin changes. The lens is that of a picture of `size`. */
export function changesFor(
  request: InspectorRequest,
  state: ViewState,
  lens: Lens,
  size: Size,
): Partial<ViewState> | undefined {
  const { pin } = state;
  const placement = lens.place(state);
  const pixelAt = ({ across, down }: BoxPoint = { across: 0.5, down: 0.5 }): Point => ({
    x: across * lens.box.width,
    y: down * lens.box.height,
  });
  switch (request.type) {
    case 'zoom': {
      const zoomed = lens.zoomedBy(state, request.factor, pixelAt(request.at));
      return pin && !request.at && zoomed.zoom > 1 ? { ...zoomed, centre: pin } : zoomed;
    }
    case 'pan':
      return lens.pannedBy(state, pixelAt(request.by));
    case 'pin': {
      const pixel = pixelAt(request.at);
      return contains(placement.bounds, pixel) ? { pin: sampleAt(toLuma(placement, pixel), size) } : undefined;
    }
    case 'move': {
      if (!pin) return undefined;
      const { x, y } = toPixel(placement, { x: pin.x + 0.5, y: pin.y + 0.5 });
      const step = AREA_SIZE / samplesPerPixel(placement).x;
      const moved = sampleAt(toLuma(placement, { x: x + request.right * step, y: y + request.down * step }), size);
      return { pin: moved, ...lens.revealing(state, moved) };
    }
    default:
      return undefined;
  }
}

/** Pins a point, and zooms in on it. */
export function closeUpOf(point: Point, size: Size): Partial<ViewState> {
  const pin = sampleAt(point, size);
  return { pin, centre: pin, zoom: Math.max(1, Math.max(size.width, size.height) / CLOSE_UP_SAMPLES) };
}

/** The nearest sample of the picture. */
export function sampleAt({ x, y }: Point, { width, height }: Size): Point {
  return { x: within(x, width), y: within(y, height) };
}

/** The nearest whole number from 0 that is below `count`. */
export function within(value: number, count: number): number {
  return Math.max(0, Math.min(Math.floor(value), count - 1));
}
