import { displaySize } from '../picture/picture-format.js';
import type { Rect } from '../picture/picture-format.js';
import type { PictureShape } from './drawable.js';

export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

/** How the container wants its pictures shown. */
export interface Orientation {
  /** Clockwise, in degrees. */
  rotation: 0 | 90 | 180 | 270;
  /** Swaps left and right after the rotation, like `flip` in WebCodecs. */
  mirrored: boolean;
  /** Overrides the stream's own, unless `null`. */
  pixelAspectRatio: number | null;
}

/** The box that the picture is shown in; its size is in device pixels. */
export interface Viewport extends Size {
  /** Device pixels per CSS pixel. */
  pixelRatio: number;
  /** As `getComputedStyle` gives it. */
  objectFit: string;
  /** As `getComputedStyle` gives it, such as `50% 50%` or `calc(100% - 8px) 0px`. */
  objectPosition: string;
}

export type Presentation = Orientation & Viewport;

export const UPRIGHT: Readonly<Orientation> = { rotation: 0, mirrored: false, pixelAspectRatio: null };

/** Where a picture lies on the canvas: the luma position p shows at origin + p.x · across + p.y · down. */
export interface Placement {
  /** What the visible picture covers, in whole device pixels. It may reach beyond the canvas. */
  bounds: Rect;
  origin: Point;
  across: Point;
  down: Point;
}

/** For each rotation, where the picture's rows run on screen. Its columns run a quarter turn further. */
const ROW_DIRECTIONS: Record<Orientation['rotation'], Point> = {
  0: { x: 1, y: 0 },
  90: { x: 0, y: 1 },
  180: { x: -1, y: 0 },
  270: { x: 0, y: -1 },
};

/** The upright size in square pixels: `videoWidth` and `videoHeight`. As in `<video>`, no side shrinks. */
export function naturalSize(shape: PictureShape, orientation: Orientation): Size {
  const aspect = orientation.pixelAspectRatio ?? shape.pixelAspectRatio;
  const { width, height } = displaySize(shape.visibleRect, aspect, shape.isField);
  return orientation.rotation % 180 === 0 ? { width, height } : { width: height, height: width };
}

export function place(shape: PictureShape, presentation: Presentation): Placement {
  const bounds = fit(naturalSize(shape, presentation), presentation);
  const rows = ROW_DIRECTIONS[presentation.rotation];
  const spanX = presentation.mirrored ? -bounds.width : bounds.width;
  const { x, y, width, height } = shape.visibleRect;
  const across = { x: (rows.x * spanX) / width, y: (rows.y * bounds.height) / width };
  const down = { x: (-rows.y * spanX) / height, y: (rows.x * bounds.height) / height };
  const centre = { x: x + width / 2, y: y + height / 2 };
  const origin = {
    x: bounds.x + bounds.width / 2 - centre.x * across.x - centre.y * down.x,
    y: bounds.y + bounds.height / 2 - centre.x * across.y - centre.y * down.y,
  };
  return { bounds, origin, across, down };
}

/** The luma position that shows at a point of the canvas. */
export function toLuma({ origin, across, down }: Placement, point: Point): Point {
  const x = point.x - origin.x;
  const y = point.y - origin.y;
  const determinant = across.x * down.y - across.y * down.x;
  return { x: (x * down.y - y * down.x) / determinant, y: (y * across.x - x * across.y) / determinant };
}

/** Where a luma position shows on the canvas. */
export function toPixel({ origin, across, down }: Placement, { x, y }: Point): Point {
  return { x: origin.x + x * across.x + y * down.x, y: origin.y + x * across.y + y * down.y };
}

/** The whole pixels that an area of the picture covers. */
export function toPixelRect(placement: Placement, area: Rect): Rect {
  return mapRect(area, (corner) => {
    const { x, y } = toPixel(placement, corner);
    return { x: Math.round(x), y: Math.round(y) };
  });
}

/** The area of the picture that shows in a part of the canvas. */
export function toLumaRect(placement: Placement, pixels: Rect): Rect {
  return mapRect(pixels, (corner) => toLuma(placement, corner));
}

function mapRect({ x, y, width, height }: Rect, map: (corner: Point) => Point): Rect {
  const [a, b] = [map({ x, y }), map({ x: x + width, y: y + height })];
  return { x: Math.min(a.x, b.x), y: Math.min(a.y, b.y), width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
}

/** What two areas have in common. A side is 0 if they do not meet. */
export function intersection(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  return { x, y, width, height: Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y) };
}

export function overlap(a: Rect, b: Rect): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function middleOf({ x, y, width, height }: Rect): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

/** How many luma samples one device pixel covers, along the picture's own axes. */
export function samplesPerPixel({ across, down }: Placement): Point {
  return { x: 1 / Math.hypot(across.x, across.y), y: 1 / Math.hypot(down.x, down.y) };
}

export function contains(rect: Rect, { x, y }: Point): boolean {
  return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

function fit(natural: Size, viewport: Viewport): Rect {
  const scale = fitScale(natural, viewport);
  const width = fitSide(natural.width * scale.x, viewport.width);
  const height = fitSide(natural.height * scale.y, viewport.height);
  const [left = '50%', top = '50%'] = viewport.objectPosition.match(/calc\([^)]*\)|\S+/g) ?? [];
  return {
    x: Math.round(resolveOffset(left, viewport.width - width, viewport.pixelRatio)),
    y: Math.round(resolveOffset(top, viewport.height - height, viewport.pixelRatio)),
    width,
    height,
  };
}

/** Less than a pixel short of the box is rounding, and would leave a hairline. */
function fitSide(length: number, room: number): number {
  return Math.abs(room - length) < 1 ? room : Math.max(1, Math.round(length));
}

function fitScale(natural: Size, viewport: Viewport): Point {
  const x = viewport.width / natural.width;
  const y = viewport.height / natural.height;
  switch (viewport.objectFit) {
    case 'fill':
      return { x, y };
    case 'cover':
      return evenly(Math.max(x, y));
    case 'none':
      return evenly(viewport.pixelRatio);
    case 'scale-down':
      return evenly(Math.min(x, y, viewport.pixelRatio));
    default:
      return evenly(Math.min(x, y));
  }
}

function evenly(scale: number): Point {
  return { x: scale, y: scale };
}

/** A computed position is a percentage of the spare room, a length in CSS pixels, or their sum. */
function resolveOffset(position: string, spare: number, pixelRatio: number): number {
  const terms = position.replaceAll(' ', '').matchAll(/([+-]?[\d.]+(?:e[+-]?\d+)?)(%|px)/g);
  return [...terms].reduce(
    (sum, [, value, unit]) => sum + Number(value) * (unit === '%' ? spare / 100 : pixelRatio),
    0,
  );
}
