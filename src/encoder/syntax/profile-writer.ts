// Annex A: the profile and level that a stream keeps to.

import { EXTENSION_PROFILE_IDC } from '../../codecs/hevc/codec-string.js';
import { demandsOn, LEVELS } from '../../codecs/hevc/syntax/levels.js';
import type { HevcLevel, PictureDemands } from '../../codecs/hevc/syntax/levels.js';
import type { ProfileTierLevel } from '../../codecs/hevc/syntax/profile.js';
import { isExperimental, OptionError } from '../coding-tools.js';
import { keptPictures } from '../picture-structure.js';
import { picturesPerFrame } from '../settings.js';
import type { EncoderSettings, FrameFormat } from '../settings.js';
import type { BitWriter } from './bit-writer.js';

enum Profile {
  Main = 1,
  Main10 = 2,
  RangeExtensions = 4,
}

/** The first two of the six constraint bytes (7.3.3). */
enum Constraint {
  ProgressiveSource = 0x8000,
  InterlacedSource = 0x4000,
  NonPacked = 0x2000,
  FrameOnly = 0x1000,
  Max12Bit = 0x800,
  Max10Bit = 0x400,
  Max8Bit = 0x200,
  Max422Chroma = 0x100,
  Max420Chroma = 0x80,
  LowerBitRate = 0x8,
}

/** Level 8.5 has no limits. */
export const UNLIMITED_LEVEL = 255;

type Sampling = Pick<FrameFormat, 'chromaFormat' | 'bitDepth'>;

/** The lowest level that holds the pictures. At a fixed QP the bit rate is not known, and does not count. */
export function levelOf(settings: EncoderSettings, width: number, height: number, segments: number): number {
  const { tiles } = settings.tools;
  const rate = width * height * settings.frameRate * picturesPerFrame(settings);
  const demands: PictureDemands = {
    width,
    height,
    CtbLog2SizeY: settings.CtbLog2SizeY,
    sliceSegments: segments,
    tileColumns: tiles.width,
    tileRows: tiles.height,
    bufferedPictures: keptPictures(settings) + 1,
  };
  const holds = (level: HevcLevel): boolean =>
    rate <= level.MaxLumaSr && demandsOn(level, demands).every(([, value, limit]) => value <= limit);
  return LEVELS.find(holds)?.general_level_idc ?? UNLIMITED_LEVEL;
}

/** Whether a standard stream has a tile below the 256x64 of A.3.2, which counts whole coding tree blocks. */
export function hasSmallTiles(settings: EncoderSettings): boolean {
  const { width, height, tools, CtbLog2SizeY } = settings;
  const { tiles } = tools;
  if (tiles.width * tiles.height === 1 || isExperimental(tools)) return false;
  const least = (side: number, count: number): number =>
    Math.floor(Math.ceil(side / (1 << CtbLog2SizeY)) / count) << CtbLog2SizeY;
  return least(width, tiles.width) < 256 || least(height / picturesPerFrame(settings), tiles.height) < 64;
}

export function profileOf(settings: EncoderSettings, general_level_idc: number): ProfileTierLevel {
  const { chromaFormat, bitDepth, fields } = settings;
  const standard = chromaFormat !== '4:2:0' ? Profile.RangeExtensions : bitDepth > 8 ? Profile.Main10 : Profile.Main;
  const idc = isExperimental(settings.tools) ? EXTENSION_PROFILE_IDC : standard;
  const constraints =
    Constraint.NonPacked |
    (fields ? Constraint.InterlacedSource : Constraint.ProgressiveSource | Constraint.FrameOnly) |
    (idc === Profile.RangeExtensions ? rangeConstraints(settings) : 0);
  return {
    general_profile_space: 0,
    general_tier_flag: false,
    general_profile_idc: idc,
    general_profile_compatibility_flags: 2 ** idc + (idc === Profile.Main ? 2 ** Profile.Main10 : 0),
    general_constraint_bytes: [constraints >> 8, constraints & 0xff, 0, 0, 0, 0],
    general_level_idc,
  };
}

/** Table A.2: Main 4:2:2 10, Main 4:4:4 or Main 4:4:4 10. No profile is for 8-bit 4:2:2 alone. */
function rangeConstraints({ chromaFormat, bitDepth }: Sampling): number {
  const common = Constraint.Max12Bit | Constraint.Max10Bit | Constraint.LowerBitRate;
  if (chromaFormat === '4:2:2') return common | Constraint.Max422Chroma;
  return common | (bitDepth === 8 ? Constraint.Max8Bit : 0);
}

/** What the profile of a codec string asks for. Throws an `OptionError` for one that the encoder does not write. */
export function samplingOfProfile(profile: ProfileTierLevel): Partial<Sampling> {
  const idc = profile.general_profile_space === 0 ? profile.general_profile_idc : undefined;
  if (idc === Profile.Main) return { chromaFormat: '4:2:0', bitDepth: 8 };
  if (idc === Profile.Main10) return { chromaFormat: '4:2:0', bitDepth: 10 };
  if (idc !== Profile.RangeExtensions) {
    throw new OptionError('The profile of the codec string must be Main, Main 10 or a range extensions profile.');
  }
  const [high, low] = profile.general_constraint_bytes;
  const has = (flag: Constraint): boolean => (((high << 8) | low) & flag) !== 0;
  if (!has(Constraint.Max12Bit)) return {};
  return {
    chromaFormat: has(Constraint.Max420Chroma) ? '4:2:0' : has(Constraint.Max422Chroma) ? '4:2:2' : '4:4:4',
    bitDepth: has(Constraint.Max8Bit) ? 8 : 10,
  };
}

/** 7.3.3, without sub-layers. */
export function writeProfileTierLevel(writer: BitWriter, profile: ProfileTierLevel): void {
  writer.u(profile.general_profile_space, 2);
  writer.flag(profile.general_tier_flag);
  writer.u(profile.general_profile_idc, 5);
  for (let j = 0; j < 32; j++) writer.u((profile.general_profile_compatibility_flags >>> j) & 1, 1);
  writer.bytes(profile.general_constraint_bytes);
  writer.u(profile.general_level_idc, 8);
}
