// NumPy's .npz: a ZIP archive with one .npy file for each array.
//
// The arrays grow side by side, but the archive holds one after another, each behind its final shape. So they wait on
// the disk until the last picture has come.

import { closeSync, readSync } from 'node:fs';
import { KIB } from '../base/bytes.js';
import { MvVideoError } from '../base/errors.js';
import { DEFAULT_GRID, fillArrays, NO_BLOCK } from '../blocks/block-arrays.js';
import type { BlockArrays } from '../blocks/block-arrays.js';
import type { BlockTables } from '../blocks/block-tables.js';
import { openNameless, writeAll } from './staged-file.js';
import { zipPieces } from './zip.js';
import type { ZipEntry } from './zip.js';

const BUFFER_BYTES = 256 * KIB;
const NPY_ALIGNMENT = 64;

/** NumPy's names for little-endian integers, which end in their size. */
type ItemType = '|u1' | '<i2' | '<i8';

/** One picture. */
export interface PackedArrays extends BlockArrays, Pick<BlockTables, 'index' | 'timestamp'> {}

/** Gathers block data as arrays, in a fixed amount of memory. */
export class NpzWriter {
  readonly #grid: number;
  readonly #stacks: Record<'mv' | 'ref' | 'qp' | 'mode' | 'index' | 'timestamp' | 'residual', Stack>;
  #latest: BlockArrays | undefined;
  #spare: BlockArrays | undefined;

  /** A file is made at `scratchPath` now and then, and loses that name at once. */
  constructor(scratchPath: string, grid = DEFAULT_GRID) {
    const stack = (type: ItemType, padding = 0): Stack => new Stack(type, padding, new Spool(scratchPath));
    this.#grid = grid;
    this.#stacks = {
      mv: stack('<i2'),
      ref: stack('<i2'),
      qp: stack('<i2'),
      mode: stack('|u1', NO_BLOCK),
      index: stack('<i8'),
      timestamp: stack('<i8'),
      residual: stack('<i2'),
    };
  }

  /** The arrays are good until the next call. */
  pack(tables: BlockTables): PackedArrays {
    this.#spare = fillArrays(tables, this.#grid, this.#spare);
    return { index: tables.index, timestamp: tables.timestamp, ...this.#spare };
  }

  /** Returns whether the picture's cells differ in number from those of the picture before. */
  add(picture: PackedArrays): boolean {
    const before = this.#latest;
    const { rows, columns, mvUnit, mv, ref, qp, mode, residual, index, timestamp } = (this.#latest = picture);
    if (before && before.mvUnit !== mvUnit) {
      const message = `The unit of vectors changes at picture ${index}. Export each part with --frames.`;
      throw new MvVideoError('unsupported-codec', message);
    }
    const stacks = this.#stacks;
    stacks.mv.add(mv, [rows, columns, 2, 2]);
    stacks.ref.add(ref, [rows, columns, 2]);
    stacks.qp.add(qp, [rows, columns]);
    stacks.mode.add(mode, [rows, columns]);
    stacks.index.add(int64(index), []);
    stacks.timestamp.add(int64(timestamp), []);
    if (residual) stacks.residual.add(residual.data, [residual.height, residual.width]);
    return before !== undefined && (before.rows !== rows || before.columns !== columns);
  }

  /** The archive; nothing if no picture has come. A piece is good until the next is asked for. */
  pieces(): Iterable<Uint8Array> {
    if (!this.#latest) return [];
    const arrays = Object.entries(this.#stacks)
      .filter(([, stack]) => stack.shape[0] > 0)
      .map(([name, stack]) => npyOf(name, stack.type, stack.shape, () => stack.pieces()));
    const scalars = Object.entries({ mv_unit: this.#latest.mvUnit, grid: this.#grid }).map(([name, value]) =>
      npyOf(name, '<i8', [], () => [new Uint8Array(int64(value).buffer)]),
    );
    return zipPieces([...arrays, ...scalars]);
  }

  close(): void {
    for (const { spool } of Object.values(this.#stacks)) spool.close();
  }
}

function int64(value: number): BigInt64Array {
  return BigInt64Array.of(BigInt(Math.round(value)));
}

function bytesIn(type: ItemType, shape: number[]): number {
  return shape.reduce((bytes, length) => bytes * length, Number(type.at(-1)));
}

/** Version 1.0 of the format. */
function npyOf(name: string, type: ItemType, shape: number[], data: () => Iterable<Uint8Array>): ZipEntry {
  const tuple = shape.join(', ') + (shape.length === 1 ? ',' : '');
  const text = `\x93NUMPY\x01\0\0\0{'descr': '${type}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const length = NPY_ALIGNMENT * Math.ceil((text.length + 1) / NPY_ALIGNMENT);
  const header = Buffer.from(`${text.padEnd(length - 1)}\n`, 'latin1');
  header.writeUInt16LE(length - text.indexOf('{'), text.indexOf('{') - 2);
  return {
    name: `${name}.npy`,
    size: length + bytesIn(type, shape),
    *pieces() {
      yield header;
      yield* data();
    },
  };
}

/** An array with one layer for each picture. Layers may differ in rows and columns, and are padded to the largest. */
class Stack {
  /** Successive layers of one shape. */
  readonly #runs: { shape: number[]; count: number }[] = [];

  constructor(
    readonly type: ItemType,
    private readonly paddingByte: number,
    readonly spool: Spool,
  ) {}

  get shape(): number[] {
    const largest = this.#runs.reduce<number[]>(
      (lengths, { shape }) => shape.map((length, axis) => Math.max(length, lengths[axis] ?? 0)),
      [],
    );
    return [this.#runs.reduce((sum, { count }) => sum + count, 0), ...largest];
  }

  add({ buffer, byteOffset, byteLength }: ArrayBufferView, shape: number[]): void {
    const run = this.#runs.at(-1);
    if (run?.shape.every((length, axis) => length === shape[axis])) run.count++;
    else this.#runs.push({ shape, count: 1 });
    this.spool.append(new Uint8Array(buffer, byteOffset, byteLength));
  }

  *pieces(): Generator<Uint8Array, void> {
    if (this.#runs.length === 1) return yield* this.spool.pieces();
    const largest = this.shape.slice(1);
    const padded = new Uint8Array(bytesIn(this.type, largest));
    let position = 0;
    for (const { shape, count } of this.#runs) {
      const layer = new Uint8Array(bytesIn(this.type, shape));
      const [rowBytes, paddedRowBytes] = [layer.length / shape[0], padded.length / largest[0]];
      padded.fill(this.paddingByte);
      for (let left = count; left > 0; left--, position += layer.length) {
        this.spool.read(layer, position);
        for (let row = 0; row < shape[0]; row++) {
          padded.set(layer.subarray(row * rowBytes, (row + 1) * rowBytes), row * paddedRowBytes);
        }
        yield padded;
      }
    }
  }
}

/** Bytes that are written once and then read. Unless they are few, they lie in a file without a name. */
class Spool {
  readonly #path: string;
  #descriptor: number | undefined;
  /** Holds all the bytes until there is a file. Its pages take memory only once they are written. */
  readonly #buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  #size = 0;

  constructor(path: string) {
    this.#path = path;
  }

  append(bytes: Uint8Array): void {
    if (this.#descriptor === undefined && this.#size + bytes.length > BUFFER_BYTES) {
      this.#descriptor = openNameless(this.#path);
      writeAll(this.#descriptor, this.#buffer.subarray(0, this.#size), 0);
    }
    if (this.#descriptor === undefined) this.#buffer.set(bytes, this.#size);
    else writeAll(this.#descriptor, bytes, this.#size);
    this.#size += bytes.length;
  }

  /** Fills all of `destination`. */
  read(destination: Uint8Array, position: number): void {
    if (this.#descriptor === undefined) this.#buffer.copy(destination, 0, position);
    else if (readSync(this.#descriptor, destination, 0, destination.length, position) < destination.length) {
      throw new Error('its scratch file has shrunk');
    }
  }

  *pieces(): Generator<Uint8Array, void> {
    for (let position = 0; position < this.#size; position += BUFFER_BYTES) {
      const piece = this.#buffer.subarray(0, this.#size - position);
      if (this.#descriptor !== undefined) this.read(piece, position);
      yield piece;
    }
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}
