// Cuts the data of an audio stream into frames, and puts them on the video's timeline.

import { joinBytes } from '../../base/bytes.js';
import type { AudioCoding, AudioSample } from '../container.js';
import { microsecondsOf, TICKS_PER_SECOND } from './packets.js';
import type { Epoch } from './picture-times.js';
import { SOUND_HEADER_BYTES } from './sound-formats.js';
import type { SoundFormat } from './sound-formats.js';

/** How much sound waits for the pictures around it. */
const MAX_WAITING = 4096;
const MAX_EPOCHS = 8;

interface Frame {
  data: Uint8Array;
  duration: number;
  coding: AudioCoding;
  stamp: number | undefined;
  position: number;
}

export class SoundCutter {
  #rest: Uint8Array = new Uint8Array(0);
  /** The stamps that no frame has taken, with where in `#rest` their packets start. */
  #stamps: { at: number; stamp: number }[] = [];
  #position = 0;
  #format: SoundFormat | undefined;
  #isInStep = true;
  #coding: AudioCoding | undefined;
  #waiting: Frame[] = [];
  /** The epoch of the latest frame, and those of the video since. */
  #epochs: Epoch[] = [];
  #videoTime: number | undefined;
  /** Where the latest frame ends. */
  #end: number | undefined;

  /** `start` is given with the first data of a packet. */
  push(format: SoundFormat, data: Uint8Array, start?: { position: number; stamp?: number }): void {
    // A frame that was cut short must not swallow the start of the next.
    const isFresh =
      start?.stamp !== undefined && this.#startsFrames(format, data) && !this.#isRestOfFrame(format, data);
    if (format !== this.#format || isFresh) [this.#rest, this.#stamps] = [new Uint8Array(0), []];
    this.#format = format;
    this.#position = start?.position ?? this.#position;
    if (start?.stamp !== undefined) this.#stamps.push({ at: this.#rest.length, stamp: start.stamp });
    const bytes = this.#rest.length > 0 ? joinBytes([this.#rest, data]) : data;
    const used = this.#cut(format, bytes);
    this.#rest = bytes.subarray(used);
    this.#stamps = this.#stamps.slice(-MAX_EPOCHS).map(({ at, stamp }) => ({ at: at - used, stamp }));
  }

  /** Tells of a picture, after which the sound that lay before it in the file can be taken. */
  follow(epoch: Epoch, time: number): void {
    if (epoch !== this.#epochs.at(-1)) this.#epochs = [...this.#epochs.slice(-MAX_EPOCHS), epoch];
    this.#videoTime = time;
  }

  *take(before: number): Generator<AudioSample> {
    const later = this.#waiting.findIndex(({ position }) => position >= before);
    const count = later < 0 ? this.#waiting.length : Math.max(later, this.#waiting.length - MAX_WAITING);
    if (count === 0) return;
    const hasStamp = this.#end === undefined && this.#waiting.some(({ stamp }) => stamp !== undefined);
    for (const { data, duration, coding, stamp } of this.#waiting.splice(0, count)) {
      const time =
        stamp === undefined ? (this.#end ?? (hasStamp ? undefined : (this.#videoTime ?? 0))) : this.#timeOf(stamp);
      if (time === undefined) continue;
      this.#end = time + duration;
      const timestamp = microsecondsOf(time);
      yield { kind: 'audio', type: 'key', timestamp, duration: microsecondsOf(this.#end) - timestamp, data, coding };
    }
  }

  /** Sound crosses a jump of the clock a little before or after the video, so it takes the epoch that fits best. */
  #timeOf(stamp: number): number {
    const expected = this.#end ?? this.#videoTime ?? stamp;
    const misses = this.#epochs.map(({ offset = Infinity }) => Math.abs(stamp + offset - expected));
    this.#epochs.splice(0, misses.lastIndexOf(Math.min(...misses)));
    return stamp + (this.#epochs[0]?.offset ?? 0);
  }

  #startsFrames(format: SoundFormat, data: Uint8Array): boolean {
    return this.#rest.length > 0 && format(data, 0) !== undefined;
  }

  #isRestOfFrame(format: SoundFormat, data: Uint8Array): boolean {
    const missing = (format(joinBytes([this.#rest, data]), 0)?.length ?? 0) - this.#rest.length;
    return missing > 0 && missing < data.length && format(data, missing) !== undefined;
  }

  /** Returns how many bytes it has used. */
  #cut(format: SoundFormat, bytes: Uint8Array): number {
    let at = 0;
    while (at < bytes.length) {
      const frame = format(bytes, at);
      const end = at + (frame?.length ?? SOUND_HEADER_BYTES);
      if (end > bytes.length) break;
      // Among other data, a header counts only if another follows.
      const isConfirmed = this.#isInStep || end + SOUND_HEADER_BYTES > bytes.length || format(bytes, end);
      this.#isInStep = Boolean(frame && isConfirmed);
      if (!frame || !isConfirmed) {
        at++;
        continue;
      }
      const stamp = this.#stamps.splice(0, this.#stamps.findLastIndex((mark) => mark.at <= at) + 1).at(-1)?.stamp;
      this.#add(bytes.slice(at + (frame.headerLength ?? 0), end), frame.seconds, frame.coding, stamp);
      at = end;
    }
    return at;
  }

  #add(data: Uint8Array, seconds: number, coding: AudioCoding, stamp: number | undefined): void {
    const last = this.#waiting.at(-1);
    // The further substreams of E-AC-3 take no time of their own.
    if (seconds === 0 && coding.config) {
      if (last && last.data.length < 0xffff) last.data = joinBytes([last.data, data]);
      return;
    }
    if (!this.#coding || !isSameCoding(this.#coding, coding)) this.#coding = coding;
    this.#waiting.push({
      data,
      duration: seconds * TICKS_PER_SECOND,
      coding: this.#coding,
      stamp,
      position: this.#position,
    });
  }
}

function isSameCoding({ codec, config }: AudioCoding, other: AudioCoding): boolean {
  return (
    codec === other.codec &&
    config?.sampleRate === other.config?.sampleRate &&
    config?.numberOfChannels === other.config?.numberOfChannels
  );
}
