// The md5s of block data that a manifest's rows state. Each layer lists entries such as "64,0,16,8:skip". Those of a
// picture are sorted as text, and make one line with spaces between them.
import { createHash } from 'node:crypto';
import { ascii, TextWriter } from '../../../src/blocks/text-writer.js';
import type { Block, BlockData, Motion } from '../../../src/entries/codec.js';

type Area = Pick<Block, 'x' | 'y' | 'width' | 'height'>;

const [COMMA, COLON, NO_MOTION, SPACE] = [',', ':', ':-', ' '].map(ascii);
const MODES = { intra: ascii(':intra'), inter: ascii(':inter'), skip: ascii(':skip') };
const MAX_ENTRY_BYTES = 128;
/** A key of 53 bits holds the ranks of x and y, and the number of the entry. */
const [POSITIONS, MAX_ENTRIES] = [2 ** 15, 2 ** 23];

/** The place of each position among all, when they are sorted as text. */
const RANKS = new Uint16Array(POSITIONS);
for (const [rank, position] of Array.from(RANKS.keys(), String).toSorted().entries()) RANKS[Number(position)] = rank;

/** No two entries of a picture start at one position, so sorting numbers sorts them, and no string is made. */
class Layer {
  readonly hash = createHash('md5');
  readonly #writer = new TextWriter();
  #keys: number[] = [];

  /** Starts an entry with a position. */
  at(x: number, y: number): TextWriter {
    const writer = this.#writer;
    writer.reserve(MAX_ENTRY_BYTES);
    writer.field(SPACE, x);
    writer.field(COMMA, y);
    this.#keys.push((RANKS[x] * POSITIONS + RANKS[y]) * MAX_ENTRIES + this.#keys.length);
    return writer;
  }

  area({ x, y, width, height }: Area): TextWriter {
    const writer = this.at(x, y);
    writer.field(COMMA, width);
    writer.field(COMMA, height);
    return writer;
  }

  endPicture(): void {
    const text = this.#writer.take();
    const starts = new Uint32Array(this.#keys.length + 1).fill(text.length);
    for (let at = 0, count = 0; at < text.length; at++) if (text[at] === 0x20) starts[count++] = at;
    const sorted = new Uint8Array(text.length);
    let length = 0;
    for (const key of Float64Array.from(this.#keys).toSorted()) {
      const entry = key % MAX_ENTRIES;
      for (let at = starts[entry]; at < starts[entry + 1]; at++) sorted[length++] = text[at];
    }
    this.hash.update(sorted.subarray(1)).update('\n');
    this.#keys = [];
  }
}

export class BlockDigests {
  readonly #layers = {
    cu: new Layer(),
    qp: new Layer(),
    pu: new Layer(),
    intra: new Layer(),
    motion: new Layer(),
    tu: new Layer(),
  };

  add(picture: BlockData): void {
    const { cu, qp, pu, intra, motion, tu } = this.#layers;
    // Their reference decoders name a reference by its slot, and list only the transforms that have coefficients.
    const isOfAom = picture.codec === 'av1' || picture.codec === 'vp9';
    const reference = isOfAom ? 'refIndex' : 'refPoc';
    for (const block of picture) {
      cu.area(block).text(MODES[block.mode]);
      qp.area(block).field(COLON, block.qp);
      for (const part of block.parts) {
        pu.area(part);
        if (part.intraMode !== undefined) intra.area(part).field(COLON, part.intraMode);
        if (block.mode === 'intra') continue;
        const writer = motion.area(part);
        writeMotion(writer, part.l0, reference);
        writeMotion(writer, part.l1, reference);
      }
      for (const transform of block.transforms) {
        if (isOfAom && transform.coded) tu.area(transform);
        // libde265 cannot tell a block without transforms from one with a single transform.
        if (!isOfAom && transform.size < block.width) tu.at(transform.x, transform.y).field(COMMA, transform.size);
      }
    }
    for (const layer of Object.values(this.#layers)) layer.endPicture();
  }

  /** By the name of each layer. */
  finish(): Record<string, string> {
    return Object.fromEntries(Object.entries(this.#layers).map(([name, { hash }]) => [name, hash.digest('hex')]));
  }
}

function writeMotion(writer: TextWriter, motion: Motion | undefined, reference: 'refIndex' | 'refPoc'): void {
  if (!motion) return writer.text(NO_MOTION);
  writer.fraction(COLON, motion.mv[0]);
  writer.fraction(COMMA, motion.mv[1]);
  writer.field(COMMA, motion[reference]);
}
