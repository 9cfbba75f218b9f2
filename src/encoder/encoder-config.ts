// From the configuration of an `MvVideoEncoder` to the settings of a stream.

import { MvVideoError } from '../base/errors.js';
import { parseCodecString } from '../codecs/hevc/codec-string.js';
import { EXPERIMENTAL_OPTIONS, OptionError } from './coding-tools.js';
import { formatFor } from './convert-frame.js';
import type { MvVideoEncoderConfig } from './encoder-types.js';
import type { RawFrame } from './raw-frame.js';
import { settingsOf } from './settings.js';
import type { EncoderSettings, FrameFormat } from './settings.js';
import { samplingOfProfile } from './syntax/profile-writer.js';

/** Without the first frame it only checks. Throws `unsupported-codec`, `unsupported-config` or `limit-exceeded`. */
export function settingsFor(config: MvVideoEncoderConfig, first?: RawFrame): EncoderSettings {
  try {
    const { bitrateMode = 'quantizer', latencyMode, bFrames } = config;
    if (bitrateMode !== 'quantizer') {
      throw new OptionError(`The encoder has no rate control: bitrateMode is quantizer, not ${bitrateMode}.`);
    }
    if (latencyMode === 'realtime' && bFrames) throw new OptionError('latencyMode realtime conflicts with B frames.');
    const sampling = samplingOf(config);
    return settingsOf({
      ...config,
      ...(first ? formatFor(first, sampling) : { chromaFormat: '4:4:4', ...sampling }),
      pixelAspectRatio: pixelAspectRatioOf(config, first),
      bFrames: latencyMode === 'realtime' ? 0 : bFrames,
      frameRate: config.framerate,
    });
  } catch (cause) {
    throw cause instanceof OptionError ? new MvVideoError('unsupported-config', cause.message, { cause }) : cause;
  }
}

function samplingOf(config: MvVideoEncoderConfig): Partial<Pick<FrameFormat, 'chromaFormat' | 'bitDepth'>> {
  const { codec } = config;
  const profile = parseCodecString(codec);
  if (!profile && codec !== 'hvc1' && codec !== 'hev1') {
    throw new MvVideoError(
      'unsupported-codec',
      `MvVideoEncoder does not encode "${codec}". It writes HEVC: use "hvc1", or a string such as "hvc1.1.6.L93.B0".`,
    );
  }
  const experimental = config.tools?.find((option) => EXPERIMENTAL_OPTIONS.includes(option));
  if (profile && experimental) {
    throw new OptionError(
      `${experimental} conflicts with the profile of "${codec}", as it is experimental. Use "hvc1".`,
    );
  }
  const allowed = profile ? samplingOfProfile(profile) : {};
  const { chromaFormat = allowed.chromaFormat, bitDepth = allowed.bitDepth } = config;
  if (chromaFormat && !['4:2:0', '4:2:2', '4:4:4'].includes(chromaFormat)) {
    throw new OptionError(`chromaFormat is 4:2:0, 4:2:2 or 4:4:4, not ${chromaFormat}.`);
  }
  if (bitDepth !== undefined && bitDepth !== 8 && bitDepth !== 10) {
    throw new OptionError(`bitDepth is 8 or 10, not ${bitDepth}.`);
  }
  // The names of chroma formats sort by how much they hold.
  const hasMoreChroma = chromaFormat && allowed.chromaFormat && chromaFormat > allowed.chromaFormat;
  const isDeeper = bitDepth && allowed.bitDepth && bitDepth > allowed.bitDepth;
  if (hasMoreChroma || isDeeper) {
    throw new OptionError(`${chromaFormat} at ${bitDepth} bits conflicts with the profile of "${codec}".`);
  }
  return { ...(chromaFormat && { chromaFormat }), ...(bitDepth && { bitDepth }) };
}

/** A frame keeps its shape, however it is scaled. */
function pixelAspectRatioOf(config: MvVideoEncoderConfig, first: RawFrame | undefined): number {
  const { width, height, displayWidth, displayHeight } = config;
  if (displayWidth && displayHeight) return (displayWidth * height) / (displayHeight * width);
  if (!first) return 1;
  const [luma] = first.planes;
  if (luma.width === width && luma.height === height) return first.pixelAspectRatio;
  const ratio = (first.pixelAspectRatio * luma.width * height) / (luma.height * width);
  // Scaling to an even size is no reason for samples that are almost square.
  return Math.abs(ratio - 1) < 0.01 ? 1 : ratio;
}
