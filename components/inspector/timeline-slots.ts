import { inDisplayOrder, placeOfIndex } from '../../src/analysis/timeline.js';
import type { TimelinePicture } from '../../src/analysis/timeline.js';

export type PictureOrder = 'display' | 'decode';

/** The timeline's pictures side by side in one order. Slots past the known pictures stand for those still to be read. */
export class TimelineSlots {
  readonly pictures: TimelinePicture[];
  readonly count: number;
  readonly #shown: TimelinePicture[];
  /** In display order, by `decodeIndex`; -1 for a picture that is not shown. */
  readonly #places: Int32Array;
  readonly #hiddenSlots: number;

  constructor(
    decoded: TimelinePicture[],
    readonly order: PictureOrder,
    frameCount: number,
  ) {
    this.#shown = inDisplayOrder(decoded);
    this.#places = new Int32Array(decoded.length).fill(-1);
    this.#shown.forEach(({ decodeIndex }, place) => (this.#places[decodeIndex] = place));
    this.pictures = order === 'display' ? this.#shown : decoded;
    this.#hiddenSlots = this.pictures.length - this.#shown.length;
    // Of appended media, only what is buffered has slots.
    const expected = decoded[0]?.index === undefined ? frameCount : 0;
    this.count = Math.max(expected + this.#hiddenSlots, this.pictures.length);
  }

  /** The place in display order of a decoded picture; -1 if it is not shown. */
  displayIndexOf(decodeIndex: number): number {
    const place = this.#places[decodeIndex];
    return this.#shown[place]?.index ?? place;
  }

  /** -1 if the picture has no slot in this order. */
  slotOf(decodeIndex: number): number {
    return this.order === 'display' ? this.#places[decodeIndex] : decodeIndex;
  }

  slotOfDisplayIndex(index: number): number {
    const picture = this.#shown[placeOfIndex(this.#shown, index)];
    return picture ? this.slotOf(picture.decodeIndex) : index + this.#hiddenSlots;
  }

  /** -1 if the slot's picture is not shown. */
  displayIndexIn(slot: number): number {
    const picture = this.pictures[slot];
    return picture ? this.displayIndexOf(picture.decodeIndex) : slot - this.#hiddenSlots;
  }

  clamp(slot: number): number {
    return Math.max(0, Math.min(slot, this.count - 1));
  }

  /** The nearest slot from `slot` on whose picture is shown, looking first in `direction`. */
  nearestShown(slot: number, direction: 1 | -1): number | undefined {
    const isShown = (other: number): boolean => this.displayIndexIn(other) >= 0;
    return this.#find(this.clamp(slot), direction, isShown) ?? this.#find(this.clamp(slot), -direction, isShown);
  }

  /** The next key picture's slot, or else the last slot in that direction. */
  nextKey(slot: number, direction: 1 | -1): number {
    const isKey = (other: number): boolean => this.pictures[other]?.key && this.displayIndexIn(other) >= 0;
    return this.#find(slot + direction, direction, isKey) ?? this.clamp(direction * Infinity);
  }

  #find(from: number, step: number, matches: (slot: number) => boolean): number | undefined {
    for (let slot = from; slot >= 0 && slot < this.count; slot += step) if (matches(slot)) return slot;
    return undefined;
  }
}
