import type { PictureFormat } from '../picture/picture-format.js';
import type { VideoChunk } from './samples.js';

export interface StreamSummary {
  profile: string;
  /** In HEVC. */
  tier?: 'Main' | 'High';
  level: number;
  format: PictureFormat;
}

export interface PictureSummary {
  poc: number;
  type: 'I' | 'P' | 'B';
  nalType: string;
  /** In H.264 that may be interlaced. */
  structure?: 'frame' | 'fields' | 'mbaff';
  /** In HEVC. */
  temporalId?: number;
  /** Of the first slice. */
  qp: number;
  slices: number;
  width: number;
  height: number;
}

/** Describes a stream from its headers alone. */
export interface Summariser {
  /** As at the first picture. */
  readonly stream: StreamSummary | undefined;
  /** Takes each chunk in order. Gives nothing for a picture that is not decoded; throws if a header is damaged. */
  add(chunk: VideoChunk): PictureSummary | undefined;
}
