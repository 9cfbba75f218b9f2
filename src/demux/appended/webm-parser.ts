// The WebM Byte Stream Format (W3C), with any codec that Matroska names.

import { readBlock } from '../matroska/block.js';
import { CLUSTER_IDS, GLOBAL_IDS, ID, Master, MAX_HEADER_BYTES, parseElement } from '../matroska/ebml.js';
import { TOP_IDS, unsignedOf } from '../matroska/ebml.js';
import type { ElementHeader } from '../matroska/ebml.js';
import { INFO } from '../matroska/segment.js';
import { AUDIO_TYPE, ENTRY, readOrientation, readSoundCodec, readVideoCoding, VIDEO_TYPE } from '../matroska/tracks.js';
import { encryptedVideo } from '../errors.js';
import { opusSeconds } from '../mpeg/sound-formats.js';
import { DEFAULT_FRAME_RATE, microseconds } from '../streams.js';
import { interleaved, malformed, PendingBytes } from './segments.js';
import type { CodedFrame, Initialization, Parsed, SegmentParser, TrackKind } from './segments.js';

const READ_IDS = [ID.info, ID.tracks, ID.timestamp, ID.simpleBlock, ID.blockGroup];
const GUESSED_DURATIONS = { video: microseconds(1 / DEFAULT_FRAME_RATE), audio: 23_000 };

interface PlayedTrack {
  kind: TrackKind;
  coding: CodedFrame['coding'];
  /** Of a frame; 0 if not stated. */
  duration: number;
  /** A frame that waits for the next to tell its duration. */
  held?: CodedFrame;
  longestStep: number;
  decodeTime: number;
}

export class WebmParser implements SegmentParser {
  #pending = new PendingBytes();
  #info: Master | undefined;
  /** By number. Those that are not played have no value. */
  #tracks: Map<number | undefined, PlayedTrack | undefined> | undefined;
  #cluster: { end: number; ticks?: number } | undefined;
  #frames: CodedFrame[] = [];

  get isInMediaSegment(): boolean {
    return this.#cluster !== undefined;
  }

  /** Whether the bytes so far stop inside an element whose size is stated. */
  get isCut(): boolean {
    return this.#pending.bytes.length > 0 || (this.#cluster?.end ?? Infinity) < Infinity;
  }

  *push(bytes: Uint8Array): Generator<Parsed> {
    const pending = this.#pending;
    pending.add(bytes);
    for (let element; (element = this.#nextElement());) {
      const { id, bodyStart, end } = element;
      if (TOP_IDS.includes(id)) yield* this.#endCluster();
      if (id === ID.cluster && !this.#tracks) throw malformed('a media segment came before any initialization segment');
      if (id === ID.cluster) this.#cluster = { end };
      if (READ_IDS.includes(id) && end > pending.end) break;
      const body = pending.between(bodyStart, end);
      if (id === ID.info) this.#info = new Master(body.slice());
      else if (id === ID.tracks) yield this.#readTracks(new Master(body.slice()));
      else if (id === ID.timestamp && this.#cluster) this.#cluster.ticks = unsignedOf(body);
      else if (id === ID.simpleBlock || id === ID.blockGroup) this.#readBlock(id, body);
      pending.skipTo(id === ID.segment || id === ID.cluster ? bodyStart : end);
      if (this.#cluster && pending.start >= this.#cluster.end) yield* this.#endCluster();
    }
    yield* interleaved(this.#frames.splice(0));
  }

  reset(): Parsed[] {
    this.#pending = new PendingBytes();
    return this.#endCluster();
  }

  get #tick(): number {
    return (this.#info?.unsigned(INFO.scale) || 1e6) / 1000;
  }

  #nextElement(): ElementHeader | undefined {
    const { bytes, start } = this.#pending;
    const element = parseElement(bytes, 0, start);
    if (!element && bytes.length < MAX_HEADER_BYTES) return undefined;
    const allowed = [...TOP_IDS, ...GLOBAL_IDS, ...(this.#cluster ? CLUSTER_IDS : [])];
    if (!element || !allowed.includes(element.id)) throw malformed('it is not WebM, or does not start with an element');
    const mayBeOpen = element.id === ID.segment || element.id === ID.cluster;
    if (element.end === Infinity && !mayBeOpen) throw malformed('an element has no size');
    return element;
  }

  #readTracks(element: Master): Initialization {
    if (!this.#info || !element.isWhole) throw malformed('its Info or its Tracks element cannot be read');
    const entries = element.all(ENTRY.id);
    const tracks: Map<number | undefined, PlayedTrack | undefined> = new Map(
      entries.map((entry) => [entry.unsigned(ENTRY.number), undefined]),
    );
    const play = <Coding extends CodedFrame['coding']>(
      kind: TrackKind,
      describe: (entry: Master, name: string, codecPrivate: Uint8Array | undefined) => Coding,
    ): Coding | undefined => {
      const entry = entries.find((each) => each.unsigned(ENTRY.type) === (kind === 'video' ? VIDEO_TYPE : AUDIO_TYPE));
      if (!entry) return undefined;
      if (entry.bytes(ENTRY.encodings)) throw encryptedVideo();
      const coding = describe(entry, entry.text(ENTRY.codec), entry.bytes(ENTRY.codecPrivate)?.slice());
      const duration = Math.floor((entry.unsigned(ENTRY.duration) ?? 0) / 1000 / this.#tick) * this.#tick;
      tracks.set(entry.unsigned(ENTRY.number), { kind, coding, duration, longestStep: 0, decodeTime: 0 });
      return coding;
    };
    const video = play('video', (entry, ...codec) => ({
      ...readVideoCoding(entry, ...codec),
      ...readOrientation(entry),
    }));
    const audio = play('audio', (entry, ...codec) => readSoundCodec(...codec, entry.master(ENTRY.audio)));
    this.#tracks = tracks;
    const duration = Math.round((this.#info.float(INFO.duration) ?? 0) * this.#tick);
    return { kind: 'initialization', video, audio, duration: duration > 0 ? duration : undefined };
  }

  #readBlock(id: number, body: Uint8Array): void {
    const block = readBlock(id, body);
    const clusterTicks = this.#cluster?.ticks;
    if (!block || clusterTicks === undefined) throw malformed('a block cannot be read, or its cluster has no time');
    if (!this.#tracks?.has(block.trackNumber)) throw malformed('a block names a track that is not described');
    const track = this.#tracks.get(block.trackNumber);
    if (!track) return;
    const { kind, coding } = track;
    let timestamp = Math.round((clusterTicks + block.ticks) * this.#tick);
    for (const data of block.frames.filter(({ length }) => length > 0)) {
      const ofBlock = ((block.durationTicks ?? 0) * this.#tick) / block.frames.length;
      const duration = Math.round(coding.codec === 'opus' ? 1e6 * opusSeconds(data, 0) : ofBlock || track.duration);
      const isKey = block.isKey || kind === 'audio';
      // Blocks have no decoding times, and those of reordered pictures must not seem to jump.
      const decodeTime = isKey ? timestamp : track.decodeTime;
      this.#release(track, timestamp);
      const frame = { kind, timestamp, decodeTime, duration, isKey, data: data.slice(), coding };
      if (duration > 0) this.#add(track, frame);
      else track.held = frame;
      timestamp += duration || track.longestStep;
    }
  }

  #add(track: PlayedTrack, frame: CodedFrame): void {
    if (!frame.isKey) frame.decodeTime = track.decodeTime;
    track.decodeTime = frame.decodeTime + Math.min(frame.duration, track.duration || Infinity);
    this.#frames.push(frame);
  }

  /** Gives the held frame the time to the next one, or else a guess. */
  #release(track: PlayedTrack, next = -Infinity): void {
    const { held } = track;
    if (!held) return;
    track.held = undefined;
    const step = next - held.timestamp;
    track.longestStep = Math.max(track.longestStep, step);
    this.#add(track, { ...held, duration: step > 0 ? step : track.longestStep || GUESSED_DURATIONS[track.kind] });
  }

  #endCluster(): CodedFrame[] {
    this.#cluster = undefined;
    for (const track of this.#tracks?.values() ?? []) if (track) this.#release(track);
    return interleaved(this.#frames.splice(0));
  }
}
