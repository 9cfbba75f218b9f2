// The MPEG-2 TS Byte Stream Format (W3C). Stamps and steps are ticks of 90 kHz.

import { prependNalUnits } from '../../codecs/nal/track/samples.js';
import type { NalCodec } from '../../codecs/nal/track/nal-codec.js';
import { codecNamed } from '../../codecs/registry.js';
import type { AudioCoding } from '../container.js';
import { encryptedVideo, unsupportedCodec } from '../errors.js';
import { TS_SYNC_BYTE } from '../mpeg-ts/signature.js';
import { PACKET_BYTES, TransportPackets } from '../mpeg-ts/transport-packets.js';
import { declaredOtherVideo, declaredSoundFormat, declaresSound } from '../mpeg/contents.js';
import { microsecondsOf, TICKS_PER_SECOND, unwrapped } from '../mpeg/packets.js';
import type { DeclaredStream, PacketEvent, Payload, PesStart, Programs } from '../mpeg/packets.js';
import { PictureCutter } from '../mpeg/pictures.js';
import type { Picture } from '../mpeg/pictures.js';
import { soundFormatIn } from '../mpeg/sound-formats.js';
import type { SoundFormat } from '../mpeg/sound-formats.js';
import { SoundCutter } from '../mpeg/sound.js';
import { DEFAULT_FRAME_RATE } from '../streams.js';
import { interleaved, malformed, PendingBytes } from './segments.js';
import type { CodedFrame, Parsed, SegmentParser, VideoCoding } from './segments.js';

/** A track that the map declares must have begun within so many frames of the other. */
const MAX_EARLY_FRAMES = 4096;
/** A longer step from one picture to the next is a jump of the clock. */
const MAX_STEP = TICKS_PER_SECOND;

export class TransportParser implements SegmentParser {
  readonly #codecs: NalCodec[];
  #pending = new PendingBytes();
  #programs: Programs = new Map();
  #packets = new TransportPackets(0, this.#programs, true);
  #video: { id: number; codec: NalCodec; cutter: PictureCutter } | undefined;
  #sound: { stream: DeclaredStream; cutter: SoundCutter; format?: SoundFormat } | undefined;
  #codings: { video?: VideoCoding; audio?: AudioCoding } = {};
  #isInitialized = false;
  /** A picture waits for the next to tell its duration. */
  #held: { picture: Picture; shown: number; decoded: number } | undefined;
  #step: number | undefined;
  #near: number | undefined;
  #frames: CodedFrame[] = [];

  constructor(codecs: NalCodec[]) {
    this.#codecs = codecs;
  }

  /** Nothing marks the end of a segment but the end of a packet. */
  get isInMediaSegment(): boolean {
    return this.#pending.bytes.length > 0;
  }

  push(piece: Uint8Array): Parsed[] {
    const pending = this.#pending;
    pending.add(piece);
    const { bytes } = pending;
    for (let at = 0; at < bytes.length; at += PACKET_BYTES) {
      if (bytes[at] !== TS_SYNC_BYTE) throw malformed('it is not MPEG-TS, or does not start with a packet');
    }
    const whole = bytes.slice(0, bytes.length - (bytes.length % PACKET_BYTES));
    pending.skipTo(pending.start + whole.length);
    for (const event of this.#packets.push(whole)) this.#take(event);
    return this.#release();
  }

  reset(): Parsed[] {
    const packets = this.#packets;
    this.#pending = new PendingBytes();
    this.#packets = new TransportPackets(0, this.#programs, true);
    for (const event of packets.finish()) this.#take(event);
    this.#finishPictures();
    if (this.#sound) this.#sound.cutter = new SoundCutter();
    this.#near = undefined;
    return this.#release();
  }

  #take(event: PacketEvent): void {
    if (event.kind === 'programs') return this.#choose(event.programs);
    if (event.kind === 'damage') return;
    if (this.#programs.size === 0) throw malformed('a media segment came before any program map');
    const video = this.#video;
    if (event.id !== video?.id) return this.#takeSound(event);
    if (event.isScrambled) throw encryptedVideo();
    const choice = { programs: this.#programs };
    for (const picture of video.cutter.push(event.data, this.#unwrap(event.start), choice)) this.#takePicture(picture);
  }

  #choose(programs: Programs): void {
    this.#programs = programs;
    const [streams] = programs.values();
    if (!streams) return;
    const codecOf = ({ type }: DeclaredStream): NalCodec | undefined =>
      this.#codecs.find(({ name }) => codecNamed(name).nal?.streamType === type);
    const video = streams.find(codecOf);
    const codec = video && codecOf(video);
    const other = streams.map(declaredOtherVideo).find(Boolean);
    if (!video && other) throw unsupportedCodec(other);
    if (video?.id !== this.#video?.id || codec !== this.#video?.codec) {
      this.#finishPictures();
      this.#video = codec && { id: video.id, codec, cutter: new PictureCutter(codec, []) };
    }
    const sound = streams.find(declaresSound);
    if (sound?.id !== this.#sound?.stream.id || sound?.type !== this.#sound?.stream.type)
      this.#sound = sound && { stream: sound, cutter: new SoundCutter() };
  }

  #unwrap(start: PesStart | undefined): PesStart | undefined {
    if (!start?.stamp) return start;
    const shown = (this.#near = unwrapped(start.stamp.shown, this.#near ?? start.stamp.shown));
    return { ...start, stamp: { shown, decoded: unwrapped(start.stamp.decoded ?? shown, shown) } };
  }

  #takeSound({ id, start, data }: Payload): void {
    const sound = this.#sound;
    if (id !== sound?.stream.id) return;
    sound.format ??= start && (declaredSoundFormat(sound.stream, start.streamId) ?? soundFormatIn(data));
    if (!sound.format) return;
    sound.cutter.push(sound.format, data, start && { position: 0, stamp: this.#unwrap(start)?.stamp?.shown });
    for (const { timestamp, duration, data: frame, coding } of sound.cutter.take(Infinity)) {
      this.#codings.audio = coding;
      this.#frames.push({
        kind: 'audio',
        timestamp,
        decodeTime: timestamp,
        duration,
        isKey: true,
        data: frame,
        coding,
      });
    }
  }

  #takePicture(picture: Picture): void {
    const held = this.#held;
    const { stamp } = picture;
    const step = held && stamp ? (stamp.decoded ?? stamp.shown) - held.decoded : 0;
    // One long step may be a gap, so the known length of a picture only doubles at most.
    if (step > 0 && step <= Math.min(MAX_STEP, 2 * (this.#step ?? Infinity))) this.#step = step;
    const length = this.#releaseHeld();
    if (stamp) this.#held = { picture, shown: stamp.shown, decoded: stamp.decoded ?? stamp.shown };
    else if (held) this.#held = { picture, shown: held.shown + length, decoded: held.decoded + length };
  }

  /** Returns the duration that the picture got. */
  #releaseHeld(): number {
    if (!this.#held || !this.#video) return 0;
    const { picture, shown, decoded } = this.#held;
    this.#held = undefined;
    const length = this.#step ?? picture.statedStep ?? TICKS_PER_SECOND / DEFAULT_FRAME_RATE;
    const { isKey, data } = picture;
    if (isKey) this.#codings.video = codingOf(this.#video.codec, picture);
    const coding = this.#codings.video;
    const timestamp = microsecondsOf(shown);
    const times = {
      timestamp,
      decodeTime: microsecondsOf(decoded),
      duration: microsecondsOf(shown + length) - timestamp,
    };
    if (coding) this.#frames.push({ kind: 'video', ...times, isKey, data, coding });
    return length;
  }

  #finishPictures(): void {
    const video = this.#video;
    if (!video) return;
    for (const picture of video.cutter.finish()) this.#takePicture(picture);
    this.#releaseHeld();
    video.cutter = new PictureCutter(video.codec, video.cutter.parameterSets);
  }

  /** Only the first frames tell how the tracks are coded, so they stand in for an initialization segment. */
  #release(): Parsed[] {
    if (this.#isInitialized) return interleaved(this.#frames.splice(0));
    const { video, audio } = this.#codings;
    if (this.#frames.length > MAX_EARLY_FRAMES) throw malformed('a track of its program map never starts');
    if ((this.#video && !video) || (this.#sound && !audio) || this.#frames.length === 0) return [];
    this.#isInitialized = true;
    return [{ kind: 'initialization', video, audio, duration: undefined }, ...this.#release()];
  }
}

/** With the parameter sets in force, so that decoding can start at any key picture. */
function codingOf(codec: NalCodec, { parameterSets, nalUnits }: Picture): VideoCoding {
  const headers = codec.createHeaderReader().startWith(parameterSets);
  const header = headers.read(nalUnits);
  const size = header ? headers.describe(header, nalUnits).format.visibleRect : undefined;
  const roughSize = size && { width: size.width, height: size.height };
  return { codec: codec.name, record: prependNalUnits(parameterSets, new Uint8Array(0), 0), roughSize };
}
