// What a stream holds. Its data is believed before its entry in a map, which is often missing or wrong.

import { asciiAt } from '../../base/bytes.js';
import { CODECS } from '../../codecs/registry.js';
import type { VideoCodecName } from '../../codecs/codec.js';
import { findNalStart } from '../../codecs/nal/nal-framing.js';
import { findDescriptor, isAudioStreamId } from './packets.js';
import type { DeclaredStream } from './packets.js';
import { g711, opus, unplayable } from './sound-formats.js';
import type { SoundFormat } from './sound-formats.js';

export const ENCRYPTED = 'encrypted';

/** A codec that we read from such a stream, or the name of another. */
export type VideoContent = { codec: VideoCodecName; other?: never } | { other: string; codec?: never };

/** By stream_type: H.222.0 Table 2-34, with those of ATSC, Blu-ray, HLS and GB/T 28181. */
const OTHER_VIDEO: Record<number, string> = {
  0x01: 'MPEG-1',
  0x02: 'MPEG-2',
  0x10: 'MPEG-4 Visual',
  0x21: 'JPEG 2000',
  0x32: 'JPEG XS',
  0x33: 'VVC',
  0x35: 'EVC',
  0x42: 'AVS',
  0xd1: 'Dirac',
  0xd2: 'AVS2',
  0xd4: 'AVS3',
  0xdb: ENCRYPTED,
  0xea: 'VC-1',
};
const FRAMED_SOUND = [0x03, 0x04, 0x0f, 0x11, 0x81, 0x84, 0x87];
const OTHER_SOUND: Record<number, string> = {
  0x1c: 'raw MPEG-4',
  0x2d: 'mpeg-h',
  0x80: 'pcm-bluray',
  0x82: 'dts',
  0x83: 'truehd',
  0x85: 'dts',
  0x86: 'dts',
  0x8a: 'dts',
  0x8b: 'pcm-dvd',
  0xc1: ENCRYPTED,
  0xc2: ENCRYPTED,
  0xcf: ENCRYPTED,
};
/** Blu-ray has these types for subtitles, so they count only in an audio stream. */
const CAMERA_SOUND: Record<number, SoundFormat> = {
  0x90: g711('alaw'),
  0x91: g711('ulaw'),
  0x92: unplayable('g722.1'),
  0x93: unplayable('g723.1'),
  0x96: unplayable('g726'),
  0x99: unplayable('g729'),
  0x9b: unplayable('svac'),
};
const REGISTERED_VIDEO: Record<string, string> = { AV01: 'AV1 in MPEG-TS', 'VC-1': 'VC-1', drac: 'Dirac' };
const REGISTERED_SOUND: Record<string, string> = {
  DTS1: 'dts',
  DTS2: 'dts',
  DTS3: 'dts',
  BSSD: 's302m',
  'AC-4': 'ac4',
};

const Tag = { Registration: 5, Ac3: 0x6a, EnhancedAc3: 0x7a, Dts: 0x7b, Extension: 0x7f };
const Extension = { Ac4: 0x15, Opus: 0x80 };

function registrationOf({ descriptors }: DeclaredStream): string {
  const registration = findDescriptor(descriptors, Tag.Registration);
  return registration ? asciiAt(registration, 0, 4) : '';
}

export function declaresOwnVideo(stream: DeclaredStream): boolean {
  return CODECS.some(
    ({ nal }) => nal?.streamType === stream.type || nal?.registrations?.includes(registrationOf(stream)),
  );
}

export function declaredOtherVideo(stream: DeclaredStream): string | undefined {
  return OTHER_VIDEO[stream.type] ?? REGISTERED_VIDEO[registrationOf(stream)];
}

/** Whether the stream is said to be sound that a browser may play. */
export function declaresSound(stream: DeclaredStream): boolean {
  return (
    FRAMED_SOUND.includes(stream.type) ||
    stream.isSound === true ||
    ['Opus', 'AC-3', 'EAC3'].includes(registrationOf(stream)) ||
    [Tag.Ac3, Tag.EnhancedAc3].some((tag) => findDescriptor(stream.descriptors, tag))
  );
}

/** The format of sound that its data would not tell. */
export function declaredSoundFormat(stream: DeclaredStream, streamId: number): SoundFormat | undefined {
  const extension = findDescriptor(stream.descriptors, Tag.Extension);
  if (registrationOf(stream) === 'Opus') return opus(extension?.[0] === Extension.Opus ? (extension[1] ?? 2) : 2);
  if (isAudioStreamId(streamId) && stream.type in CAMERA_SOUND) return CAMERA_SOUND[stream.type];
  if (findDescriptor(stream.descriptors, Tag.Dts)) return unplayable('dts');
  if (extension?.[0] === Extension.Ac4) return unplayable('ac4');
  const name = OTHER_SOUND[stream.type] ?? REGISTERED_SOUND[registrationOf(stream)];
  return name ? unplayable(name) : undefined;
}

/** Goes by the first unit that only one codec has. */
export function videoContentOf(data: Uint8Array): VideoContent | undefined {
  for (let at = findNalStart(data, 0); at >= 0; at = findNalStart(data, at)) {
    const codec = CODECS.find(({ nal }) => nal?.isTelltaleUnit(data, at))?.name;
    if (codec) return { codec };
    // A sequence header or a picture coding extension; a visual object sequence or a video object plane.
    if (data[at] === 0xb3 || (data[at] === 0xb5 && data[at + 1] >> 4 === 8)) return { other: 'MPEG-2' };
    if (data[at] === 0xb0 || data[at] === 0xb6) return { other: 'MPEG-4 Visual' };
  }
  return undefined;
}
