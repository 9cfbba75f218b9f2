// What `diffVideos` gives. All of it survives JSON.

import type { Block } from '../blocks/block-data.js';
import type { OpenOptions } from '../demux/types.js';
import type { Rect } from '../picture/picture-format.js';

/** How `diffVideos` reads and compares. */
export interface DiffOptions extends Omit<OpenOptions, 'progress'> {
  /** How many threads decode. */
  threads?: number;
  /** Is called after each pair of pictures, with a rough share of the work that is done. */
  progress?: (share: number) => void;
  /**
   * What the notes and errors of `diffVideos` call its inputs.
   * @internal
   */
  names?: string[];
}

/** One figure for each plane. Monochrome video has `y` alone. */
export interface ByPlane<Figure> {
  y: Figure;
  u?: Figure;
  v?: Figure;
}

/** As ffmpeg's filters `psnr` and `ssim` define them. */
export interface Quality {
  /** In decibels. `null` stands for infinity: the samples are equal. */
  psnr: ByPlane<number | null>;
  ssim: ByPlane<number>;
}

/** A picture of one of the inputs. Y4M has neither a type nor bytes. */
export interface InputPicture {
  /** In that input's display order. */
  index: number;
  type?: 'I' | 'P' | 'B';
  bytes?: number;
}

/** The pictures of an input that were compared. Y4M has no rate and no types. */
export interface InputSummary {
  width: number;
  height: number;
  /** In bits a second. */
  bitRate?: number;
  /** By picture type. */
  types: Record<string, { pictures: number; bits: number }>;
}

/** What both kinds of summary have. */
export interface DiffFacts {
  /** How many pictures were compared, and at which size. Areas lie in that size. */
  pictures: number;
  width: number;
  height: number;
  /** False if some pictures may not belong together, or could not be paired. `notes` say more. */
  isAligned: boolean;
  /** Whether an input was damaged, so that concealed pictures count. */
  isDamaged: boolean;
  /** What was scaled, converted, shifted or left out. */
  notes: string[];
}

/** An area of 16x16 luma samples, or less at the picture's edge. */
export interface AreaQuality extends Rect {
  /** Of its luma. */
  psnr: number | null;
  ssim: number;
}

/** The first sample that differs, in display order. */
export interface FirstDifference {
  picture: number;
  plane: 'y' | 'u' | 'v';
  /** In luma samples. */
  x: number;
  y: number;
  /** The block that holds it in each input, where that has blocks. */
  a?: Block;
  b?: Block;
}

/** One video against another. */
export interface Diff {
  summary: DiffFacts &
    Quality & { a: InputSummary; b: InputSummary; firstDifference: FirstDifference | null; worstPictures: number[] };
  /** `index` is A's. */
  pictures: (Quality & { index: number; a: InputPicture; b: InputPicture; worstArea: AreaQuality })[];
}

/** How an area was coded. Means are weighted by area. */
export interface AreaCoding {
  qp: number;
  /** What the codec calls it, if not `QP`. Values of different names are on different scales. */
  qpName?: string;
  /** A block's bits are spread evenly over it. */
  bits: number;
  /** Of the block that covers the most of it. */
  mode: Block['mode'];
  blockSize: [width: number, height: number];
  /** Of the part in the area's middle, in quarter samples: one for each prediction, with its reference's display index. */
  vectors: { mv: [x: number, y: number]; refFrame?: number }[];
}

/** A place where one encode is worse than the other. */
export interface WorstPlace {
  /** Which one. */
  side: 'a' | 'b';
  /** The source's index. */
  picture: number;
  area: Rect;
  a: Pick<AreaQuality, 'psnr' | 'ssim'> & { coding?: AreaCoding };
  b: WorstPlace['a'];
}

/** Two encodes against their source. */
export interface SourceDiff {
  summary: DiffFacts & {
    a: Quality & InputSummary;
    b: Quality & InputSummary;
    /** The pictures in which B loses the most against A, the worst first, and then those in which A does. */
    worst: WorstPlace[];
  };
  /** `index` is the source's. */
  pictures: { index: number; a: Quality & InputPicture; b: Quality & InputPicture }[];
}

/** The luma quality of each 16x16 area of one picture, row by row. */
export interface AreaMap {
  columns: number;
  rows: number;
  /** The mean of the squared errors, as a share of the peak's square. */
  errors: Float32Array;
  ssim: Float32Array;
}
