import type { PictureHeaders, PictureLabels, SequenceHeaders } from '../codecs/header-stream.js';
import type { Media, VideoTrack } from '../demux/types.js';
import { counted } from '../base/wording.js';
import { printable } from './report.js';

/** What only the codec's headers tell. */
export interface HeaderColumns extends Pick<PictureHeaders, 'type' | 'qp' | 'slices'>, PictureLabels {
  poc?: number;
  width: number;
  height: number;
}

/** Times are in microseconds. */
export interface PictureRow extends Partial<HeaderColumns> {
  index: number;
  timestamp: number;
  key: boolean;
  bytes: number;
  /** The QP that the first slice starts with; blocks may differ. `qp` is the same. */
  sliceQp?: number;
}

export interface Info {
  container: Media['container'];
  duration: number;
  video: Pick<VideoTrack, 'codec' | 'width' | 'height' | 'pixelAspectRatio' | 'rotation' | 'flip' | 'frameCount'> &
    Partial<Omit<SequenceHeaders, 'format'> & Omit<SequenceHeaders['format'], 'pixelAspectRatio'>> & {
      codecString: string;
      frameRate: number;
      bitRate: number;
    };
  audio: { codec: string; sampleRate?: number; channels?: number } | null;
  pictures: PictureRow[];
}

const COLUMNS: Record<string, (row: PictureRow) => string | number | undefined> = {
  index: (row) => row.index,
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
  'NAL type': (row) => row.nalType,
};

export function infoText({ container, duration, video, audio, pictures }: Info): string {
  const { colorSpace: color, bitDepth, chromaBitDepth } = video;
  const facts: Record<string, (string | false | 0 | undefined)[]> = {
    Container: [container],
    Duration: [`${seconds(duration)} s`, counted(video.frameCount, 'picture'), `${video.frameRate} a second`],
    Video: [
      `${video.codec} (${video.codecString})`,
      video.profile && `${video.profile} profile`,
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
  };
  const lines = Object.entries(facts)
    .filter(([, parts]) => parts.length > 0)
    .map(([name, parts]) => name.padEnd(11) + printable(parts.filter(Boolean).join(', ')));
  return `${[...lines, '', ...table(pictures)].join('\n')}\n`;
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
