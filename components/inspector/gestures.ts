import type { Ask, BoxPoint } from '../../src/inspector/protocol.js';

/** A press that moves further, in CSS pixels, is a drag. */
const TAP_RADIUS = 5;
const ZOOM_PER_WHEEL_PIXEL = 0.0025;
/** A pinch on a touchpad comes as small turns of the wheel with Ctrl. */
const PINCH_GAIN = 4;
const PIXELS_PER_WHEEL_LINE = 30;

interface Point {
  x: number;
  y: number;
}

/** Turns pointers over the picture into requests: hover, tap to pin, drag to pan, pinch or wheel to zoom. */
export class Gestures {
  readonly #box: () => DOMRect;
  readonly #ask: Ask;
  readonly #pressed = new Map<number, Point>();
  #tapStart: Point | undefined;

  constructor(box: () => DOMRect, ask: Ask) {
    this.#box = box;
    this.#ask = ask;
  }

  press(event: PointerEvent): void {
    if (event.button !== 0) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    this.#pressed.set(event.pointerId, pointOf(event));
    this.#tapStart = this.#pressed.size === 1 ? pointOf(event) : undefined;
  }

  move(event: PointerEvent): void {
    const point = pointOf(event);
    if (!this.#pressed.has(event.pointerId)) return this.#ask({ type: 'hover', at: this.#inBox(point) });
    if (this.#tapStart && distance(this.#tapStart, point) <= TAP_RADIUS) return;
    if (this.#tapStart) this.leave();
    this.#tapStart = undefined;
    const before = this.#grip();
    this.#pressed.set(event.pointerId, point);
    const { middle, spread } = this.#grip();
    const { width, height } = this.#box();
    const by = { across: (middle.x - before.middle.x) / width, down: (middle.y - before.middle.y) / height };
    this.#ask({ type: 'pan', by });
    if (spread > 0 && before.spread > 0)
      this.#ask({ type: 'zoom', factor: spread / before.spread, at: this.#inBox(middle) });
  }

  release(event: PointerEvent): void {
    if (!this.#pressed.delete(event.pointerId)) return;
    if (this.#tapStart && event.type === 'pointerup') this.#ask({ type: 'pin', at: this.#inBox(this.#tapStart) });
    this.#tapStart = undefined;
  }

  leave(): void {
    this.#ask({ type: 'hover', at: null });
  }

  /** Once the picture fits, the wheel scrolls the page on. */
  wheel(event: WheelEvent, isZoomed: boolean): void {
    if (!isZoomed && event.deltaY >= 0 && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_WHEEL_LINE);
    const exponent = -pixels * ZOOM_PER_WHEEL_PIXEL * (event.ctrlKey ? PINCH_GAIN : 1);
    this.#ask({ type: 'zoom', factor: Math.exp(Math.max(-1, Math.min(exponent, 1))), at: this.#inBox(pointOf(event)) });
  }

  #grip(): { middle: Point; spread: number } {
    const [first, second = first] = this.#pressed.values();
    return { middle: { x: (first.x + second.x) / 2, y: (first.y + second.y) / 2 }, spread: distance(first, second) };
  }

  #inBox(point: Point): BoxPoint {
    const { x, y, width, height } = this.#box();
    return { across: (point.x - x) / width, down: (point.y - y) / height };
  }
}

function pointOf({ clientX, clientY }: MouseEvent): Point {
  return { x: clientX, y: clientY };
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
