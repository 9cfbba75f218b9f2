import { beforeAll, describe, expect, test } from 'vitest';
import { TILE_PADDING_BYTES } from '../../../src/core/av1/structures.js';
import { AV1_LAYOUT } from '../../../tools/build/binaries.js';
import { compileCore } from '../../../tools/build/wasm/compile.js';
import { range } from '../../../tools/support/fixtures.js';
import { seededChoices } from '../../../tools/support/random.js';

const [CDFS, RECORD, DATA] = [0x80000, 0x81000, 0x82000];
const memory = new WebAssembly.Memory({ initial: 16, maximum: 16 });
let core;

beforeAll(async () => {
  const { binary } = await compileCore('src/core/av1/parsing/twins.ts', { ...AV1_LAYOUT, isUnoptimized: true });
  core = (await WebAssembly.instantiate(binary, { env: { memory } })).instance.exports;
  core.initCoderTables();
}, 60_000);

const floorLog2 = (value) => 31 - Math.clz32(value);

/** 8.2.2 and 8.2.6. A CDF ends with 32768 and its count. */
class PlainDecoder {
  position = 0;
  range = 1 << 15;

  constructor(data, adapts) {
    Object.assign(this, { data, adapts });
    this.value = 0x7fff ^ this.#bits(15);
  }

  #bits(count) {
    let bits = 0;
    for (; count > 0; count--, this.position++) {
      bits = 2 * bits + (((this.data[this.position >> 3] ?? 0) >> (7 - (this.position & 7))) & 1);
    }
    return bits;
  }

  symbol(cdf) {
    const count = cdf.length - 1;
    let [symbol, current, previous] = [-1, this.range, 0];
    do {
      previous = current;
      symbol++;
      current = (((this.range >> 8) * ((32768 - cdf[symbol]) >> 6)) >> 1) + 4 * (count - symbol - 1);
    } while (this.value < current);
    const shift = 15 - floorLog2(previous - current);
    this.range = (previous - current) << shift;
    this.value = this.#bits(shift) ^ (((this.value - current + 1) << shift) - 1);
    if (this.adapts) adapt(cdf, symbol);
    return symbol;
  }

  literal(bits) {
    return range(0, bits).reduce((value) => 2 * value + this.symbol([1 << 14, 1 << 15, 0]), 0);
  }
}

function adapt(cdf, symbol) {
  const count = cdf.length - 1;
  const rate = 3 + Number(cdf[count] > 15) + Number(cdf[count] > 31) + Math.min(floorLog2(count), 2);
  for (let at = 0; at < count - 1; at++) cdf[at] += at < symbol ? -(cdf[at] >> rate) : (32768 - cdf[at]) >> rate;
  cdf[count] += Number(cdf[count] < 32);
}

/** A CDF as the core keeps it. */
function lanesOf(cdf) {
  const count = cdf.length - 1;
  const lanes = new Uint16Array(2 << floorLog2(count - 1));
  lanes.set(cdf.slice(0, count).map((value) => 32768 - value));
  return lanes.with(-1, cdf[count]);
}

function start(data, adapts) {
  new Uint8Array(memory.buffer, DATA).set([...data, ...new Uint8Array(TILE_PADDING_BYTES), 255, 255, 255, 255]);
  core.startCoder(DATA, data.length, adapts);
  return new PlainDecoder(data, adapts);
}

describe("AV1's symbol decoder", () => {
  test.each(range(2, 17))('reads and adapts as specified with %i symbols, also past the data', (count) => {
    const { between, pick } = seededChoices(count);
    for (let run = 0; run < 24; run++) {
      const [low, high] = pick([
        [1, 32767],
        [1, 40],
        [32700, 32767],
      ]);
      const bounds = range(1, count).map(() => between(low, high));
      const cdf = [...bounds.toSorted((a, b) => a - b), 32768, 0];
      const lanes = new Uint16Array(memory.buffer, CDFS, lanesOf(cdf).length);
      lanes.set(lanesOf(cdf));
      const data = range(0, between(1, 80)).map(() => pick([0, 255, between(0, 255), between(0, 255)]));
      const plain = start(data, run % 4 > 0);
      const [found, wanted] = [[], []];
      for (let step = 0; step < 150; step++) {
        const bits = pick([0, 0, 0, 0, 0, 1, 9]);
        found.push(core.readSymbol(CDFS, count), core.readLiteral(bits), core.bitsRead(), ...lanes);
        wanted.push(plain.symbol(cdf), plain.literal(bits), plain.position - 15, ...lanesOf(cdf));
      }
      expect(found.join(), `run ${run}`).toBe(wanted.join());
    }
  });

  test.each([
    { data: [0x5a, 0x80], bits: 8, endsRightly: 1, hasOverrun: 0 },
    { data: [0x5a, 0x80, 0, 0], bits: 8, endsRightly: 1, hasOverrun: 0 },
    { data: [0x5a, 0x01], bits: 15, endsRightly: 1, hasOverrun: 0 },
    { data: [0x5a, 0x80, 0, 1], bits: 8, endsRightly: 0, hasOverrun: 0 },
    { data: [0x5a, 0xc0], bits: 8, endsRightly: 0, hasOverrun: 0 },
    { data: [0x5a, 0x00], bits: 8, endsRightly: 0, hasOverrun: 0 },
    { data: [0x5a, 0x01], bits: 16, endsRightly: 0, hasOverrun: 1 },
  ])('checks the padding of $data after $bits bits', ({ data, bits, ...wanted }) => {
    start(data, false);
    while (core.bitsRead() < bits) core.readLiteral(1);
    expect(core.bitsRead()).toBe(bits);
    expect({ endsRightly: core.endsRightly(), hasOverrun: core.hasOverrun() }).toEqual(wanted);
  });
});

/** A block anywhere in a tile, with a vector to a place in or near that tile. Places count luma samples. */
function randomCopy({ between, pick }) {
  const side = pick([64, 128]);
  const [subX, subY] = pick([
    [0, 0],
    [1, 0],
    [1, 1],
  ]);
  const [left, top] = [side * between(0, 2), side * between(0, 2)];
  const tile = { left, top, right: left + 8 * between(1, 120), bottom: top + 8 * between(1, 50) };
  const [width, height] = [0, 1].map(() => pick([4, 4, 8, 16, 64, side]));
  const x = between(tile.left, tile.right - 1) & -width;
  const y = between(tile.top, tile.bottom - 1) & -height;
  const near = (...places) => pick(places) + pick([0, 0, between(-5, 5)]);
  const source = {
    x: near(tile.left, tile.right - width, (x & -side) - width, (x & -64) - 256 - width, between(left, tile.right)),
    y: near(tile.top, tile.bottom - height, (y & -side) - height, (y | (side - 1)) + 1 - height, between(top, y)),
  };
  const hasChroma = ((((x + width) / 4) & subX) | (((y + height) / 4) & subY)) === 0;
  const read = {
    left: source.x - (hasChroma && width < 8 ? 4 * subX : 0),
    top: source.y - (hasChroma && height < 8 ? 4 * subY : 0),
    right: source.x + width,
    bottom: source.y + height,
  };
  return { side, subX, subY, tile, x, y, width, height, source, hasChroma, read };
}

const isInTile = ({ read, tile }) =>
  read.left >= tile.left && read.top >= tile.top && read.right <= tile.right && read.bottom <= tile.bottom;

/** is_mv_valid, with its delay of four times 64 samples. */
function isValid(copy) {
  const { side, tile, x, y, read } = copy;
  const rowsBack = Math.floor(y / side) - Math.floor((read.bottom - 1) / side);
  const columnsBack = (x >> 6) - ((read.right - 1) >> 6);
  const columns = Math.ceil((tile.right - tile.left) / 64);
  const gradient = side === 128 ? 6 : 5;
  return isInTile(copy) && rowsBack >= 0 && columnsBack + rowsBack * Math.min(columns, gradient) > 4;
}

function readsEarlierSuperblocks(copy) {
  const { side, x, y, read } = copy;
  const orderOf = (across, down) => 100 * Math.floor(down / side) + Math.floor(across / side);
  return isInTile(copy) && orderOf(read.right - 1, read.bottom - 1) < orderOf(x, y);
}

test('intra block copy takes every valid vector, and none that reads samples which are not decoded', () => {
  const random = seededChoices(1);
  const copies = range(0, 20_000).map(() => randomCopy(random));
  const accepts = ({ side, subX, subY, tile, x, y, width, height, source, hasChroma }) => {
    core.setFormat(side / 4, subX, subY);
    core.setTile(tile.left / 4, tile.right / 4, tile.top / 4, tile.bottom / 4);
    core.setBlock(x / 4, y / 4, width / 4, height / 4);
    return core.acceptsCopy(RECORD, hasChroma, source.x - x, source.y - y) === 1;
  };
  const valid = copies.filter(isValid);
  expect(valid.length).toBeGreaterThan(1000);
  expect(valid.find((copy) => !accepts(copy))).toBeUndefined();
  expect(copies.find((copy) => accepts(copy) !== readsEarlierSuperblocks(copy))).toBeUndefined();
});
