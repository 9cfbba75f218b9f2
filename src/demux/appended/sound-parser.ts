// The MPEG Audio Byte Stream Format (W3C): bare frames of ADTS or MP3, with ID3 tags between them.

import { asciiAt } from '../../base/bytes.js';
import type { AudioCoding } from '../container.js';
import { ID3_HEADER_BYTES, id3Length } from '../mpeg-ts/segments.js';
import type { SoundFormat } from '../mpeg/sound-formats.js';
import { malformed, PendingBytes } from './segments.js';
import type { Parsed, SegmentParser } from './segments.js';

const ID3_VERSION_1_BYTES = 128;
/** Padding and the rest of a frame are passed over, but no more than this in a row. */
const MAX_STRAY_BYTES = 8192;

export class SoundParser implements SegmentParser {
  readonly isInMediaSegment = false;
  readonly #format: SoundFormat;
  #pending = new PendingBytes();
  #coding: AudioCoding | undefined;
  #strayBytes = 0;
  /** Durations are rounded so that their sum stays exact. */
  #elapsed = 0;

  constructor(format: SoundFormat) {
    this.#format = format;
  }

  *push(piece: Uint8Array): Generator<Parsed> {
    const pending = this.#pending;
    pending.add(piece);
    for (let bytes; (bytes = pending.bytes).length >= ID3_HEADER_BYTES;) {
      const frame = this.#format(bytes, 0);
      if (!frame) {
        pending.skipTo(pending.start + this.#lengthOfOther(bytes));
        continue;
      }
      if (frame.length > bytes.length) return;
      if (JSON.stringify(frame.coding) !== JSON.stringify(this.#coding)) this.#coding = undefined;
      if (!this.#coding) yield { kind: 'initialization', video: undefined, audio: frame.coding, duration: undefined };
      const coding = (this.#coding ??= frame.coding);
      const before = Math.round(this.#elapsed);
      const duration = Math.round((this.#elapsed += 1e6 * frame.seconds)) - before;
      const data = bytes.slice(0, frame.length);
      this.#strayBytes = 0;
      pending.skipTo(pending.start + frame.length);
      yield { kind: 'audio', timestamp: 0, decodeTime: 0, duration, isKey: true, data, coding };
    }
  }

  reset(): Parsed[] {
    this.#pending = new PendingBytes();
    this.#strayBytes = 0;
    return [];
  }

  #lengthOfOther(bytes: Uint8Array): number {
    const name = asciiAt(bytes, 0, 3);
    if (name === 'ID3') return id3Length(bytes);
    if (name === 'TAG') return ID3_VERSION_1_BYTES;
    if (++this.#strayBytes > MAX_STRAY_BYTES) throw malformed('it holds no frames of the stated kind of sound');
    return 1;
  }
}
