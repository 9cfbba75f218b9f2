// The ISO BMFF Byte Stream Format (W3C): fragmented MP4.

import { asciiAt } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import { findBox, findBoxes, optional, parseHeader } from '../mp4/boxes.js';
import type { BoxHeader } from '../mp4/boxes.js';
import { listFragment } from '../mp4/fragment.js';
import { parseMovie } from '../mp4/movie.js';
import type { Movie } from '../mp4/movie.js';
import { entryOf } from '../mp4/samples.js';
import type { ListedSample } from '../mp4/samples.js';
import { readEditList } from '../mp4/track.js';
import type { Track } from '../mp4/track.js';
import { microseconds } from '../streams.js';
import { interleaved, malformed, PendingBytes } from './segments.js';
import type { CodedFrame, Initialization, Parsed, SegmentParser, TrackKind } from './segments.js';

const TOP_LEVEL_BOXES = /^(ftyp|styp|moov|moof|mdat|sidx|ssix|prft|emsg|free|skip|pdin|bloc|mfra|meta|meco|uuid)$/;

interface PlayedTrack {
  track: Track;
  entries: CodedFrame['coding'][];
  /** What takes back an empty edit, which browsers ignore here. */
  shift: number;
}

type AwaitedFrame = Omit<CodedFrame, 'data'> & Pick<ListedSample, 'position' | 'size'>;

export class Mp4Parser implements SegmentParser {
  #pending = new PendingBytes();
  #movie: Movie | undefined;
  #tracks: Partial<Record<TrackKind, PlayedTrack>> = {};
  /** The frames of the latest `moof` box whose data has not come, the last first. */
  #awaited: AwaitedFrame[] = [];
  /** Where the `mdat` box ends that is being read. */
  #dataEnd: number | undefined;

  get isInMediaSegment(): boolean {
    return this.#awaited.length > 0 || asciiAt(this.#pending.bytes, 4, 4) === 'moof';
  }

  *push(bytes: Uint8Array): Generator<Parsed> {
    const pending = this.#pending;
    pending.add(bytes);
    for (;;) {
      if (this.#dataEnd !== undefined) yield* interleaved(this.#readData(this.#dataEnd));
      const box = this.#dataEnd === undefined ? this.#nextBox() : undefined;
      if (!box) return;
      if (box.type === 'mdat') {
        this.#dataEnd = box.end;
        pending.skipTo(box.bodyStart);
        continue;
      }
      if (box.type === 'moov' || box.type === 'moof') {
        if (this.#awaited.length > 0) throw malformed('a moof box lists samples that no mdat box holds');
        if (box.end > pending.end) return;
        const body = pending.between(box.bodyStart, box.end);
        if (box.type === 'moov') yield this.#readMovie(body.slice());
        else this.#readFragment(body, box.start);
      }
      pending.skipTo(box.end);
    }
  }

  reset(): Parsed[] {
    this.#pending = new PendingBytes();
    this.#awaited = [];
    this.#dataEnd = undefined;
    return [];
  }

  #nextBox(): BoxHeader | undefined {
    const { bytes, start } = this.#pending;
    if (bytes.length < 8) return undefined;
    const type = asciiAt(bytes, 4, 4);
    const box = parseHeader(bytes, start);
    if (!TOP_LEVEL_BOXES.test(type)) throw malformed('it is not fragmented MP4, or does not start with a box');
    const awaitsLongSize = bytes.length < 16 && asciiAt(bytes, 0, 4) === '\0\0\0\x01';
    if (box ? box.end === Infinity : !awaitsLongSize) throw malformed(`its ${type} box has no valid size`);
    return box;
  }

  #readMovie(moov: Uint8Array): Initialization {
    const movie = parseMovie(moov, {
      isForPlayback: true,
      warn(warning) {
        throw warning;
      },
    });
    if (!movie.isFragmented) throw malformed('its moov box has no mvex box, so the file is not fragmented');
    if (movie.listsSamples) throw malformed('its moov box lists samples, which only fragments may');
    const { video, sound } = movie;
    const pictures = (video?.entries ?? []).map((entry) => {
      if (entry instanceof MvVideoError) throw entry;
      return { ...entry, rotation: video?.rotation, flip: video?.flip };
    });
    const sounds = (sound?.entries ?? []).map(({ coding }) => coding);
    this.#movie = movie;
    this.#tracks = {
      video: video && { track: video, entries: pictures, shift: emptyEditShift(moov, video) },
      audio: sound && { track: sound, entries: sounds, shift: emptyEditShift(moov, sound) },
    };
    const duration = movie.statedDuration ?? headerDuration(moov);
    return { kind: 'initialization', video: pictures[0], audio: sounds[0], duration };
  }

  #readFragment(moof: Uint8Array, position: number): void {
    if (!this.#movie) throw malformed('a media segment came before any initialization segment');
    const table = listFragment(moof, position, this.#movie, { video: 0, sound: 0 });
    if (!table || !findBox(moof, 'mfhd')) throw malformed('a moof box cannot be read');
    if (!findBox(moof, 'traf')) throw malformed('a moof box has no traf box');
    if (table.hasUnknownTrack) throw malformed('a moof box names a track that the initialization segment lacks');
    if (table.hasFilePositions) throw malformed('a tfhd box has a base data offset, in place of default-base-is-moof');
    if (!table.statesTimes) throw malformed('a traf box has no tfdt box');
    const frames = [...this.#framesOf('video', table.video.samples), ...this.#framesOf('audio', table.sound.samples)];
    this.#awaited = frames.toSorted((a, b) => b.position - a.position);
  }

  #framesOf(kind: TrackKind, samples: ListedSample[]): AwaitedFrame[] {
    const played = this.#tracks[kind];
    if (!played) return [];
    const { track, shift } = played;
    return samples.map(({ position, size, timestamp, duration, decodeTicks = 0, isKey, entry }) => ({
      kind,
      position,
      size,
      timestamp: timestamp + shift,
      decodeTime: track.timeOf(decodeTicks) - track.timeOf(0),
      duration,
      isKey: isKey || kind === 'audio',
      coding: entryOf(played, entry),
    }));
  }

  /** The frames that have come whole, of the `mdat` box that ends at `end`. */
  #readData(end: number): CodedFrame[] {
    const pending = this.#pending;
    const frames: CodedFrame[] = [];
    let next = this.#awaited.at(-1);
    for (let from = pending.start; next && next.position < end; next = this.#awaited.at(-1)) {
      const { position, size, ...frame } = next;
      if (position < from || position + size > end) throw malformed('a sample lies outside its mdat box');
      if (position + size > pending.end) break;
      frames.push({ ...frame, data: pending.between(position, (from = position + size)).slice() });
      this.#awaited.pop();
    }
    pending.skipTo(Math.min(next?.position ?? end, end));
    if (pending.start === end) this.#dataEnd = undefined;
    return frames;
  }
}

function emptyEditShift(moov: Uint8Array, track: Track): number {
  const trak = findBoxes(moov, 'trak').find(
    (each) => optional(findBox(each, 'tkhd'), (tkhd) => tkhd.afterDates().u32()) === track.id,
  );
  const [first] = optional(findBox(trak, 'edts', 'elst'), readEditList) ?? [];
  return first && first.mediaTime < 0 ? -track.timeOf(0) : 0;
}

/** Zero and all ones both stand for an unknown duration. */
function headerDuration(moov: Uint8Array): number | undefined {
  return optional(findBox(moov, 'mvhd'), (mvhd) => {
    const [timescale, ticks] = [mvhd.afterDates().u32(), mvhd.time()];
    const isKnown = timescale > 0 && ticks > 0 && ticks !== 2 ** 32 - 1 && ticks < 2 ** 53;
    return isKnown ? microseconds(ticks / timescale) : undefined;
  });
}
