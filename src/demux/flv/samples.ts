// Makes samples of the tags of an FLV file.

import type { AudioSample } from '../container.js';
import type { StatedCoding, VideoSample } from '../../codecs/samples.js';
import { equalBytes } from '../../base/bytes.js';
import { codedAs, encryptedVideo, noVideoTrack, unsupportedCodec } from '../errors.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import { metadataOf, soundPackets, videoCodecOf, videoPackets } from './packets.js';
import { ByteCursor } from '../sources/byte-cursor.js';
import { ByteStream } from '../sources/byte-stream.js';
import type { Bytes } from '../streams.js';
import type { Place, Placed, Reading } from '../track/interleaved.js';
import { FrameSplitter } from '../track/sound-frames.js';
import { afterPicture, NEW_CLOCK, pictureTime, soundOffsetFor } from './clock.js';
import type { Clock } from './clock.js';
import { FOREIGN_VIDEO, FRAMED_SOUND, recordedSound, soundOf } from './codings.js';
import type { FlvSound } from './codings.js';
import type { Metadata, Packet, VideoPacket } from './packets.js';
import { readTags, TagType } from './tags.js';
import type { Gap, Tag } from './tags.js';

/** Longer gaps between pictures are closed, in milliseconds. A file may well show one picture for minutes. */
const MAX_STORED_GAP = 3_600_000;
const MAX_LIVE_GAP = 10_000;
/** Sound may run this long before the first picture, so that a radio stream is refused in the end. */
const MAX_SOUND_ALONE = 30_000;
const MAX_SOUND_BEFORE_ANNOUNCED_VIDEO = 600_000;
const HAS_VIDEO = 1;
const HAS_SOUND = 4;

export interface FlvPlace extends Place {
  clock: Clock;
  metadata: Metadata;
  /** Of the file header. */
  flags: number;
  videoTrack?: number;
  soundTrack?: number;
  coding?: StatedCoding;
  sound?: FlvSound;
  /** The time of the first picture, in milliseconds. */
  origin?: number;
}

export const FLV_START: FlvPlace = { position: 0, soundTime: -Infinity, clock: NEW_CLOCK, metadata: {}, flags: 0 };

/** One run through the tags, from a place on. */
export class FlvReader {
  /** Each change replaces the object, since samples keep it. */
  #state: FlvPlace;
  readonly #source: Bytes;
  readonly #reading: Reading;
  readonly #maxGap: number;
  readonly #splitter = new FrameSplitter();
  #firstSound: number | undefined;
  #hasEndedVideo = false;
  /** How many tags in a row were followed by their right size. */
  #rightTrailers = 0;
  /** Whether such a run has broken since the last picture. */
  #isSuspect = false;

  constructor(source: Bytes, from: FlvPlace, reading: Reading) {
    this.#source = source;
    this.#state = from;
    this.#reading = reading;
    this.#maxGap = source instanceof ByteStream ? MAX_LIVE_GAP : MAX_STORED_GAP;
  }

  get announcesSound(): boolean {
    const { flags, metadata, soundTrack } = this.#state;
    return (flags & HAS_SOUND) !== 0 || metadata.audiocodecid !== undefined || soundTrack !== undefined;
  }

  async *samples(): AsyncGenerator<Placed<FlvPlace>, void> {
    const cursor = new ByteCursor(this.#source, this.#state.position);
    for await (const tag of readTags(cursor)) {
      if (tag.type === 'gap') {
        this.#passGap(tag);
        continue;
      }
      const place = { ...this.#state, position: tag.position, soundTime: 1000 * this.#state.clock.soundEnd };
      for (const sample of this.#samplesOf(tag)) yield { ...sample, place };
      this.#isSuspect ||= !tag.hasTrailer && !tag.isDamaged && this.#rightTrailers > 3;
      this.#rightTrailers = tag.hasTrailer ? this.#rightTrailers + 1 : 0;
    }
    this.#checkEnd(cursor.position);
  }

  #change(changes: Partial<FlvPlace>): void {
    this.#state = { ...this.#state, ...changes };
  }

  #samplesOf(tag: Tag): Iterable<VideoSample | AudioSample> {
    if (tag.type === TagType.Video) return this.#pictures(tag);
    if (tag.type === TagType.Audio) return tag.isEncrypted || tag.isDamaged ? [] : this.#sound(tag);
    if (tag.type === TagType.FileHeader) this.#change({ flags: tag.body[0] });
    else this.#change({ metadata: { ...this.#state.metadata, ...metadataOf(tag.body) } });
    return [];
  }

  /** Of several tracks, the one with the lowest id when the first frame comes. */
  #isChosen(which: 'videoTrack' | 'soundTrack', { track, content }: Packet, hasBegun: boolean): boolean {
    if (content === 'other') return false;
    if (!hasBegun && track < (this.#state[which] ?? Infinity)) this.#change({ [which]: track });
    return track === this.#state[which];
  }

  *#pictures(tag: Tag): Generator<VideoSample> {
    if (tag.isEncrypted && !this.#state.coding) throw encryptedVideo();
    const packets = tag.isEncrypted ? undefined : videoPackets(tag.body);
    if (!packets) this.#warnOfLoss('a picture cannot be read');
    for (const packet of packets?.toSorted((a, b) => a.track - b.track) ?? []) {
      if (!this.#isChosen('videoTrack', packet, this.#state.origin !== undefined)) continue;
      const coding = this.#codingOf(packet, tag);
      this.#hasEndedVideo = packet.content === 'end';
      if (coding && packet.content === 'frame' && packet.data.length > 0) yield this.#picture(packet, tag, coding);
    }
  }

  #codingOf({ codec: id, content, data }: Packet, tag: Tag): StatedCoding | undefined {
    const { coding, metadata } = this.#state;
    const codec = videoCodecOf(id)?.name;
    if (!codec) {
      const name = FOREIGN_VIDEO.get(id);
      const refusal = unsupportedCodec(name ?? codedAs(String(id)));
      // No codec has the number 0, which is what a bad sector leaves.
      if (!coding && id !== 0 && !tag.isDamaged) throw refusal;
      if (name) this.#reading.warn(refusal);
      this.#warnOfLoss('a picture has no codec that can be read');
      return undefined;
    }
    const isRecord = content === 'record' && data.length > 0 && !tag.isDamaged;
    const record = isRecord ? data : new Uint8Array(0);
    // Servers repeat the sequence header before each key picture.
    if (codec === coding?.codec && (!isRecord || equalBytes(record, coding.record ?? record))) return coding;
    const roughSize = { width: Math.round(metadata.width ?? 0), height: Math.round(metadata.height ?? 0) };
    this.#change({ coding: { codec, record: record.slice(), roughSize } });
    return this.#state.coding;
  }

  #picture({ data, delay, isKey }: VideoPacket, { time }: Tag, coding: StatedCoding): VideoSample {
    const before = this.#state.clock;
    const clock = afterPicture(before, time, delay, isKey, this.#maxGap);
    // Bytes that are missing or repeated may happen to end at the start of a tag.
    const isInStep = Math.abs(clock.decoded - before.decoded - before.step) <= before.step / 2;
    if (this.#isSuspect && before.step > 0 && !isInStep) this.#warnOfLoss('pictures are missing or repeated');
    this.#isSuspect = false;
    this.#change({ clock, origin: this.#state.origin ?? clock.shown });
    const nominal = 1000 / (this.#state.metadata.framerate ?? Infinity);
    // Time stamps are rounded, and a pause is no sign that the next picture lasts long.
    const isNominal =
      nominal >= 1 && nominal <= MAX_LIVE_GAP && (clock.step === 0 || Math.abs(clock.step - nominal) < 1);
    const duration = isNominal ? nominal : Math.min(clock.step, 2 * before.step || Infinity);
    return {
      kind: 'video',
      type: isKey ? 'key' : 'delta',
      timestamp: Math.round(1000 * pictureTime(clock)),
      duration: Math.round(1000 * duration),
      data,
      byteLength: data.length,
      coding,
    };
  }

  *#sound({ body, time }: Tag): Generator<AudioSample> {
    for (const packet of soundPackets(body)) {
      const { clock, sound } = this.#state;
      if (!this.#isChosen('soundTrack', packet, clock.soundEnd > -Infinity)) continue;
      if (packet.content === 'record') this.#change({ sound: recordedSound(packet) ?? sound });
      if (packet.content !== 'frame' || packet.data.length === 0) continue;
      const soundOffset = soundOffsetFor(clock, time, this.#maxGap);
      const start = time + soundOffset;
      this.#checkVideoMayCome(start);
      const frames = this.#frames(packet, body[0], Math.round(1000 * start));
      const duration = frames.reduce((sum, frame) => sum + frame.duration, 0);
      this.#change({ clock: { ...clock, soundOffset, soundEnd: start + duration / 1000 } });
      if (this.#reading.kind !== 'video') yield* frames;
    }
  }

  #frames(packet: Packet, flags: number, timestamp: number): AudioSample[] {
    const { codec, data } = packet;
    const framed = FRAMED_SOUND.get(codec);
    if (framed) return [...this.#splitter.push(framed, data, timestamp)];
    const format = soundOf(packet, flags, this.#state.sound);
    return format ? [{ kind: 'audio', type: 'key', timestamp, data, ...format }] : [];
  }

  #checkVideoMayCome(soundTime: number): void {
    const { coding, flags } = this.#state;
    const limit = flags & HAS_VIDEO ? MAX_SOUND_BEFORE_ANNOUNCED_VIDEO : MAX_SOUND_ALONE;
    if (!coding && soundTime - (this.#firstSound ??= soundTime) > limit) {
      throw noVideoTrack(`The first ${limit / 1000} s of the file hold only sound`);
    }
  }

  #passGap({ position, isAtEnd, isCut }: Gap): void {
    // Padding, or what another program has appended.
    if (isAtEnd && !isCut && (this.#hasEndedVideo || position === this.#state.metadata.filesize)) return;
    if (isCut) throw truncatedFile(`it ends inside the tag at byte ${position}`);
    this.#warnOfLoss(isAtEnd ? `nothing can be read from byte ${position} on` : `data is lost after byte ${position}`);
  }

  #warnOfLoss(loss: string): void {
    const { clock, origin } = this.#state;
    const when =
      origin === undefined ? 'before the first picture' : `at ${((clock.latest - origin) / 1000).toFixed(1)} s`;
    this.#reading.warn(lostToDamage(`${loss}, ${when}`));
  }

  /** A file that is cut between two tags shows it only in its metadata, which tools that cut files often leave stale. */
  #checkEnd(size: number): void {
    const { clock, origin, metadata, coding, flags } = this.#state;
    const { filesize = 0, duration = 0 } = metadata;
    const isShort = 1000 * duration - (clock.latest - (origin ?? 0)) > 1.5 * clock.step;
    if (size < filesize && isShort && !this.#hasEndedVideo)
      throw truncatedFile(`it has ${size} of its ${filesize} bytes`);
    if (origin !== undefined) return;
    const isSoundOnly = clock.soundEnd > -Infinity || (flags & (HAS_VIDEO | HAS_SOUND)) === HAS_SOUND;
    throw !coding && isSoundOnly ? noVideoTrack() : truncatedFile('it ends before its first picture');
  }
}
