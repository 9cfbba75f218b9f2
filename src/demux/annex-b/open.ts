import { KIB } from '../../base/bytes.js';
import type { Entry, NalCodec, SequenceFacts, UnitClassifier } from '../../codecs/nal/track/nal-codec.js';
import type { PieceReader } from '../sources/byte-stream.js';
import { skippedPictures, unknownFormat } from '../errors.js';
import { countUpTo } from '../frame-index.js';
import { ByteStream, piecesOf } from '../sources/byte-stream.js';
import { DEFAULT_FRAME_RATE, microseconds, UNEDITED, whereFrom } from '../streams.js';
import { NEVER_SHOWN } from '../../codecs/samples.js';
import type { Bytes, ReaderContext, Streams, VideoFacts, VideoStream } from '../streams.js';
import type { VideoPacket } from '../../codecs/samples.js';
import { AccessUnitSplitter } from '../../codecs/nal/track/access-units.js';
import type { AccessUnit } from '../../codecs/nal/track/access-units.js';
import type { Placed } from '../../codecs/nal/track/display-order.js';
import { prependNalUnits } from '../../codecs/nal/track/samples.js';
import { codecByPattern, codecByStart } from './signature.js';

const PIECE = 256 * KIB;
const MAX_RECOVERING = 16;

/** A place where reading can start. */
interface Start {
  offset: number;
  /** Those in force before the access unit. */
  parameterSets: Uint8Array[];
}

interface EntryPoint extends Start {
  /** The key picture's place in display order. */
  rank: number;
  /** From this one on, every picture comes out right. */
  recoveryRank: number;
}

interface RawPicture {
  unit: AccessUnit;
  /** Only for key pictures. */
  key?: Start & Entry;
}

type UnitSource = (start: Start) => AsyncGenerator<AccessUnit, void>;

export async function open(source: Bytes, context: ReaderContext, head: Uint8Array): Promise<Streams> {
  const codec = await (codecByStart(head) ?? codecByPattern(head))?.nal?.load();
  if (!codec) throw unknownFormat('The file is not a raw stream of a known codec');
  const isLive = source instanceof ByteStream;
  const read: UnitSource = ({ offset, parameterSets }) =>
    readAccessUnits(codec.createClassifier(parameterSets), isLive ? source : piecesOf(source, offset, PIECE), offset);
  const units = read({ offset: 0, parameterSets: [] });
  const headers = codec.createHeaderReader();
  for (let skipped = 0; ; skipped++) {
    const { value: unit } = await units.next();
    if (!unit) throw headers.failure();
    const parameterSets = headers.snapshot();
    const header = headers.read(unit.nalUnits);
    if (!header || !codec.entryOf(unit.nalUnits)) continue;

    if (headers.keyDamage) context.warn(headers.keyDamage);
    if (skipped > 0 && !isLive) context.warn(skippedPictures(skipped));
    const sequence = headers.describe(header, unit.nalUnits);
    // Streams of variable rate state the tick of their clock instead, such as 1000 or 90000.
    const frameRate = sequence.frameRates.find((rate) => rate >= 0.01 && rate < 1000) ?? context.frameRate;
    const facts = { ...factsOf(codec, sequence), isRateAssumed: frameRate === undefined };
    const unitsFrom = isLive ? () => prepend(unit, units) : read;
    const start = { offset: unit.offset, parameterSets };
    const video = new RawVideo(codec, facts, frameRate ?? DEFAULT_FRAME_RATE, start, unitsFrom, !isLive);
    return { container: 'annex-b', video, audio: null, ...whereFrom(source) };
  }
}

/** `offset` is where in the stream the pieces start. */
async function* readAccessUnits(
  classifier: UnitClassifier,
  pieces: PieceReader,
  offset: number,
): AsyncGenerator<AccessUnit, void> {
  const splitter = new AccessUnitSplitter(classifier, offset);
  for (let piece = await pieces.next(); piece; piece = await pieces.next()) yield* splitter.push(piece);
  yield* splitter.finish();
}

async function* prepend<Item>(first: Item, rest: AsyncIterable<Item>): AsyncGenerator<Item, void> {
  yield first;
  yield* rest;
}

function factsOf(codec: NalCodec, { format, codecString }: SequenceFacts): VideoFacts {
  const { visibleRect, codedWidth, codedHeight, pixelAspectRatio } = format;
  const config = { codec: codecString(true), codedWidth, codedHeight };
  const { width, height } = visibleRect;
  return { codec: codec.name, config, width, height, pixelAspectRatio, rotation: 0, flip: false };
}

/** A raw stream has no times: a picture's is its place in display order, which only reading from the start tells. */
class RawVideo implements VideoStream {
  readonly edits = UNEDITED;
  readonly firstTime = 0;
  readonly canSearch = false;
  readonly #frameRate: number;
  readonly #start: Start;
  readonly #unitsFrom: UnitSource;
  readonly #isSeekable: boolean;
  readonly #entryPoints: EntryPoint[] = [];
  /** Every key picture that is shown up to this time is among the entry points. */
  #knownUntil = 0;

  constructor(
    private readonly codec: NalCodec,
    readonly facts: VideoFacts,
    frameRate: number,
    start: Start,
    unitsFrom: UnitSource,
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
    const count = countUpTo(this.#entryPoints, from, ({ recoveryRank }) => this.#timeOf(recoveryRank));
    yield* this.#read(this.#entryPoints[count - 1]);
  }

  #timeOf(rank: number): number {
    return microseconds(rank / this.#frameRate);
  }

  async *#read(entry: EntryPoint | undefined): AsyncGenerator<VideoPacket, void> {
    const start = entry ?? this.#start;
    let firstRank: number | undefined;
    /** The key pictures whose recovery is under way. */
    let recovering: (EntryPoint & Entry)[] = [];
    for await (const { item, rank: relativeRank } of place(this.codec, this.#unitsFrom(start), start, Boolean(entry))) {
      const isFirst = firstRank === undefined;
      const data = isFirst ? prependNalUnits(start.parameterSets, item.unit.data, 0) : item.unit.data;
      firstRank ??= entry ? entry.rank - (relativeRank ?? 0) : 0;
      const rank = relativeRank === undefined ? undefined : firstRank + relativeRank;
      const timestamp = rank === undefined ? NEVER_SHOWN : this.#timeOf(rank);
      if (recovering.length > 0 && this.codec.isReference(item.unit.nalUnits)) {
        for (const key of recovering) key.recoveryFrames--;
      }
      if (rank !== undefined) {
        if (item.key) recovering = [...recovering.slice(-MAX_RECOVERING), { ...item.key, rank, recoveryRank: rank }];
        for (const key of recovering) {
          if (key.recoveryFrames <= 0) this.#remember({ ...key, recoveryRank: Math.max(key.rank, rank) });
        }
        recovering = recovering.filter((key) => key.recoveryFrames > 0);
      }
      this.#knownUntil = Math.max(this.#knownUntil, timestamp);
      yield {
        type: isFirst || item.key ? 'key' : 'delta',
        timestamp,
        duration: this.#timeOf((rank ?? 0) + 1) - this.#timeOf(rank ?? 0),
        data,
        byteLength: data.length,
        config: this.facts.config,
      };
    }
    this.#knownUntil = Infinity;
  }

  #remember(entry: EntryPoint): void {
    const last = this.#entryPoints.at(-1);
    const isNew = !last || (entry.offset > last.offset && entry.recoveryRank >= last.recoveryRank);
    if (isNew && this.#isSeekable) this.#entryPoints.push(entry);
  }
}

async function* place(
  codec: NalCodec,
  units: AsyncIterable<AccessUnit>,
  start: Start,
  isResumed: boolean,
): AsyncGenerator<Placed<RawPicture>, void> {
  const headers = codec.createHeaderReader().startWith(start.parameterSets);
  const order = codec.createDisplayOrder<RawPicture>(isResumed);
  try {
    for await (const unit of units) {
      const entry = codec.entryOf(unit.nalUnits);
      const key = entry?.isMarked ? { ...entry, offset: unit.offset, parameterSets: headers.forRestart() } : undefined;
      const header = headers.read(unit.nalUnits);
      order.add({ unit, key: header ? key : undefined }, unit.nalUnits, header);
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
