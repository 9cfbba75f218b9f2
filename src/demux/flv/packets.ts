// What the audio, video and script tags of an FLV file hold, also in Enhanced FLV (Veovera's Enhanced RTMP v2).

import { asciiAt, viewOf } from '../../base/bytes.js';
import type { Codec } from '../../codecs/codec.js';
import { CODECS } from '../../codecs/registry.js';
import { uint24At } from './tags.js';

/** One track's part of a tag. */
export interface Packet {
  /** A FourCC, or the number of a classic codec. */
  codec: string | number;
  track: number;
  content: 'record' | 'frame' | 'end' | 'other';
  data: Uint8Array;
}

export interface VideoPacket extends Packet {
  isKey: boolean;
  /** From decoding to showing, in milliseconds. */
  delay: number;
}

/** The packet types of Enhanced FLV. The first three are those of classic H.264 and AAC too. */
const CONTENTS: Packet['content'][] = ['record', 'frame', 'end'];
const CODED_FRAMES = 1;
const VIDEO_CODED_FRAMES_X = 3;
const AUDIO_MULTITRACK = 5;
const VIDEO_MULTITRACK = 6;
const MOD_EX = 7;
const ONE_TRACK = 0;
const MANY_CODECS = 2;

const KEY_FRAME_TYPES = [1, 4];
const COMMAND_FRAME = 5;
const ENHANCED_SOUND = 9;
/** Classic codecs that are packed like an enhanced one. Only 10 is official. */
const CLASSIC_SOUND: Record<number, string> = { 10: 'mp4a', 13: 'Opus' };

interface Part {
  codec: string;
  track: number;
  type: number;
  data: Uint8Array;
}

/** Nothing if the tag is too short for what it states. */
function enhancedParts(body: Uint8Array, multitrack: number): Part[] | undefined {
  let type = body[0] & 15;
  let at = 1;
  // The only modifier adds less than a millisecond.
  while (type === MOD_EX && at < body.length) {
    at += body[at] === 255 ? 4 + 256 * body[at + 1] + body[at + 2] : 2 + body[at];
    type = at < body.length ? body[at++] & 15 : MOD_EX;
  }
  const layout = type === multitrack ? body[at] >> 4 : undefined;
  if (layout !== undefined) type = body[at++] & 15;
  const parts: Part[] = [];
  let codec: string | undefined;
  do {
    if (codec === undefined || layout === MANY_CODECS) codec = asciiAt(body, (at += 4) - 4, 4);
    const track = layout === undefined ? 0 : body[at++];
    const size = (layout ?? ONE_TRACK) === ONE_TRACK ? body.length - at : uint24At(body, (at += 3) - 3);
    if (!(size >= 0 && at + size <= body.length)) return undefined;
    parts.push({ codec, track, type, data: body.subarray(at, (at += size)) });
  } while (at < body.length);
  return parts;
}

export function videoCodecOf(id: Packet['codec']): Codec | undefined {
  return CODECS.find(({ flv }) => flv?.fourCCs.includes(String(id)));
}

/** Nothing if the tag is malformed. */
export function videoPackets(body: Uint8Array): VideoPacket[] | undefined {
  const frameType = (body[0] >> 4) & 7;
  if (body.length === 0 || frameType === COMMAND_FRAME) return [];
  const isKey = KEY_FRAME_TYPES.includes(frameType);
  const packetOf = ({ codec, track, type, data }: Part, hasDelay: boolean): VideoPacket => ({
    codec,
    track,
    content: type === VIDEO_CODED_FRAMES_X ? 'frame' : (CONTENTS[type] ?? 'other'),
    data: hasDelay ? data.subarray(3) : data,
    isKey,
    delay: hasDelay ? (uint24At(data, 0) << 8) >> 8 : 0,
  });
  if (body[0] & 0x80) {
    const parts = enhancedParts(body, VIDEO_MULTITRACK);
    return parts?.map((part) =>
      packetOf(part, part.type === CODED_FRAMES && Boolean(videoCodecOf(part.codec)?.flv?.hasDelay)),
    );
  }
  const id = body[0] & 15;
  const codec = CODECS.find(({ flv }) => flv?.classicId === id)?.flv?.fourCCs[0];
  if (!codec) return [{ codec: id, track: 0, content: 'frame', data: body, isKey, delay: 0 }];
  return CONTENTS[body[1]] && [packetOf({ codec, track: 0, type: body[1], data: body.subarray(2) }, true)];
}

export function soundPackets(body: Uint8Array): Packet[] {
  if (body.length === 0) return [];
  const id = body[0] >> 4;
  const codec = CLASSIC_SOUND[id];
  if (codec) return [{ codec, track: 0, content: CONTENTS[body[1]] ?? 'other', data: body.subarray(2) }];
  if (id !== ENHANCED_SOUND) return [{ codec: id, track: 0, content: 'frame', data: body.subarray(1) }];
  return (enhancedParts(body, AUDIO_MULTITRACK) ?? []).map((part) => ({
    ...part,
    content: CONTENTS[part.type] ?? 'other',
  }));
}

const METADATA_NAMES = ['duration', 'filesize', 'framerate', 'width', 'height', 'audiocodecid'] as const;
const MAX_METADATA_SEARCH = 8192;

export type Metadata = Partial<Record<(typeof METADATA_NAMES)[number], number>>;

/** The few numbers that we use of onMetaData. A search finds them also in the malformed AMF that is common. */
export function metadataOf(body: Uint8Array): Metadata | undefined {
  const text = asciiAt(body, 0, MAX_METADATA_SEARCH);
  if (!text.slice(0, 32).includes('onMetaData')) return undefined;
  const metadata: Metadata = {};
  for (const name of METADATA_NAMES) {
    const key = `\0${String.fromCharCode(name.length)}${name}\0`;
    const at = text.indexOf(key) + key.length;
    const value = at >= key.length && at + 8 <= body.length ? viewOf(body).getFloat64(at) : 0;
    if (value > 0 && value < Number.MAX_SAFE_INTEGER) metadata[name] = value;
  }
  return metadata;
}
