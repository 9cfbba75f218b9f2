import { joinBytes } from '../../base/bytes.js';
import type { AudioSample } from '../container.js';
import { SOUND_HEADER_BYTES } from '../mpeg/sound-formats.js';
import type { SoundFormat } from '../mpeg/sound-formats.js';

/** Finds the frames of sound in packets that may be cut anywhere, and have the time of their first byte. */
export class FrameSplitter {
  #rest: Uint8Array = new Uint8Array(0);
  /** When the rest starts to play. */
  #time = 0;
  #isInStep = false;

  /** `duration` is that of the packet's bytes, if known. */
  *push(format: SoundFormat, data: Uint8Array, timestamp: number, duration = 0): Generator<AudioSample> {
    const carried = this.#rest.length;
    const bytes = carried > 0 ? joinBytes([this.#rest, data]) : data;
    if (carried === 0) this.#time = timestamp;
    let at = 0;
    while (at + SOUND_HEADER_BYTES <= bytes.length) {
      const frame = format(bytes, at);
      const end = at + (frame?.length ?? 0);
      // Bytes within a frame often look like a header, but seldom like two in step.
      const isVouched = this.#isInStep || end === bytes.length;
      if (frame && end + (isVouched ? 0 : SOUND_HEADER_BYTES) > bytes.length) break;
      this.#isInStep = frame !== undefined && (isVouched || format(bytes, end)?.seconds === frame.seconds);
      if (!frame || !this.#isInStep) {
        this.#time = timestamp + (duration * (++at - carried)) / Math.max(1, data.length);
        continue;
      }
      const start = Math.round(this.#time);
      this.#time += 1e6 * frame.seconds;
      const timing = { timestamp: start, duration: Math.round(this.#time) - start };
      yield { kind: 'audio', type: 'key', ...timing, data: bytes.subarray(at, end), coding: frame.coding };
      at = end;
    }
    this.#rest = bytes.subarray(at);
  }
}
