// Goes through the clusters of a file or a stream block by block, and on past damage.

import { MIB } from '../../base/bytes.js';
import { picturesLost, unreadableTrailer } from '../errors.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import type { ByteWindow } from '../sources/byte-window.js';
import { DEFAULT_FRAME_RATE, microseconds } from '../streams.js';
import type { ReaderContext } from '../streams.js';
import { mayBeForeign, whatTrails } from '../trailer.js';
import { readBlock } from './block.js';
import { CLUSTER_IDS, elementAt, GLOBAL_IDS, ID, MAX_HEADER_BYTES, parseElement, TOP_IDS, unsignedOf } from './ebml.js';
import type { ElementHeader } from './ebml.js';
import { readSegment } from './segment.js';
import type { Segment } from './segment.js';

/** All that it takes to start reading outside a cluster. */
export interface Place {
  position: number;
  segment: Segment;
  /** What is added to the segment's times. In a file that was joined to another, unknown until its first picture. */
  offset: number | undefined;
  /** When the first picture is shown. Messages count from there. */
  origin?: number;
  /** Of the pictures before it: when the last is shown, and for how long each. */
  shown?: { last: number; step: number };
}

export interface Block {
  kind: 'video' | 'sound';
  /** Of its cluster. */
  place: Place;
  position: number;
  timestamp: number;
  /** Of each frame; 0 if not stated. */
  duration: number;
  isKey: boolean;
  /** As they are stored, which may be compressed. */
  frames: Uint8Array[];
}

const MAX_BLOCK_BYTES = 256 * MIB;
/** Bytes may be missing before the damage shows, so the search for the next cluster starts this far back. */
const LOOK_BACK = MIB;
/** Bounds the time that going back can take. */
const MAX_WASTED_BYTES = 1024 * MIB;
/** A header, and the ID after it. */
const MARK_BYTES = MAX_HEADER_BYTES + 2;

export function startOf(segment: Segment): Place {
  return { position: segment.contentStart, segment, offset: 0 };
}

/** Gives the blocks of the tracks that are played. A file that ends early throws after its last block. */
export class ClusterWalk {
  readonly #bytes: ByteWindow;
  readonly #context: ReaderContext;
  readonly #place: Place;
  #cluster: { place: Place; end: number; ticks?: number } | undefined;
  /** The latest element outside clusters, or the latest cluster. */
  #latestId = ID.cluster;
  #searchStart: number;
  #isDamaged = false;
  #wastedBytes = 0;

  constructor(bytes: ByteWindow, start: Place, context: ReaderContext) {
    this.#bytes = bytes;
    this.#place = { ...start };
    this.#context = context;
    this.#searchStart = start.position + 1;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Block, void> {
    const place = this.#place;
    for (;;) {
      if (place.position === this.#cluster?.end) this.#cluster = undefined;
      const element = await elementAt(this.#bytes, place.position);
      const block = element && (await this.#fits(element)) ? await this.#read(element) : null;
      if (block) yield block;
      if (block === null && !(await this.#recover())) break;
    }
    if (this.#isDamaged) this.#context.warn(picturesLost(this.timeSoFar(), 'all'));
    const { end } = place.segment.header;
    const size = this.#bytes.size ?? Infinity;
    if (end > size && end < Infinity) throw truncatedFile(`it has ${size} of its ${end} bytes`);
  }

  timeSoFar(): number {
    const { shown, origin = 0 } = this.#place;
    return shown ? shown.last + shown.step - origin : 0;
  }

  /** Whether the element can stand here. One that we do not know must be followed by one that we do. */
  async #fits({ id, end }: ElementHeader): Promise<boolean> {
    const cluster = this.#cluster;
    if (TOP_IDS.includes(id)) return end < Infinity || id === ID.cluster || id === ID.segment;
    if (end === Infinity || end > (cluster?.end ?? Infinity)) return false;
    if (CLUSTER_IDS.includes(id)) return cluster !== undefined;
    if (GLOBAL_IDS.includes(id) || end === cluster?.end) return true;
    const next = end - this.#place.position < LOOK_BACK ? await elementAt(this.#bytes, end) : undefined;
    return (
      next !== undefined && (TOP_IDS.includes(next.id) || (cluster !== undefined && CLUSTER_IDS.includes(next.id)))
    );
  }

  /** Moves past the element, or into it. Gives `null` if it is damaged or cut short. */
  async #read(element: ElementHeader): Promise<Block | null | undefined> {
    const { id, start, bodyStart, end } = element;
    const [place, cluster] = [this.#place, this.#cluster];
    this.#searchStart = TOP_IDS.includes(id) ? start + 1 : Math.max(this.#searchStart, start - LOOK_BACK);
    this.#bytes.release(Math.min(start, this.#searchStart));
    if (TOP_IDS.includes(id)) {
      await this.#enter(element);
      return undefined;
    }
    const isBlock = id === ID.simpleBlock || id === ID.blockGroup;
    if (!cluster || !(isBlock || id === ID.timestamp)) return void (place.position = end);
    if (end - bodyStart > (isBlock ? MAX_BLOCK_BYTES : 8)) return null;
    place.position = end;
    const body = end > (this.#bytes.size ?? end) ? undefined : await this.#bytes.read(bodyStart, end);
    if (body?.length !== end - bodyStart) return null;
    if (!isBlock) return void (cluster.ticks = unsignedOf(body));
    const content = readBlock(id, body);
    if (!content || cluster.ticks === undefined) {
      this.#isDamaged = true;
      return content && null;
    }
    const { video, sound, numbers, tick } = place.segment;
    const { trackNumber, ticks, durationTicks, isKey, frames } = content;
    if (!numbers.has(trackNumber))
      this.#context.warn(lostToDamage('it has blocks of no known track, which are left out'));
    const track = trackNumber === video.number ? video : trackNumber === sound?.number ? sound : undefined;
    if (!track) return undefined;
    const time = Math.round((cluster.ticks + ticks) * tick - track.delay);
    const blockTicks = durationTicks || Math.round((track.duration * frames.length) / tick);
    const duration = Math.round((blockTicks * tick) / frames.length);
    const offset = place.offset ?? this.timeSoFar() + (place.origin ?? 0) - time;
    const kind = track === video ? 'video' : 'sound';
    const block: Block = {
      kind,
      place: cluster.place,
      position: start,
      timestamp: time + offset,
      duration,
      isKey,
      frames,
    };
    if (track === video) this.#notePictures(block, offset);
    return block;
  }

  async #enter({ id, start, bodyStart, end }: ElementHeader): Promise<void> {
    const place = this.#place;
    this.#latestId = id;
    // A cluster that is shorter than it says has lost something.
    if (this.#cluster && this.#cluster.end < Infinity) this.#isDamaged = true;
    this.#cluster = id === ID.cluster ? { place: { ...place }, end } : undefined;
    place.position = id === ID.cluster || id === ID.segment ? bodyStart : end;
    if (id !== ID.ebml) return;
    place.segment = await readSegment(this.#bytes, start, this.#context);
    place.position = Math.max(end, place.segment.contentStart);
    place.offset = place.shown ? undefined : 0;
  }

  #notePictures({ timestamp, duration, frames }: Block, offset: number): void {
    const place = this.#place;
    const { shown } = place;
    if (this.#isDamaged) {
      const count = shown ? Math.round((timestamp - shown.last) / shown.step) - 1 : 0;
      this.#context.warn(picturesLost(this.timeSoFar(), count));
    }
    const distance = shown && !this.#isDamaged ? Math.abs(timestamp - shown.last) : 0;
    const step = duration || distance || shown?.step || microseconds(1 / DEFAULT_FRAME_RATE);
    place.shown = { last: Math.max(shown?.last ?? -Infinity, timestamp + (frames.length - 1) * step), step };
    place.origin ??= timestamp;
    place.offset = offset;
    this.#isDamaged = false;
  }

  /** Moves on to the next cluster; false if there is none. */
  async #recover(): Promise<boolean> {
    const place = this.#place;
    const { position } = place;
    const isInCluster = this.#cluster !== undefined && this.#cluster.end < Infinity;
    const isInSegment = isInCluster || (position < place.segment.header.end && place.segment.header.end < Infinity);
    const rest = await whatTrails(this.#bytes, position);
    const isTrailer =
      !isInSegment && (rest === 'text' || (rest === 'zeros' && !this.#cluster) || this.#latestId !== ID.cluster);
    const isForeign = !isInSegment && rest === 'data' && (await mayBeForeign(this.#bytes, position, []));
    const isEnd = position === this.#bytes.size && !isInCluster;
    const found = isEnd ? undefined : await this.#bytes.find(this.#searchStart, MARK_BYTES, isMark);
    this.#cluster = undefined;
    if (found === undefined) {
      const isCut = !isEnd && (rest === 'nothing' || (rest === 'scrap' && !isTrailer));
      const isStatedShort = place.segment.header.end > (this.#bytes.size ?? 0) && place.segment.header.end < Infinity;
      if (isCut && !isStatedShort && this.#latestId === ID.cluster) throw truncatedFile('it ends inside a cluster');
      if (this.#isDamaged || isEnd || isCut || isTrailer) return false;
      if (isForeign) this.#context.warn(unreadableTrailer(this.timeSoFar()));
      else this.#isDamaged = true;
      return false;
    }
    this.#wastedBytes += Math.max(0, Math.min(position, this.#bytes.size ?? position) - found);
    if (this.#wastedBytes > MAX_WASTED_BYTES) throw lostToDamage('too many of its clusters cannot be read');
    this.#isDamaged ||= !(isTrailer && found > position && (await elementAt(this.#bytes, found))?.id === ID.ebml);
    place.position = found;
    this.#searchStart = found + 1;
    return true;
  }
}

/** Whether a cluster or a file starts at `at`. */
function isMark(bytes: Uint8Array, at: number): boolean {
  const element = bytes[at] === 0x1f || bytes[at] === 0x1a ? parseElement(bytes, at) : undefined;
  const first = element ? bytes[element.bodyStart] : 0;
  if (element?.id === ID.ebml) return first === 0x42;
  return element?.id === ID.cluster && (CLUSTER_IDS.includes(first) || GLOBAL_IDS.includes(first));
}
