// Chooses one video stream and the sound that goes with it, and follows them when they move.

import { MIB } from '../../base/bytes.js';
import type { VideoCodecName } from '../../codecs/codec.js';
import type { MvVideoError } from '../../base/errors.js';
import { encryptedVideo, noVideoTrack, unsupportedCodec } from '../errors.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import {
  declaredOtherVideo,
  declaredSoundFormat,
  declaresOwnVideo,
  declaresSound,
  ENCRYPTED,
  videoContentOf,
} from './contents.js';
import type { VideoContent } from './contents.js';
import { isAudioStreamId, isVideoStreamId, startsWithNalUnit, TICKS_PER_SECOND, unwrapped } from './packets.js';
import type { Damage, DeclaredStream, PacketEvent, Payload, Programs } from './packets.js';
import { soundFormatIn, unplayable } from './sound-formats.js';
import type { SoundFormat } from './sound-formats.js';

/** How long a choice waits for a map, or for a stream that would be preferred. */
const PATIENCE = TICKS_PER_SECOND;
const MAX_HELD_BYTES = 16 * MIB;
const MAX_HELD_EVENTS = 16_384;
/** A change of codec shows this near to the start of a PES packet. */
const CODEC_BYTES = 512;
/** An audio stream is called unknown after this many packets without a frame. */
const SOUND_TRIES = 4;
const UNKNOWN_SOUND = unplayable('unknown');
const SCRAMBLED_SOUND = unplayable(ENCRYPTED);

/** What is being read. It is replaced, never changed. */
export interface Choice {
  programs: Programs;
  video?: number;
  codec?: VideoCodecName;
  sound?: number;
}

export type Selected =
  | { kind: 'video'; payload: Payload; content: VideoContent; choice: Choice }
  | { kind: 'sound'; payload: Payload; format: SoundFormat }
  | Damage;

interface Stream {
  id: number;
  streamId: number;
  packets: number;
  video?: VideoContent;
  sound?: SoundFormat;
  isScrambled?: boolean;
  /** It has run beside the chosen video, so it is no continuation of that. */
  isRival?: boolean;
  /** From before any video was chosen. */
  damage?: Damage;
}

/** A payload with what its stream held at the time. */
type Held = Damage | { kind: 'payload'; payload: Payload; content?: VideoContent };

export class Selector {
  #choice: Choice;
  readonly #wantsSound: boolean;
  readonly #streams = new Map<number, Stream>();
  #declared = new Map<number, { stream: DeclaredStream; program: DeclaredStream[] }>();
  /** What has come while a choice is open. */
  #held: Held[] | undefined;
  #heldBytes = 0;
  readonly #heldSince = new Map<number, number>();
  #hasWaited = false;
  #damage: Damage | undefined;

  constructor(wantsSound: boolean, choice: Choice = { programs: new Map() }) {
    this.#wantsSound = wantsSound;
    this.#choice = choice;
    this.#declare(choice.programs);
    if (choice.video === undefined || !choice.codec) this.#held = [];
    else this.#streamOf(choice.video).video = { codec: choice.codec };
  }

  /** Whether sound may come: a map lists some, or none lists the video. */
  get expectsSound(): boolean {
    return this.#wantsSound && (this.#program?.some(declaresSound) ?? true);
  }

  /** Whether the only video so far is one that we cannot show. */
  get isHopeless(): boolean {
    if (this.#held || this.#choice.video !== undefined) return false;
    const awaitsVideo = [...this.#declared.values()].some(
      ({ stream }) => declaresOwnVideo(stream) && !this.#streams.get(stream.id)?.isScrambled,
    );
    return !awaitsVideo && [...this.#streams.values()].some((stream) => this.#otherVideoOf(stream));
  }

  /** Why no picture has come. */
  failure(): MvVideoError {
    const streams = [...this.#streams.values()];
    const declared = [...this.#declared.values()].map(({ stream }) => stream);
    const others = streams.map((stream) => this.#otherVideoOf(stream));
    const hasOwn = declared.some(declaresOwnVideo) || streams.some(({ streamId }) => isVideoStreamId(streamId));
    const other = others.find(Boolean) ?? (hasOwn ? undefined : declared.map(declaredOtherVideo).find(Boolean));
    if (other) return other === ENCRYPTED ? encryptedVideo() : unsupportedCodec(other);
    if (this.#damage) return lostToDamage('no picture is left');
    const isEmpty = streams.length + declared.length === 0;
    return hasOwn || isEmpty ? truncatedFile('its video does not begin') : noVideoTrack();
  }

  *push(event: PacketEvent): Generator<Selected> {
    if (event.kind === 'programs') return this.#declare(event.programs);
    const item: Held =
      event.kind === 'payload' ? { kind: 'payload', payload: event, content: this.#identify(event) } : event;
    if (event.kind === 'payload' && event.start && this.#mayTakeOver(this.#streamOf(event.id))) this.#held ??= [];
    if (!this.#held) return yield* this.#route(item);
    this.#hold(this.#held, item);
    if (this.#choose(event)) yield* this.#release();
  }

  *finish(): Generator<Selected> {
    this.#hasWaited = true;
    if (this.#held && this.#choose()) yield* this.#release();
  }

  get #program(): DeclaredStream[] | undefined {
    return this.#declared.get(this.#choice.video ?? -1)?.program;
  }

  #declare(programs: Programs): void {
    this.#choice = { ...this.#choice, programs };
    this.#declared = new Map();
    for (const program of programs.values()) {
      for (const stream of program)
        if (!this.#declared.has(stream.id)) this.#declared.set(stream.id, { stream, program });
    }
    for (const stream of this.#streams.values()) stream.sound = this.#declaredSoundOf(stream) ?? stream.sound;
  }

  #streamOf(id: number): Stream {
    const stream = this.#streams.get(id) ?? { id, streamId: 0, packets: 0 };
    this.#streams.set(id, stream);
    return stream;
  }

  #declaredSoundOf({ id, streamId }: Stream): SoundFormat | undefined {
    const declared = this.#declared.get(id)?.stream;
    return declared && !isVideoStreamId(streamId) ? declaredSoundFormat(declared, streamId) : undefined;
  }

  #otherVideoOf({ id, streamId, video, sound, isScrambled }: Stream): string | undefined {
    const declared = this.#declared.get(id)?.stream;
    const name = declared && declaredOtherVideo(declared);
    const mayBeVideo = declared ? Boolean(name) || declaresOwnVideo(declared) : this.#declared.size === 0;
    if (isScrambled && (mayBeVideo || isVideoStreamId(streamId)) && !isAudioStreamId(streamId)) return ENCRYPTED;
    return video?.codec || (sound && !video) ? undefined : (name ?? video?.other);
  }

  #identify({ id, start, data, isScrambled }: Payload): VideoContent | undefined {
    const stream = this.#streamOf(id);
    stream.isScrambled = isScrambled;
    // In a file that was joined on, the PID of the video may carry sound.
    if (start && isAudioStreamId(start.streamId) && isVideoStreamId(stream.streamId) && !startsWithNalUnit(data))
      stream.video = undefined;
    if (start) stream.streamId = start.streamId;
    if (start) stream.packets++;
    if (isScrambled) return stream.video;
    const isAligned = start !== undefined && startsWithNalUnit(data);
    if (isAligned || (!stream.video && isVideoStreamId(stream.streamId))) {
      const declared = this.#declared.get(id)?.stream;
      const content = videoContentOf(stream.video ? data.subarray(0, CODEC_BYTES) : data);
      // Encrypted samples leave their headers readable.
      if (content)
        stream.video = declared && declaredOtherVideo(declared) === ENCRYPTED ? { other: ENCRYPTED } : content;
    }
    if (start && !stream.video && !isVideoStreamId(stream.streamId) && this.#wantsSound)
      this.#identifySound(stream, data);
    return stream.video;
  }

  #identifySound(stream: Stream, data: Uint8Array): void {
    const declared = this.#declared.get(stream.id)?.stream;
    const isSound = isAudioStreamId(stream.streamId) || (declared !== undefined && declaresSound(declared));
    const isSettled = stream.sound && stream.sound !== UNKNOWN_SOUND && (stream.sound(data, 0) || !isSound);
    if (isSettled || (!isSound && stream.packets > SOUND_TRIES)) return;
    // A format that is known gives way only to one whose frame starts the packet.
    const found = this.#declaredSoundOf(stream) ?? soundFormatIn(data);
    if (found && (found(data, 0) || (isSound && (!stream.sound || stream.sound === UNKNOWN_SOUND))))
      stream.sound = found;
    else if (isSound && stream.packets >= SOUND_TRIES) stream.sound ??= UNKNOWN_SOUND;
  }

  #mayTakeOver(stream: Stream): boolean {
    const { video } = this.#choice;
    if (!stream.video?.codec || stream.id === video) return false;
    if (video === undefined || this.#isReplacedBy(stream)) return true;
    const program = this.#declared.get(stream.id)?.program;
    return !stream.isRival && (!program || program === this.#program);
  }

  #isReplacedBy({ id, isRival }: Stream): boolean {
    if (!this.#streams.get(this.#choice.video ?? -1)?.video) return true;
    const program = this.#declared.get(id)?.program;
    return !this.#program && program !== undefined && (!isRival || this.#choice.programs.size === 1);
  }

  #hold(held: Held[], item: Held): void {
    const payload = item.kind === 'payload' ? item.payload : undefined;
    this.#heldBytes += payload?.data.length ?? 0;
    this.#hasWaited ||= held.push(item) > MAX_HELD_EVENTS || this.#heldBytes > MAX_HELD_BYTES;
    if (!payload?.start?.stamp) return;
    const time = payload.start.stamp.decoded ?? payload.start.stamp.shown;
    const since = this.#heldSince.get(payload.id) ?? time;
    this.#heldSince.set(payload.id, since);
    this.#hasWaited ||= Math.abs(unwrapped(time, since) - since) > PATIENCE;
  }

  /** Returns false if it is too early to say. */
  #choose(latest?: PacketEvent): boolean {
    if (!this.#hasWaited && !(latest?.kind === 'payload' && latest.start)) return false;
    const [best, ...others] = this.#inOrderOfMaps().filter((stream) => this.#mayTakeOver(stream));
    const { video } = this.#choice;
    if (video !== undefined && !(best && this.#isReplacedBy(best))) {
      const goesOn = latest?.kind === 'payload' && latest.id === video;
      if (goesOn && best) for (const stream of [best, ...others]) stream.isRival = true;
      if (goesOn || !this.#hasWaited) return goesOn;
    }
    if (video === undefined && !this.#hasWaited && !(best && this.#isAllThere(best))) return false;
    if (best) this.#choice = { ...this.#choice, video: best.id };
    if (best || this.#choice.sound === undefined) this.#choice = { ...this.#choice, sound: this.#bestSound(video)?.id };
    return true;
  }

  #inOrderOfMaps(): Stream[] {
    const ids = new Set([...this.#declared.keys(), ...this.#streams.keys()]);
    return [...ids].flatMap((id) => this.#streams.get(id) ?? []);
  }

  /** Whether the maps list this video first, and its first sound has begun. */
  #isAllThere({ id }: Stream): boolean {
    const first = [...this.#declared.values()].find(({ stream }) => stream.id === id || declaresOwnVideo(stream));
    if (first?.stream.id !== id) return false;
    const sound = this.#wantsSound ? first.program.find(declaresSound) : undefined;
    return !sound || this.#streams.get(sound.id)?.sound !== undefined;
  }

  #goesWithVideo({ id }: Stream): boolean {
    const program = this.#program;
    // A map that lists no sound at all may have left it out.
    return (
      !program ||
      program.some((stream) => stream.id === id) ||
      (!this.#declared.has(id) && this.#isOnlyProgram(program))
    );
  }

  #isStillSound(stream: Stream): boolean {
    const declared = this.#declared.get(stream.id)?.stream;
    return !stream.video && !(declared && declaresOwnVideo(declared)) && this.#goesWithVideo(stream);
  }

  #isOnlyProgram(program: DeclaredStream[]): boolean {
    return this.#choice.programs.size === 1 && !program.some(declaresSound);
  }

  /** After a move of the video, the sound that comes first is taken. */
  #bestSound(formerVideo: number | undefined): Stream | undefined {
    if (formerVideo !== undefined) return undefined;
    const all = this.#inOrderOfMaps().filter((stream) => stream.sound && !stream.video && this.#goesWithVideo(stream));
    const isPlayable = (stream: Stream): boolean => {
      const declared = this.#declared.get(stream.id)?.stream;
      return stream.sound !== UNKNOWN_SOUND && (!declared || declaresSound(declared));
    };
    return all.find(isPlayable) ?? all[0];
  }

  *#release(): Generator<Selected> {
    const held = this.#held ?? [];
    this.#held = undefined;
    this.#heldBytes = 0;
    this.#heldSince.clear();
    this.#hasWaited = false;
    for (const item of held) yield* this.#route(item);
  }

  *#route(item: Held): Generator<Selected> {
    const { video, sound } = this.#choice;
    if (item.kind === 'damage') {
      if (video !== undefined && (item.id ?? video) === video) yield item;
      else if (item.id === undefined) this.#damage ??= item;
      else if (video === undefined) this.#streamOf(item.id).damage ??= item;
      return;
    }
    const { payload } = item;
    const stream = this.#streamOf(payload.id);
    const content = item.content ?? stream.video;
    if (payload.id === video && content) {
      const damage = stream.damage ?? this.#damage;
      if (damage) yield damage;
      stream.damage = this.#damage = undefined;
      if (content.codec !== this.#choice.codec) this.#choice = { ...this.#choice, codec: content.codec };
      yield { kind: 'video', payload, content, choice: this.#choice };
      return;
    }
    const declared = this.#declared.get(payload.id)?.stream;
    const format = payload.isScrambled && declared && declaresSound(declared) ? SCRAMBLED_SOUND : stream.sound;
    if (!format || content || !this.#wantsSound) return;
    const isGone = sound === undefined || (sound !== payload.id && !this.#isStillSound(this.#streamOf(sound)));
    if (isGone && this.#goesWithVideo(stream)) this.#choice = { ...this.#choice, sound: payload.id };
    if (payload.id === this.#choice.sound) yield { kind: 'sound', payload, format };
  }
}
