import { counted, listed } from '../base/wording.js';
import type { Size } from '../blocks/explanation.js';
import { MvVideoError } from '../base/errors.js';
import { checkPictureSize } from '../picture/picture-limits.js';
import type { ChromaFormat, ColorSpace } from '../picture/picture-format.js';
import { OptionError, parseTools } from './coding-tools.js';
import type { CodingTools } from './coding-tools.js';

/** Which field of an interlaced frame is shown first. */
export type FieldOrder = 'top-first' | 'bottom-first';

/** How to code, whatever the pictures are like. */
export interface CodingOptions {
  /** From 0 to 51; 27 by default. It is the QP of P pictures: I pictures get a lower one, and B pictures a higher. */
  qp?: number;
  /** B pictures between two P pictures, from 0 (low delay) to 15. The default is 7, but less with `direct-p`. */
  bFrames?: number;
  /** How many earlier pictures a picture may refer to, from 1 to 4; 3 by default. */
  references?: number;
  /** The most frames from one key frame to the next; 250 by default. With 1, no frame refers to another. */
  keyInterval?: number;
  /** Code each frame as two field pictures. `best-field-first` implies `top-first`. */
  fields?: FieldOrder;
  /** Options and experimental tools, each `NAME` or `NAME=VALUE`, as for `--tool`. */
  tools?: readonly string[];
}

/** What the frames of a stream have in common. */
export interface FrameFormat {
  width: number;
  height: number;
  chromaFormat: Exclude<ChromaFormat, '4:0:0' | '4:4:0'>;
  bitDepth: 8 | 10;
  colorSpace: ColorSpace;
  chromaLocation: number;
  pixelAspectRatio: number;
  /** Frames a second. */
  frameRate: number;
}

/** Checked options, with their defaults filled in. */
export interface Coding extends Required<Omit<CodingOptions, 'fields' | 'tools'>> {
  fields: FieldOrder | null;
  tools: CodingTools;
}

export interface EncoderSettings extends Coding, FrameFormat {
  CtbLog2SizeY: number;
}

export const MAX_QP = 51;
export const MIN_CB_SIZE = 8;
const CTB_LOG2_SIZES = [6, 5, 4];

/** Width and height. */
const SMALLEST_PARTS = [
  [8, 4],
  [4, 8],
];
const SMALLEST_SQUARE = [8, 8];
const SMALLEST_ASYMMETRIC_PARTS = [
  [16, 4],
  [4, 16],
];

const UNKNOWN_COLOR_SPACE: ColorSpace = { primaries: null, transfer: null, matrix: null, fullRange: false };

function checkWhole(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new OptionError(`${name} is a whole number from ${min} to ${max}, not ${value}.`);
}

/** Throws an `OptionError`. */
export function codingOf(options: CodingOptions): Coding {
  const tools = parseTools(options.tools ?? []);
  const { qp = 27, bFrames = defaultBFrames(tools), references = 3, keyInterval = 250, fields } = options;
  if (fields !== undefined && fields !== 'top-first' && fields !== 'bottom-first') {
    throw new OptionError(`fields is top-first or bottom-first, not "${fields}".`);
  }
  const coding = {
    qp: checkWhole('qp', qp, 0, MAX_QP),
    bFrames: checkWhole('The number of B frames', bFrames, 0, 15),
    references: checkWhole('The number of references', references, 1, 4),
    keyInterval: checkWhole('The key interval', keyInterval, 1, 2 ** 24),
    fields: fields ?? (tools.bestFieldFirst ? 'top-first' : null),
    tools,
  };
  checkConflicts(coding);
  return coding;
}

/** `direct-p` acts in P pictures and some other tools in B pictures; together they get some of each. */
function defaultBFrames({ bFrames, directP, directB, bandwidth, smallBi }: CodingTools): number {
  if (bFrames === 'off') return 0;
  if (!directP) return 7;
  return bFrames || directB || bandwidth || smallBi === 'on' ? 1 : 0;
}

/** Refuses a tool that the picture structure would leave without effect. */
function checkConflicts({ tools, bFrames, references, keyInterval }: Coding): void {
  const { directP, mvCandidates, mvImplicit, bandwidth, bandwidthSize, bandwidthUniSize, partitionRefine } = tools;
  const interTools = {
    merge: tools.merge !== 'standard',
    'below-left': tools.belowLeft === 'off',
    'direct-p': directP,
    'direct-b': tools.directB,
    'mv-candidates': mvCandidates,
    'mv-implicit': mvImplicit,
    'partition-refine': partitionRefine,
    bandwidth,
    'small-bi=on': tools.smallBi === 'on',
    'temporal-mv=off': tools.temporalMv === 'off',
    'amp=off': tools.amp === 'off',
    'fractional-mv=off': tools.fractionalMv === 'off',
    'b-frames=on': tools.bFrames === 'on',
    'intra-in-p=off': tools.intraInP === 'off',
  };
  const interTool = Object.entries(interTools).find(([, value]) => value)?.[0];
  if (interTool && keyInterval === 1) {
    throw new OptionError(`${interTool} conflicts with a key interval of 1: it needs predicted pictures.`);
  }
  checkBFrames(tools, bFrames);
  if (bandwidthUniSize) checkHoldsPart('bandwidth-uni-size', bandwidthUniSize, SMALLEST_PARTS);
  else if (bandwidth) checkHoldsPart('bandwidth-size', bandwidthSize, smallestBiParts(tools));
  if (directP && references < 2) throw new OptionError('direct-p conflicts with 1 reference: it needs 2.');
}

function checkBFrames(tools: CodingTools, bFrames: number): void {
  if (tools.bFrames === (bFrames > 0 ? 'off' : 'on')) {
    throw new OptionError(`b-frames=${tools.bFrames} conflicts with ${counted(bFrames, 'B frame')}; choose one.`);
  }
  if (bFrames > 0) return;
  const refuse = (option: string, reason: string): never => {
    throw new OptionError(`${option} conflicts with ${tools.bFrames ? 'b-frames=off' : '0 B frames'}: ${reason}.`);
  };
  if (tools.bandwidth && !tools.bandwidthUniSize) {
    refuse(`bandwidth=${tools.bandwidth}`, 'it restricts bi-predicted parts');
  }
  if (tools.smallBi === 'on') refuse('small-bi=on', 'it acts in them');
  if (tools.directB) refuse('direct-b', 'it acts in them');
}

function smallestBiParts({ smallBi, amp }: CodingTools): number[][] {
  if (smallBi === 'on') return SMALLEST_PARTS;
  return [SMALLEST_SQUARE, ...(amp === 'on' ? SMALLEST_ASYMMETRIC_PARTS : [])];
}

function checkHoldsPart(name: string, { width, height }: Size, smallest: number[][]): void {
  if (smallest.some((part) => part[0] <= width && part[1] <= height)) return;
  const sizes = smallest.map((part) => part.join('x'));
  throw new OptionError(
    `${name}=${width}x${height} restricts nothing: the smallest such parts are ${listed(sizes, 'and')}.`,
  );
}

/** Throws an `OptionError`, or an `MvVideoError` for a size that cannot be coded. */
export function settingsOf(
  options: CodingOptions & Pick<FrameFormat, 'width' | 'height'> & Partial<FrameFormat>,
): EncoderSettings {
  const { width, height } = options;
  const coding = codingOf(options);
  checkPictureSize(width, height);
  if (width % 2 !== 0 || height % 2 !== 0) {
    throw new MvVideoError(
      'unsupported-config',
      `The encoder needs an even size, not ${width}x${height}. Crop or scale the video.`,
    );
  }
  const chromaFormat = options.chromaFormat ?? '4:2:0';
  if (coding.fields && chromaFormat === '4:2:0' && height % 4 !== 0) {
    const option = coding.tools.bestFieldFirst ? 'best-field-first' : 'fields';
    throw new OptionError(`${option} conflicts with a height of ${height}: 4:2:0 fields need a multiple of 4.`);
  }
  return {
    ...coding,
    width,
    height,
    chromaFormat,
    bitDepth: options.bitDepth ?? 8,
    colorSpace: options.colorSpace ?? UNKNOWN_COLOR_SPACE,
    chromaLocation: options.chromaLocation ?? 0,
    pixelAspectRatio: options.pixelAspectRatio ?? 1,
    frameRate: options.frameRate ?? 25,
    CtbLog2SizeY: ctbLog2SizesOf({ ...coding, width, height })[0],
  };
}

export function picturesPerFrame({ fields }: { fields?: FieldOrder | null }): number {
  return fields ? 2 : 1;
}

/** The sizes that `ctb` allows and that leave room for the tiles and slices, the largest first. Never none. */
export function ctbLog2SizesOf(settings: Coding & Size): number[] {
  const { ctb, tiles, slices } = settings.tools;
  const [width, height] = [settings.width, settings.height / picturesPerFrame(settings)];
  const excessWith = (log2Size: number): string | undefined => {
    const [columns, rows] = [width, height].map((side) => Math.ceil(side / (1 << log2Size)));
    if (tiles.width > columns || tiles.height > rows) return `tiles=${tiles.width}x${tiles.height}`;
    return slices > columns * rows ? `slices=${slices}` : undefined;
  };
  const allowed = typeof ctb === 'number' ? [Math.log2(ctb)] : CTB_LOG2_SIZES;
  const fitting = allowed.filter((log2Size) => !excessWith(log2Size));
  if (fitting.length > 0) return ctb === 'auto' ? fitting : fitting.slice(0, 1);
  const pictures = `${typeof ctb === 'number' ? `ctb=${ctb} in ` : ''}pictures of ${width}x${height}`;
  throw new OptionError(`${excessWith(Math.min(...allowed))} conflicts with ${pictures}, which have too few blocks.`);
}
