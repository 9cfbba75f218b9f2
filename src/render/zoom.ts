import { middleOf, samplesPerPixel, toLuma, toPixel } from './geometry.js';
import type { Placement, Point, Size } from './geometry.js';
import type { View } from './view.js';

export type Zoom = Pick<View, 'zoom' | 'centre'>;

/** In CSS pixels: room for a sample's three values. */
const MAX_SAMPLE_SIZE = 96;

/** Zooms and pans a picture that has been fitted to a box. Points are in device pixels unless they say otherwise. */
export class Lens {
  readonly #maxZoom: number;
  readonly #middle: Point;

  constructor(
    readonly fitted: Placement,
    readonly box: Size & { pixelRatio: number },
  ) {
    const { x, y } = samplesPerPixel(fitted);
    this.#maxZoom = Math.max(1, MAX_SAMPLE_SIZE * box.pixelRatio * Math.max(x, y));
    this.#middle = { x: box.width / 2, y: box.height / 2 };
  }

  /** Goes no further than single samples, and leaves no gap between the picture and an edge that it could reach. */
  place({ zoom: wanted, centre }: Zoom): Placement {
    const zoom = this.#limit(wanted);
    if (zoom === 1) return this.fitted;
    const { bounds, origin, across, down } = this.fitted;
    const [width, height] = [Math.round(bounds.width * zoom), Math.round(bounds.height * zoom)];
    const scaled = ({ x, y }: Point): Point => ({ x: (x * width) / bounds.width, y: (y * height) / bounds.height });
    const fromCorner = ({ x, y }: Point): Point => scaled({ x: x - bounds.x, y: y - bounds.y });
    const focus = fromCorner(centre ? toPixel(this.fitted, centre) : middleOf(bounds));
    const x = slide(this.#middle.x - focus.x, this.box.width - width);
    const y = slide(this.#middle.y - focus.y, this.box.height - height);
    return {
      bounds: { x, y, width, height },
      origin: { x: x + fromCorner(origin).x, y: y + fromCorner(origin).y },
      across: scaled(across),
      down: scaled(down),
    };
  }

  /** Keeps what shows at `anchor` where it is. */
  zoomedBy(from: Zoom, factor: number, anchor = this.#middle): Zoom {
    const before = this.#limit(from.zoom);
    const zoom = this.#limit(before * factor);
    const towards = (axis: keyof Point): number => anchor[axis] + ((this.#middle[axis] - anchor[axis]) * before) / zoom;
    return this.#settled({ zoom, centre: toLuma(this.place(from), { x: towards('x'), y: towards('y') }) });
  }

  pannedBy(from: Zoom, shift: Point): Zoom {
    const centre = toLuma(this.place(from), { x: this.#middle.x - shift.x, y: this.#middle.y - shift.y });
    return this.#settled({ zoom: from.zoom, centre });
  }

  /** Pans as little as it takes to bring a luma position well into the box. */
  revealing(from: Zoom, luma: Point): Zoom {
    const { x, y } = toPixel(this.place(from), luma);
    const shortfall = (at: number, room: number): number => clamp(at, 0.1 * room, 0.9 * room) - at;
    return this.pannedBy(from, { x: shortfall(x, this.box.width), y: shortfall(y, this.box.height) });
  }

  /** The same sight, with the centre where it really is. */
  #settled(wanted: Zoom): Zoom {
    const zoom = this.#limit(wanted.zoom);
    return { zoom, centre: zoom === 1 ? null : toLuma(this.place(wanted), this.#middle) };
  }

  /** Zooming in and out again by the same steps must come back to exactly 1. */
  #limit(zoom: number): number {
    return zoom > 1.001 ? Math.min(zoom, this.#maxZoom) : 1;
  }
}

function slide(start: number, spare: number): number {
  return Math.round(spare >= 0 ? spare / 2 : clamp(start, spare, 0));
}

function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(Math.max(value, lowest), highest);
}
