import { OutputOrder } from '../decoding/output-order.js';
import { PictureSequence } from '../decoding/picture-sequence.js';
import { endsSequence } from '../syntax/nal-unit.js';
import type { SliceHeader } from '../syntax/slice-header.js';
import { DisplayOrder } from '../../nal/track/display-order.js';
import type { Placed } from '../../nal/track/display-order.js';
import { asDamage } from '../../nal/track/header-reader.js';
import { leadingSeiOf, nalUnitsOf } from './headers.js';

/** The order in which the decoder outputs frames. */
export class AvcDisplayOrder<Item> extends DisplayOrder<Item, SliceHeader[]> {
  readonly #sequence = new PictureSequence();
  readonly #order = new OutputOrder<Placed<Item>>({
    emit: (placed) => this.show(placed),
    discard: (placed) => this.hide(placed),
  });
  #isResuming: boolean;

  constructor(isResumed: boolean) {
    super();
    this.#isResuming = isResumed;
  }

  finish(): void {
    this.#order.outputAll();
  }

  protected follow(
    placed: Placed<Item>,
    units: Uint8Array[],
    firstSlices: SliceHeader[] | undefined,
    isCutOut: boolean,
  ): void {
    const nalUnits = nalUnitsOf(units);
    const sei = this.#sequence.hasStarted ? {} : this.#isResuming ? { recovery_frame_cnt: 0 } : leadingSeiOf(nalUnits);
    this.#isResuming = false;
    let isWaiting = false;
    try {
      for (const slice of firstSlices ?? []) {
        const position = this.#sequence.next(slice, sei);
        if (!position) continue;
        const isShown: boolean = position.isShown && !position.isSecondField && !isCutOut && !isWaiting;
        this.#order.add(position, isShown ? placed : undefined);
        isWaiting ||= isShown;
      }
    } catch (error) {
      asDamage(error);
    }
    if (!isWaiting) this.hide(placed);
    if (nalUnits.some((nal) => endsSequence(nal.nal_unit_type))) this.#sequence.endSequence();
  }

  protected bump(): void {
    this.#order.outputNext();
  }
}
