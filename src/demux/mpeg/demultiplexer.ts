// Makes samples of the packets of a transport stream or a program stream.

import type { MvVideoError } from '../../base/errors.js';
import type { AudioSample } from '../container.js';
import type { VideoSample } from '../../codecs/samples.js';
import { encryptedVideo, unsupportedCodec } from '../errors.js';
import { lostToDamage } from '../../codecs/errors.js';
import { loadNalCodec } from '../../codecs/nal/track/load-codec.js';
import type { PieceReader } from '../sources/byte-stream.js';
import { DEFAULT_FRAME_RATE } from '../streams.js';
import { NEVER_SHOWN } from '../../codecs/samples.js';
import type { ReaderContext } from '../streams.js';
import { ENCRYPTED } from './contents.js';
import { microsecondsOf, TICKS_PER_SECOND, unwrapped } from './packets.js';
import type { Damage, PacketEvent, PacketReader, PesStart, Stamp } from './packets.js';
import { PictureTimes } from './picture-times.js';
import type { ClockState, Timed, TimingOptions } from './picture-times.js';
import { PictureCutter } from './pictures.js';
import type { Picture } from './pictures.js';
import { Selector } from './selector.js';
import type { Choice, Selected } from './selector.js';
import { SoundCutter } from './sound.js';

/** Fewer scrambled bytes in a row are taken for damage to a header. */
const MAX_SCRAMBLED_BYTES = 1024;

/** All that it takes to start reading in the middle of a file. */
export interface Place extends ClockState {
  position: number;
  choice: Choice;
  parameterSets: Uint8Array[];
  /** A value of the clock near there. */
  near: number;
  /** The time of the file's first picture. */
  origin: number;
  /** The picture to start with. Without it, the first that comes is taken. */
  picture?: { skip: number; stamp: Stamp };
}

export interface PlacedSample extends VideoSample {
  /** Whether its time is the file's own, and not derived. */
  isStamped: boolean;
  place: Place;
}

export interface DemultiplexerOptions extends TimingOptions {
  /** Set if times from the first picture would not tell the user where damage is. */
  isExcerpt?: boolean;
  /** Asked after each piece for as long as there was no picture. */
  hasSearchedEnough?(bytes: number): boolean;
}

export class Demultiplexer {
  readonly #packets: PacketReader;
  readonly #context: ReaderContext;
  readonly #options: DemultiplexerOptions;
  readonly #selector: Selector;
  readonly #times: PictureTimes<Picture>;
  readonly #sound = new SoundCutter();
  #cutter: PictureCutter | undefined;
  #videoId: number | undefined;
  /** Until the first packet of the video has come. */
  #from: Place | undefined;
  #near: number | undefined;
  #origin: number | undefined;
  #hasPicture = false;
  #scrambledBytes = 0;
  /** What was lost before the first picture. */
  #earlyDamage: Damage | undefined;

  constructor(packets: PacketReader, context: ReaderContext, options: DemultiplexerOptions, from?: Place) {
    this.#packets = packets;
    this.#context = context;
    this.#options = options;
    this.#selector = new Selector(context.isForPlayback, from?.choice);
    this.#times = new PictureTimes(options, context.frameRate ?? DEFAULT_FRAME_RATE, from);
    this.#from = from;
    this.#near = from?.near;
    this.#origin = from?.origin;
  }

  get expectsSound(): boolean {
    return this.#selector.expectsSound;
  }

  /** Why there was no picture. */
  failure(): MvVideoError {
    return this.#selector.failure();
  }

  /** Can be called once. Video that we cannot show is an error, but no video at all is not. */
  async *samples(pieces: PieceReader): AsyncGenerator<PlacedSample | AudioSample, void> {
    try {
      let bytes = 0;
      for (let piece = await pieces.next(); piece; piece = await pieces.next()) {
        for (const selected of this.#select(this.#packets.push(piece))) {
          // Only a new codec has to be waited for.
          if (this.#needsCutter(selected)) yield* await this.#startCutter(selected);
          for (const sample of this.#take(selected)) yield sample;
        }
        bytes += piece.length;
        if (this.#cutter) continue;
        if (this.#selector.isHopeless || this.#options.hasSearchedEnough?.(bytes)) throw this.failure();
      }
      for (const selected of [...this.#select(this.#packets.finish()), ...this.#selector.finish()]) {
        if (this.#needsCutter(selected)) yield* await this.#startCutter(selected);
        yield* this.#take(selected);
      }
      if (this.#selector.isHopeless) throw this.failure();
      yield* this.#finishCutter();
      if (this.#scrambledBytes > 0) throw encryptedVideo();
    } catch (error) {
      yield* this.#flush();
      throw error;
    }
    yield* this.#flush();
  }

  *#select(events: PacketEvent[]): Generator<Selected> {
    for (const event of events) yield* this.#selector.push(event);
  }

  #needsCutter(selected: Selected): selected is Selected & { kind: 'video' } {
    if (selected.kind !== 'video') return false;
    return !this.#cutter || selected.content.codec !== this.#cutter.codec.name || selected.payload.id !== this.#videoId;
  }

  /** Gives the last samples of the video before. */
  async #startCutter({ payload, content }: Selected & { kind: 'video' }): Promise<(PlacedSample | AudioSample)[]> {
    if (!content.codec) return [...this.#finishCutter()];
    const codec = await loadNalCodec(content.codec);
    const former = this.#cutter;
    const samples = [...this.#finishCutter()];
    const from = this.#from?.choice.codec === codec.name ? this.#from : undefined;
    // The same stream may go on under another PID.
    const goesOn = former?.codec === codec;
    this.#cutter = new PictureCutter(
      codec,
      goesOn ? former.parameterSets : (from?.parameterSets ?? []),
      from?.picture?.skip,
    );
    if (!goesOn) this.#times.useOrder(() => codec.createDisplayOrder(true));
    this.#videoId = payload.id;
    return samples;
  }

  *#finishCutter(): Generator<PlacedSample | AudioSample> {
    if (!this.#cutter) return;
    yield* this.#time(this.#cutter.finish());
    const loss = this.#cutter.lastLoss;
    if (loss) this.#context.warn(lostToDamage(`${loss} after the last picture`));
    this.#cutter = undefined;
  }

  *#take(selected: Selected): Generator<PlacedSample | AudioSample> {
    if (selected.kind === 'damage') {
      if (!this.#cutter)
        this.#earlyDamage = this.#earlyDamage?.isBeforeStart ? selected : (this.#earlyDamage ?? selected);
      else if (!selected.isBeforeStart) this.#cutter.noteLoss(selected.loss);
      return;
    }
    const { data, isScrambled } = selected.payload;
    const start = this.#unwrap(selected.payload.start);
    if (selected.kind === 'sound') {
      this.#times.origin ??= start?.stamp?.shown;
      this.#sound.push(selected.format, data, start && { position: start.position, stamp: start.stamp?.shown });
      const awaitsVideo = !this.#options.keepsJumps && this.#cutter !== undefined;
      return yield* this.#sound.take(awaitsVideo || this.#from ? 0 : Infinity);
    }
    const { other } = selected.content;
    if (other) throw other === ENCRYPTED ? encryptedVideo() : unsupportedCodec(other);
    if (isScrambled) {
      this.#scrambledBytes += data.length;
      if (this.#scrambledBytes <= MAX_SCRAMBLED_BYTES) return;
      yield* this.#finishCutter();
      throw encryptedVideo();
    }
    if (this.#scrambledBytes > 0) this.#cutter?.noteLoss('a packet of its video is scrambled');
    this.#scrambledBytes = 0;
    if (start && this.#from?.picture) start.stamp = this.#from.picture.stamp;
    if (start) this.#from = undefined;
    if (this.#cutter) yield* this.#time(this.#cutter.push(data, start, selected.choice));
  }

  #unwrap(start: PesStart | undefined): PesStart | undefined {
    if (!start?.stamp) return start;
    const shown = (this.#near = unwrapped(start.stamp.shown, this.#near ?? start.stamp.shown));
    const { decoded } = start.stamp;
    start.stamp = { shown, decoded: decoded === undefined ? undefined : unwrapped(decoded, shown) };
    return start;
  }

  *#time(pictures: Iterable<Picture>): Generator<PlacedSample | AudioSample> {
    for (const picture of pictures) {
      const damage = this.#earlyDamage;
      if (damage && !(damage.isBeforeStart && picture.isKey)) picture.loss ??= damage.loss;
      this.#earlyDamage = undefined;
      this.#times.statedStep = picture.statedStep ?? this.#times.statedStep;
      this.#times.add(picture);
      for (const timed of this.#times.take()) yield* this.#samplesAt(timed);
    }
  }

  *#flush(): Generator<PlacedSample | AudioSample> {
    this.#times.flush();
    for (const timed of this.#times.take()) yield* this.#samplesAt(timed);
    yield* this.#sound.take(Infinity);
  }

  *#samplesAt({ picture, epoch, time, duration, followsGap }: Timed<Picture>): Generator<PlacedSample | AudioSample> {
    const { data, coding, position, choice, parameterSets, skip } = picture;
    const isTimed = time !== NEVER_SHOWN;
    if (isTimed) this.#origin ??= time;
    const loss = picture.loss ?? (followsGap ? picture.seam : undefined);
    if (loss) this.#context.warn(lostToDamage(`${loss} ${this.#describe(time)}`));
    if (isTimed) this.#sound.follow(epoch, time);
    else if (!this.#hasPicture) return;
    this.#hasPicture = true;
    yield* this.#sound.take(position);

    const { offset = 0 } = epoch;
    const stamp = picture.stamp ?? { shown: time - offset };
    const [origin, step] = [this.#origin ?? 0, this.#times.measuredStep];
    const timestamp = microsecondsOf(time);
    yield {
      kind: 'video',
      type: picture.isKey && isTimed ? 'key' : 'delta',
      timestamp,
      duration: isTimed ? microsecondsOf(time + duration) - timestamp : 0,
      data,
      byteLength: data.length,
      coding,
      isStamped: picture.stamp !== undefined,
      place: { position, choice, parameterSets, near: stamp.shown, origin, offset, step, picture: { skip, stamp } },
    };
  }

  #describe(time: number): string {
    if (this.#options.isExcerpt) return 'in a segment';
    const seconds = Math.max(0, time - (this.#origin ?? 0)) / TICKS_PER_SECOND;
    return time === NEVER_SHOWN && this.#hasPicture
      ? 'in a picture that cannot be shown'
      : `near ${seconds.toFixed(2)} s`;
  }
}
