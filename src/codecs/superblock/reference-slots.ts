import type { PictureFormat } from '../../picture/picture-format.js';
import { SLOT_COUNT, slotsIn } from './coded-frame.js';
import type { CodedFrame } from './coded-frame.js';
import type { FrameBuffer } from './frame-buffer.js';
import type { CoreDriver, Reference } from './frame-codec.js';
import type { StoredFrame } from './stored-frame.js';

/** The eight frames that later ones can refer to or show. Each slot holds its frame's buffer. */
export class ReferenceSlots<Coded extends CodedFrame> {
  readonly #slots: (StoredFrame<Coded> | undefined)[] = Array.from({ length: SLOT_COUNT });
  /** The frames in the slots, the latest first. */
  #byAge: StoredFrame<Coded>[] = [];

  at(slot: number): StoredFrame<Coded> | undefined {
    return this.#slots[slot];
  }

  store(frame: StoredFrame<Coded>, slots: number): void {
    for (const slot of slotsIn(slots)) {
      frame.buffer.retain();
      this.#slots[slot]?.buffer.release();
      this.#slots[slot] = frame;
    }
    frame.replaced = this.#byAge.find((each) => !this.#slots.includes(each));
    this.#byAge = [...new Set([frame, ...this.#byAge])].filter((each) => this.#slots.includes(each));
  }

  clear(): void {
    for (const frame of this.#slots) frame?.buffer.release();
    this.#slots.fill(undefined);
    this.#byAge = [];
  }

  latestLike({ codedWidth, codedHeight, bitDepth, chromaFormat }: PictureFormat): FrameBuffer | undefined {
    return this.#byAge.find(
      ({ buffer: { format } }) =>
        format.codedWidth === codedWidth &&
        format.codedHeight === codedHeight &&
        format.bitDepth === bitDepth &&
        format.chromaFormat === chromaFormat,
    )?.buffer;
  }

  /** The latest frame that will do stands in for a missing one, or else `grey()`. */
  referencesOf(coded: Coded, driver: CoreDriver<Coded>, grey: () => FrameBuffer): Reference[] {
    const usable = this.#byAge.filter(({ buffer }) => driver.accepts(coded, buffer));
    const named = coded.referenceSlots.map((slot) => usable.find((frame) => frame === this.#slots[slot]));
    const taken = new Set(named.map((frame) => frame?.poc));
    const freeFrom = (poc: number, step: number): number => {
      while (taken.has(poc)) poc += step;
      taken.add(poc);
      return poc;
    };
    const references = new Map<StoredFrame<Coded> | undefined, Reference>();
    const kept = new Set<number>();
    for (const frame of usable.filter((each) => named.includes(each))) {
      let { poc } = frame;
      // Only its direction is known, so it counts as the nearest frame there.
      if (!frame.coded.isShown && coded.signBiases?.[named.lastIndexOf(frame)]) poc = freeFrom(coded.poc + 1, 1);
      // Frames may share an order hint, as a hidden one does with the overlay that is shown for it. The latest keeps it.
      else if (kept.has(poc)) poc = freeFrom(poc, -1);
      kept.add(poc);
      references.set(frame, { frame: frame.buffer, poc, isStandIn: false });
    }
    return named.map((frame) => {
      const reference = references.get(frame) ?? {
        frame: usable.at(0)?.buffer ?? grey(),
        poc: freeFrom(coded.poc - 1, -1),
        isStandIn: true,
      };
      references.set(frame, reference);
      return reference;
    });
  }
}
