import { kilobits } from '../analysis/check/findings.js';
import type { StreamSummary } from '../analysis/summary.js';
import { percentText } from '../base/figures.js';
import type { PictureHeaders, PictureLabels, SequenceHeaders } from '../codecs/header-stream.js';
import type { Media, Renditions, VideoTrack } from '../demux/types.js';
import { counted } from '../base/wording.js';
import { printable } from './report.js';

/** What only the codec's headers tell. */
export interface HeaderColumns extends Pick<PictureHeaders, 'type' | 'qp' | 'slices'>, PictureLabels {
  poc?: number;
  /** How many frames that are not shown at once come with it. `bytes` counts them too. */
  hiddenFrames?: number;
  width: number;
  height: number;
}

/** Times are in microseconds. */
export interface PictureRow extends Partial<HeaderColumns> {
  index: number;
  /** Its place in decoding order, in which hidden pictures count too. */
  decodeIndex: number;
  timestamp: number;
  key: boolean;
  bytes: number;
  /** The QP that the first slice starts with; blocks may differ. `qp` is the same. */
  sliceQp?: number;
}

export interface Info extends Renditions {
  container: Media['container'];
  duration: number;
  video: Pick<VideoTrack, 'codec' | 'width' | 'height' | 'pixelAspectRatio' | 'rotation' | 'flip' | 'frameCount'> &
    Partial<Omit<SequenceHeaders, 'format'> & Omit<SequenceHeaders['format'], 'pixelAspectRatio'>> & {
      codecString: string;
      frameRate: number;
      bitRate: number;
    };
  audio: { codec: string; sampleRate?: number; channels?: number } | null;
  summary: StreamSummary;
  pictures: PictureRow[];
}

const COLUMNS: Record<string, (row: PictureRow) => string | number | undefined> = {
  index: (row) => row.index,
  decoded: (row) => row.decodeIndex,
  time: (row) => seconds(row.timestamp),
  key: (row) => (row.key ? 'key' : ''),
  type: (row) => row.type,
  poc: (row) => row.poc,
  'slice QP': (row) => row.sliceQp,
  slices: (row) => row.slices,
  bytes: (row) => row.bytes,
  size: (row) => row.width && `${row.width}x${row.height}`,
  structure: (row) => row.structure,
  layer: (row) => row.temporalId,
  'frame type': (row) => row.frameType,
  hidden: (row) => row.hiddenFrames,
  'NAL type': (row) => row.nalType,
};

type Facts = Record<string, (string | false | 0 | undefined | null)[]>;

export function infoText(info: Info): string {
  const { container, duration, video, audio, summary, pictures } = info;
  const { colorSpace: color, bitDepth, chromaBitDepth } = video;
  const facts: Facts = {
    Container: [container],
    Duration: [`${seconds(duration)} s`, counted(video.frameCount, 'picture'), `${video.frameRate} a second`],
    Video: [
      `${video.codec} (${video.codecString})`,
      video.profile && (/^\d/.test(video.profile) ? `profile ${video.profile}` : `${video.profile} profile`),
      video.tier && `${video.tier} tier`,
      video.level !== undefined && `level ${video.level}`,
      `${Math.round(video.bitRate / 1000)} kbit/s`,
    ],
    Picture: [
      `${video.width}x${video.height}`,
      video.chromaFormat,
      bitDepth && (bitDepth === chromaBitDepth ? `${bitDepth} bits` : `${bitDepth} bits (chroma ${chromaBitDepth})`),
      video.pixelAspectRatio !== 1 && `pixel aspect ratio ${Number(video.pixelAspectRatio.toFixed(4))}`,
      video.rotation && `rotated ${video.rotation}° clockwise`,
      video.flip && 'mirrored',
    ],
    Colour: color
      ? [
          ...(['primaries', 'transfer', 'matrix'] as const).map((part) => `${part} ${color[part] ?? 'unspecified'}`),
          color.fullRange ? 'full range' : 'limited range',
        ]
      : [],
    Audio: [
      audio?.codec ?? 'none',
      audio?.sampleRate && `${audio.sampleRate} Hz`,
      audio?.channels && counted(audio.channels, 'channel'),
    ],
    ...renditionFacts(info),
    ...summaryFacts(summary),
  };
  const lines = Object.entries(facts)
    .filter(([, parts]) => parts.length > 0)
    .map(([name, parts]) => `${name.padEnd(10)} ` + printable(parts.filter(Boolean).join(', ')));
  return `${[...lines, '', ...table(pictures)].join('\n')}\n`;
}

function renditionFacts({ variants = [], audioTracks = [] }: Renditions): Facts {
  return Object.fromEntries([
    ...variants.map(({ width, height, bandwidth, codecs, selected }, at) => [
      `Variant ${at}`,
      [height && `${width}x${height}`, bandwidth && `${kilobits(bandwidth)}/s`, codecs, selected && 'selected'],
    ]),
    ...audioTracks.map(({ label, language, selected }, at) => [
      `Audio ${at}`,
      [label, language, selected && 'selected'],
    ]),
  ]);
}

function summaryFacts({ peakBitRate, peakPicture, gops, types, hrd, hdr, encoder }: StreamSummary): Facts {
  const allBits = Object.values(types).reduce((sum, { bits }) => sum + bits, 0);
  const { masteringDisplay: display, maxContentLightLevel, maxFrameAverageLightLevel, dynamic = [] } = hdr ?? {};
  const lengths =
    gops.shortest === gops.longest
      ? [`of ${counted(gops.longest, 'picture')}`]
      : [`of ${gops.shortest} to ${gops.longest} pictures`, `${gops.mean} on average`];
  return {
    Peak: peakBitRate ? [`${kilobits(peakBitRate)}/s in the second from picture ${peakPicture}`] : [],
    GOPs: [String(gops.count), ...lengths],
    Bits: Object.entries(types).map(
      ([type, share]) => `${type} ${percentText(share.bits, allBits)} in ${counted(share.pictures, 'picture')}`,
    ),
    ...Object.fromEntries(
      hrd.map(({ type, bitRate, size, isConstantRate, initialDelay }, at) => [
        hrd.length > 1 ? `HRD ${at}` : 'HRD',
        [
          type.toUpperCase(),
          `${isConstantRate ? 'constant' : 'at most'} ${kilobits(bitRate)}/s`,
          `buffer ${kilobits(size)}`,
          initialDelay !== null && `initial delay ${initialDelay.toFixed(3)} s`,
        ],
      ]),
    ),
    HDR: hdr
      ? [
          display && `mastered at ${display.minLuminance} to ${display.maxLuminance} cd/m²`,
          maxContentLightLevel !== undefined &&
            `MaxCLL ${maxContentLightLevel} cd/m², MaxFALL ${maxFrameAverageLightLevel} cd/m²`,
          ...dynamic,
        ]
      : [],
    Encoder: encoder ? [encoder.name] : [],
    Settings: encoder
      ? [
          Object.entries(encoder.settings)
            .map(([name, value]) => (value ? `${name}=${value}` : name))
            .join(' '),
        ]
      : [],
  };
}

function table(pictures: PictureRow[]): string[] {
  const columns = Object.entries(COLUMNS)
    .filter(([, valueOf]) => pictures.some((row) => valueOf(row) !== undefined))
    .map(([title, valueOf]) => {
      const cells = [title, ...pictures.map((row) => String(valueOf(row) ?? '?'))];
      const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
      return cells.map((cell) => cell.padStart(width));
    });
  return columns[0].map((_, line) => columns.map((cells) => cells[line]).join('  '));
}

function seconds(microseconds: number): string {
  return (microseconds / 1e6).toFixed(3);
}
