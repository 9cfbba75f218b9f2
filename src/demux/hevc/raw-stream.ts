import { codecString } from '../../codec/hevc/syntax/profile.js';
import { pictureFormatOf } from '../../codec/hevc/syntax/sps-format.js';
import type { Sps } from '../../codec/hevc/syntax/sps.js';
import { countUpTo } from '../frame-index.js';
import { KIB } from '../sources/byte-source.js';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream, piecesOf } from '../sources/byte-stream.js';
import { DEFAULT_FRAME_RATE, microseconds, NEVER_SHOWN, UNEDITED } from '../streams.js';
import type { ReaderContext, Streams, VideoFacts, VideoPacket, VideoStream } from '../streams.js';
import { readAccessUnits } from './access-units.js';
import type { AccessUnit } from './access-units.js';
import { DisplayOrder } from './display-order.js';
import type { Placed } from './display-order.js';
import { HeaderReader, isRandomAccessPoint, prependNalUnits } from './headers.js';

const PIECE = 256 * KIB;

/** A place where reading can start. */
interface EntryPoint {
  offset: number;
  /** The key picture's place in display order. */
  rank: number;
  /** Those in force before the access unit. */
  parameterSets: Uint8Array[];
}

interface RawPicture {
  unit: AccessUnit;
  /** Only for key pictures. */
  parameterSets?: Uint8Array[];
}

export async function openRawHevc(source: ByteSource | ByteStream, context: ReaderContext): Promise<Streams> {
  const isLive = source instanceof ByteStream;
  const units = readAccessUnits(isLive ? source : piecesOf(source, 0, PIECE), 0);
  const headers = new HeaderReader();
  for (;;) {
    const { value: unit } = await units.next();
    if (!unit) throw headers.failure();
    const parameterSets = headers.snapshot();
    const sps = headers.read(unit.nalUnits)?.pps.sps;
    if (!sps || !isRandomAccessPoint(unit.nalUnits)) continue;

    if (headers.keyDamage) context.warn(headers.keyDamage);
    const frameRate = headers.frameRate(sps) ?? context.frameRate ?? DEFAULT_FRAME_RATE;
    const unitsFrom = (offset: number): AsyncGenerator<AccessUnit, void> =>
      isLive ? prepend(unit, units) : readAccessUnits(piecesOf(source, offset, PIECE), offset);
    const video = new RawVideo(factsOf(sps), frameRate, { offset: unit.offset, parameterSets }, unitsFrom, !isLive);
    return { container: 'annex-b', video, audio: null, liveDelay: isLive ? 0 : undefined };
  }
}

async function* prepend<Item>(first: Item, rest: AsyncIterable<Item>): AsyncGenerator<Item, void> {
  yield first;
  yield* rest;
}

function factsOf(sps: Sps): VideoFacts {
  const { visibleRect, codedWidth, codedHeight, pixelAspectRatio } = pictureFormatOf(sps);
  const config = { codec: codecString(sps.profile_tier_level, 'hev1'), codedWidth, codedHeight };
  const { width, height } = visibleRect;
  return { codec: 'hevc', config, width, height, pixelAspectRatio, rotation: 0, flip: false };
}

/** A raw stream has no times: a picture's is its place in display order, which only reading from the start tells. */
class RawVideo implements VideoStream {
  readonly edits = UNEDITED;
  readonly firstTime = 0;
  readonly canSearch = false;
  readonly #frameRate: number;
  readonly #start: Omit<EntryPoint, 'rank'>;
  readonly #unitsFrom: (offset: number) => AsyncGenerator<AccessUnit, void>;
  readonly #isSeekable: boolean;
  readonly #entryPoints: EntryPoint[] = [];
  /** Every key picture that is shown up to this time is among the entry points. */
  #knownUntil = 0;

  constructor(
    readonly facts: VideoFacts,
    frameRate: number,
    start: Omit<EntryPoint, 'rank'>,
    unitsFrom: (offset: number) => AsyncGenerator<AccessUnit, void>,
    isSeekable: boolean,
  ) {
    this.#frameRate = frameRate;
    this.#start = start;
    this.#unitsFrom = unitsFrom;
    this.#isSeekable = isSeekable;
  }

  async findEnd(): Promise<undefined> {}

  async *packets(from: number): AsyncGenerator<VideoPacket, void> {
    if (from > this.#knownUntil) {
      for await (const { timestamp } of this.#read(this.#entryPoints.at(-1))) if (timestamp >= from) break;
    }
    const count = countUpTo(this.#entryPoints, from, ({ rank }) => this.#timeOf(rank));
    yield* this.#read(this.#entryPoints[count - 1]);
  }

  #timeOf(rank: number): number {
    return microseconds(rank / this.#frameRate);
  }

  async *#read(entry: EntryPoint | undefined): AsyncGenerator<VideoPacket, void> {
    const { offset, parameterSets } = entry ?? this.#start;
    let firstRank: number | undefined;
    for await (const { item, rank: relativeRank } of place(this.#unitsFrom(offset), parameterSets)) {
      const data = firstRank === undefined ? prependNalUnits(parameterSets, item.unit.data, 0) : item.unit.data;
      firstRank ??= entry ? entry.rank - (relativeRank ?? 0) : 0;
      const rank = relativeRank === undefined ? undefined : firstRank + relativeRank;
      const timestamp = rank === undefined ? NEVER_SHOWN : this.#timeOf(rank);
      if (rank !== undefined && item.parameterSets) this.#remember(item.unit.offset, rank, item.parameterSets);
      this.#knownUntil = Math.max(this.#knownUntil, timestamp);
      yield {
        type: item.parameterSets ? 'key' : 'delta',
        timestamp,
        duration: this.#timeOf((rank ?? 0) + 1) - this.#timeOf(rank ?? 0),
        data,
        byteLength: data.length,
        config: this.facts.config,
      };
    }
    this.#knownUntil = Infinity;
  }

  #remember(offset: number, rank: number, parameterSets: Uint8Array[]): void {
    const isNew = offset > (this.#entryPoints.at(-1)?.offset ?? -1);
    if (isNew && this.#isSeekable) this.#entryPoints.push({ offset, rank, parameterSets });
  }
}

async function* place(
  units: AsyncIterable<AccessUnit>,
  initialSets: Uint8Array[],
): AsyncGenerator<Placed<RawPicture>, void> {
  const headers = new HeaderReader(initialSets);
  const order = new DisplayOrder<RawPicture>();
  try {
    for await (const unit of units) {
      const parameterSets = isRandomAccessPoint(unit.nalUnits) ? headers.snapshot() : undefined;
      const start = headers.read(unit.nalUnits);
      order.add({ unit, parameterSets: start && parameterSets }, unit.nalUnits, start);
      yield* order.take();
    }
  } catch (error) {
    order.finish();
    yield* order.take();
    throw error;
  }
  order.finish();
  yield* order.take();
}
