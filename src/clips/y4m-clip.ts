// Reads YUV4MPEG2.

import { asciiAt } from '../base/bytes.js';
import { checkPictureSize } from '../picture/picture-limits.js';
import { planeSizes } from '../encoder/raw-frame.js';
import type { ChromaFormat } from '../picture/picture-format.js';
import { truncatedFile } from '../codecs/errors.js';
import type { PieceReader } from '../demux/sources/byte-stream.js';
import type { OpenOptions } from '../demux/types.js';
import { MvVideoError } from '../base/errors.js';
import type { Clip, ClipFrame } from './clip.js';

export const Y4M_SIGNATURE = 'YUV4MPEG2';
/** By chroma_sample_loc_type. */
export const CHROMA_SITINGS = ['mpeg2', 'jpeg', 'paldv'];

const MAX_LINE = 4096;
const NEWLINE = 10;

class Bytes {
  readonly #reader: PieceReader;
  #rest: Uint8Array = new Uint8Array(0);

  constructor(reader: PieceReader) {
    this.#reader = reader;
  }

  async isAtEnd(): Promise<boolean> {
    if (this.#rest.length === 0) this.#rest = (await this.#reader.next()) ?? this.#rest;
    return this.#rest.length === 0;
  }

  async take(length: number, what: string): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length;) {
      if (await this.isAtEnd()) throw truncatedFile(`it ends inside ${what}`);
      const piece = this.#rest.subarray(0, length - filled);
      bytes.set(piece, filled);
      filled += piece.length;
      this.#rest = this.#rest.subarray(piece.length);
    }
    return bytes;
  }

  async line(what: string): Promise<string> {
    for (let text = ''; text.length < MAX_LINE;) {
      const byte = await this.take(1, what);
      if (byte[0] === NEWLINE) return text;
      text += asciiAt(byte, 0, 1);
    }
    throw malformed(`${what} has no end of line`);
  }
}

function malformed(what: string): MvVideoError {
  return new MvVideoError('damaged-stream', `The Y4M file is malformed: ${what}. Write it again.`);
}

/** The encoder clips them. */
function tooDeep(what: string, bitDepth: number): MvVideoError {
  return new MvVideoError(
    'damaged-stream',
    `The Y4M file states ${bitDepth} bits, but ${what} has samples above ${2 ** bitDepth - 1}, which are clipped. ` +
      'Check the depth in its header, and that the samples are little-endian.',
  );
}

/** `size` is that of the file, if known. The `frameRate` of the options is for a header that states none. */
export async function openY4m(
  reader: PieceReader,
  size: number | undefined,
  { frameRate: defaultRate = 25, warning }: Pick<OpenOptions, 'frameRate' | 'warning'>,
): Promise<Clip> {
  const bytes = new Bytes(reader);
  const header = await bytes.line('the header');
  const words = header.trim().split(/\s+/).slice(1);
  const tags = new Map(words.map((word) => [word[0], word.slice(1)]));
  const [width, height] = ['W', 'H'].map((tag) => Number(/^\d+$/.exec(tags.get(tag) ?? '')?.[0]));
  if (!(width > 0 && height > 0)) throw malformed('the header gives no size');
  checkPictureSize(width, height);
  // Older writers name the sampling in an X tag alone.
  const olderTag = words.find((word) => word.startsWith('XYSCSS='))?.split('=')[1];
  const { chromaFormat, bitDepth, chromaLocation } = samplingOf(tags.get('C') ?? olderTag?.toLowerCase() ?? '420');
  const frameRate = ratioOf(tags, 'F', 'rate') ?? defaultRate;
  const shape = {
    chromaFormat,
    bitDepth,
    chromaLocation,
    pixelAspectRatio: ratioOf(tags, 'A', 'sample shape'),
    colorSpace: { fullRange: words.includes('XCOLORRANGE=FULL') },
  };
  const sizes = planeSizes(width, height, chromaFormat);
  const Samples = bitDepth > 8 ? Uint16Array : Uint8Array;
  const planeBytes = sizes.map((plane) => plane.width * plane.height * Samples.BYTES_PER_ELEMENT);
  const timeOf = (index: number): number => Math.round((1e6 * index) / frameRate);

  async function* frames(): AsyncGenerator<ClipFrame, void> {
    const max = 2 ** bitDepth - 1;
    let checksRange = bitDepth % 8 !== 0;
    for (let index = 0; !(await bytes.isAtEnd()); index++) {
      const what = `frame ${index}`;
      if (!(await bytes.line(what)).startsWith('FRAME')) throw malformed(`${what} does not start with FRAME`);
      const planes = [];
      for (const [cIdx, plane] of sizes.entries()) {
        planes.push({ ...plane, data: new Samples((await bytes.take(planeBytes[cIdx], what)).buffer) });
      }
      if (checksRange && planes.some(({ data }) => data.some((sample: number) => sample > max))) {
        checksRange = false;
        warning?.(tooDeep(what, bitDepth));
      }
      yield { ...shape, planes, timestamp: timeOf(index), duration: timeOf(index + 1) - timeOf(index) };
    }
  }

  return {
    width,
    height,
    rotation: 0,
    flip: false,
    frameRate,
    frameCount:
      size && Math.floor((size - header.length) / planeBytes.reduce((sum, length) => sum + length, 'FRAME\n'.length)),
    fieldOrder: ({ t: 'top-first', b: 'bottom-first' } as const)[tags.get('I') as 't' | 'b'],
    frames: frames(),
    close: () => reader.close(),
  };
}

/** Y4M writes 0:0 for what is unknown. */
function ratioOf(tags: Map<string, string>, tag: string, meaning: string): number | undefined {
  const text = tags.get(tag) ?? '0:0';
  const [, numerator, denominator = '1'] = /^([\d.]+)(?::([\d.]+))?$/.exec(text) ?? [];
  if (Number(numerator) === 0) return undefined;
  const ratio = Number(numerator) / Number(denominator);
  if (ratio >= 1e-3 && ratio <= 1e6) return ratio;
  throw malformed(`its ${meaning} "${tag}${text}" is no ratio from ${tag}1:1000 to ${tag}1000000:1`);
}

function samplingOf(tag: string): { chromaFormat: ChromaFormat; bitDepth: number; chromaLocation: number } {
  const [, sampling, siting, depth = '8'] =
    /^(420|422|440|444|mono)(jpeg|mpeg2|paldv)?(?:p?(9|1[0-6]))?$/.exec(tag) ?? [];
  if (!sampling) {
    throw new MvVideoError(
      'unknown-format',
      `The Y4M file has the colour format "${tag}". Convert it to 4:2:0, 4:2:2, 4:4:0, 4:4:4 or mono.`,
    );
  }
  return {
    chromaFormat: sampling === 'mono' ? '4:0:0' : ([...sampling].join(':') as ChromaFormat),
    bitDepth: Number(depth),
    // A bare 420 means 420jpeg. Deeper formats cannot name a siting, and come from video, which has it at the left.
    chromaLocation: CHROMA_SITINGS.indexOf(siting ?? (tag === '420' ? 'jpeg' : 'mpeg2')),
  };
}
