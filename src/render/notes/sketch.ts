import type { Rect } from '../../picture/picture-format.js';
import { overlap } from '../geometry.js';
import type { Point, Size } from '../geometry.js';

/** The fields of one rectangle of a sketch. */
export enum NoteField {
  X,
  Y,
  Width,
  Height,
  /** As 0xrrggbb. */
  Color,
  /** From 0 to 255. */
  Alpha,
  /** The ASCII code of the character that fills it, or 0 for plain colour. */
  Glyph,
  Count,
}

const DARK = '#0c0e14';

/** Labels are filed by squares of 64 device pixels, so that finding their neighbours is quick. */
const SQUARE_SHIFT = 6;

/** The cell of one character, in device pixels. */
export function glyphSize(pixelRatio: number): Size {
  return { width: Math.round(7 * pixelRatio), height: Math.round(14 * pixelRatio) };
}

/** Collects lines and text as rectangles of whole device pixels, from the bottom up. */
export class Sketch {
  /** Rows of `NoteField`. */
  readonly rows: number[] = [];
  /** One CSS pixel, rounded down to whole ones of the device. */
  readonly unit: number;
  /** Applies to what is drawn from now on. */
  opacity = 1;
  readonly #glyph: Size;
  readonly #labels = new Map<number, Rect[]>();

  constructor(pixelRatio: number) {
    this.unit = Math.max(1, Math.floor(pixelRatio));
    this.#glyph = glyphSize(pixelRatio);
  }

  fill({ x, y, width, height }: Rect, color: string, alpha = 1, glyph = 0): void {
    this.rows.push(x, y, width, height, parseInt(color.slice(1), 16), Math.round(255 * alpha * this.opacity), glyph);
  }

  /** A line between dark rims. `rect` has no width or no height, and `thickness` is in CSS pixels. */
  rule(rect: Rect, color: string, thickness: number): void {
    const [near, far] = [(thickness * this.unit) >> 1, thickness * this.unit];
    const line =
      rect.width === 0 ? { ...rect, x: rect.x - near, width: far } : { ...rect, y: rect.y - near, height: far };
    this.fill(grown(line, this.unit), DARK, 0.5);
    this.fill(line, color);
  }

  /** A line just inside an area, between dark rims. */
  outline(rect: Rect, color: string, thickness: number): void {
    this.#border(grown(rect, this.unit), (thickness + 2) * this.unit, DARK, 0.6);
    this.#border(rect, thickness * this.unit, color, 1);
  }

  /** The room that `label` takes. */
  measure(text: string): Size {
    return { width: text.length * this.#glyph.width + 4 * this.unit, height: this.#glyph.height };
  }

  hasTextIn(rect: Rect): boolean {
    return squaresOf(rect).some((square) => this.#labels.get(square)?.some((label) => overlap(label, rect)));
  }

  /** Text on a dark ground. */
  label(text: string, { x, y }: Point, color = '#ffffff', groundAlpha = 0.62): void {
    const { width, height } = this.#glyph;
    const ground = { x, y, ...this.measure(text) };
    for (const square of squaresOf(ground)) this.#labels.set(square, [...(this.#labels.get(square) ?? []), ground]);
    this.fill(ground, DARK, groundAlpha);
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      const cell = { x: x + 2 * this.unit + index * width, y, width, height };
      this.fill(cell, color, 1, code >= 0x20 && code < 0x7f ? code : 0x3f);
    }
  }

  #border({ x, y, width, height }: Rect, wanted: number, color: string, alpha: number): void {
    const side = Math.min(wanted, Math.ceil(Math.min(width, height) / 2));
    const between = Math.max(0, height - 2 * side);
    for (const top of [y, y + height - side]) this.fill({ x, y: top, width, height: side }, color, alpha);
    for (const left of [x, x + width - side])
      this.fill({ x: left, y: y + side, width: side, height: between }, color, alpha);
  }
}

function squaresOf({ x, y, width, height }: Rect): number[] {
  const squares: number[] = [];
  for (let row = y >> SQUARE_SHIFT; row <= (y + height) >> SQUARE_SHIFT; row++) {
    for (let column = x >> SQUARE_SHIFT; column <= (x + width) >> SQUARE_SHIFT; column++)
      squares.push(1024 * row + column);
  }
  return squares;
}

export function grown({ x, y, width, height }: Rect, by: number): Rect {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}
