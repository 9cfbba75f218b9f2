// A second reading of docs/extension.md, plain and slow, that shares no code with the core. From the block data of a
// stream it derives again the motion of every direct part and the predictor of every vector that a tool predicted.
import type { Sps } from '../../../src/codecs/hevc/syntax/sps.js';
import type {
  Block,
  BlockData,
  DirectExplanation,
  Motion,
  Part,
  PartExplanation,
  Picture,
  Rect,
} from '../../../src/entries/codec.js';

type Vector = number[];

export interface Audit {
  faults: string[];
  compared: number;
}

const LISTS = ['l0', 'l1'] as const;
const ZERO = [0, 0];
const clip = (low: number, high: number, value: number): number => Math.min(high, Math.max(low, value));
const steps = (length: number): number[] => Array.from({ length: length / 4 }, (_, index) => 4 * index);
const covers = ({ x, y, width, height }: Rect, atX: number, atY: number): boolean =>
  atX >= x && atY >= y && atX < x + width && atY < y + height;

const distinct = (vectors: (Vector | undefined)[]): string[] => [...new Set(vectors.filter(Boolean).map(String))];
const motionsOf = (part: Part): unknown[] => LISTS.map((name) => part[name] && [part[name].mv, part[name].refIndex]);

function required<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`The picture lacks ${what}.`);
  return value;
}

const blocksOf = (picture: Picture): BlockData => required(picture.blocks, 'block data');

function scale(mv: Vector, from: number, to: number): Vector {
  if (from === to) return mv;
  const td = clip(-128, 127, from);
  const factor = clip(-4096, 4095, (clip(-128, 127, to) * Math.trunc((16_384 + (Math.abs(td) >> 1)) / td) + 32) >> 6);
  return mv.map((value) => clip(-32_768, 32_767, Math.sign(factor * value) * ((Math.abs(factor * value) + 127) >> 8)));
}

function median(vectors: (Vector | undefined)[]): Vector {
  const present = vectors.filter((mv) => mv !== undefined);
  if (present.length === 1) return present[0];
  return [0, 1].map((axis) => vectors.map((mv) => mv?.[axis] ?? 0).toSorted((a, b) => a - b)[1]);
}

/** The motion of a picture at a position, from the first of `lists` that is used, scaled to a distance. */
function collocated(
  picture: Picture,
  x: number,
  y: number,
  lists: number[],
  distance: number,
): { mv: Vector; motion: Motion; distance: number } | undefined {
  const blocks = blocksOf(picture);
  const part = required(
    blocks.blockAt(x, y)?.parts.find((each) => covers(each, x, y)),
    `a part at ${x},${y}`,
  );
  const motion = lists.map((list) => part[LISTS[list]]).find(Boolean);
  return (
    motion && {
      mv: scale(motion.mv, blocks.poc - motion.refPoc, distance),
      motion,
      distance: blocks.poc - motion.refPoc,
    }
  );
}

/** One picture while it is decoded. `lists` are its reference pictures. */
class Model {
  /** The parts decoded so far, with their slices. */
  readonly decoded: { part: Part; slice: number }[] = [];
  readonly poc: number;

  constructor(
    readonly picture: Picture,
    readonly lists: Picture[][],
    readonly sps: Sps,
  ) {
    this.poc = picture.info.poc;
  }

  tileAt(x: number, y: number): string {
    const { tileColumns, tileRows } = blocksOf(this.picture).tables.layout;
    return `${tileColumns.findIndex((start) => start > x)},${tileRows.findIndex((start) => start > y)}`;
  }

  /** `undefined` where it is not available. */
  neighbour(block: Block, x: number, y: number): Part | undefined {
    const found = this.decoded.findLast(({ part }) => covers(part, x, y));
    return found?.slice === block.slice && this.tileAt(x, y) === this.tileAt(block.x, block.y) ? found.part : undefined;
  }

  vectorOf(neighbour: Part | undefined, list: number, refPoc: number): Vector | undefined {
    const motions = [list, 1 - list].map((each) => neighbour?.[LISTS[each]]).filter((each) => each !== undefined);
    const motion = motions.find((each) => each.refPoc === refPoc) ?? motions[0];
    return motion && scale(motion.mv, this.poc - motion.refPoc, this.poc - refPoc);
  }

  medianNeighbours(block: Block, { x, y, width }: Rect): (Part | undefined)[] {
    const at = (atX: number, atY: number): Part | undefined => this.neighbour(block, atX, atY);
    return [at(x - 1, y), at(x, y - 1), at(x + width, y - 1) ?? at(x - 1, y - 1)];
  }

  spatialMedian(block: Block, area: Rect, list: number, refPoc: number, ofIntra?: Vector): Vector {
    const neighbours = this.medianNeighbours(block, area);
    return median(neighbours.map((part) => part && (this.vectorOf(part, list, refPoc) ?? ofIntra)));
  }

  candidates(block: Block, { x, y, width, height }: Part, list: number, refPoc: number): string[] {
    const at = (atX: number, atY: number): Vector | undefined =>
      this.vectorOf(this.neighbour(block, atX, atY), list, refPoc);
    const top = steps(width).map((step) => at(x + step, y - 1));
    const left = steps(height).map((step) => at(x - 1, y + step));
    const corners = [
      at(x + width, y - 1),
      at(x - 1, y - 1),
      this.sps.below_left_off_flag ? undefined : at(x - 1, y + height),
    ];
    if (this.sps.mv_candidates_idc === 3)
      return distinct([median([top[0], left[0], corners[0]]), top[0], left[0], ...corners]);
    const groups = [top, left, corners].map((group) => group.filter(Boolean));
    const firsts = groups.map((group) => group[0]);
    const temporal = [list, 1 - list]
      .filter((from) => this.lists[from].length > 0)
      .map((from) =>
        collocated(
          this.lists[from][0],
          (x + width / 2) & ~15,
          (y + height / 2) & ~15,
          [1 - from, from],
          this.poc - refPoc,
        ),
      )
      .find(Boolean);
    return distinct([median(firsts), ...(this.sps.mv_candidates_idc === 2 ? groups.flat() : firsts), temporal?.mv]);
  }

  template(block: Block, part: Part, list: number): Vector {
    const { refPoc, refIndex } = required(part[LISTS[list]], 'motion');
    const { x, y, width, height } = part;
    const positions: number[][] = [];
    const add = (left: number, top: number, columns: number, rows: number): void => {
      for (let index = 0; index < columns * rows; index++)
        positions.push([left + (index % columns), top + Math.floor(index / columns)]);
    };
    const lines = y % blocksOf(this.picture).tables.layout.unitSize ? 4 : 1;
    if (y === block.y && this.neighbour(block, x, y - 1)) add(x, y - lines, width, lines);
    if (x === block.x && this.neighbour(block, x - 1, y)) add(x - 4, y, 4, height);

    const [luma] = this.lists[list][refIndex].planes;
    const { buffer } = required(this.picture.trace, 'a trace').unfiltered;
    const current = luma.data instanceof Uint16Array ? new Uint16Array(buffer) : new Uint8Array(buffer);
    const sample = (i: number, j: number): number =>
      luma.data[clip(0, luma.height - 1, j) * luma.stride + clip(0, luma.width - 1, i)];
    const cost = ([mvX, mvY]: Vector): number =>
      positions.reduce((sum, [p, q]) => {
        const [i, j, f, g] = [p + (mvX >> 2), q + (mvY >> 2), mvX & 3, mvY & 3];
        const row = (line: number): number => (4 - f) * sample(i, line) + f * sample(i + 1, line);
        return sum + Math.abs(current[q * luma.width + p] - (((4 - g) * row(j) + g * row(j + 1) + 8) >> 4));
      }, 0);

    let best = this.spatialMedian(block, part, list, refPoc);
    let least = cost(best);
    for (const [step, reach] of [
      [4, 4],
      [2, 1],
      [1, 1],
    ]) {
      const centre = step === 4 ? best.map((value) => ((value + 2) >> 2) << 2) : best;
      for (let j = -reach; j <= reach; j++) {
        for (let i = -reach; i <= reach; i++) {
          const mv = [centre[0] + step * i, centre[1] + step * j];
          if (cost(mv) < least) [best, least] = [mv, cost(mv)];
        }
      }
    }
    return best;
  }

  /** For each list that a part without a merge list uses, the vector and the reference index. */
  inferred(block: Block, part: Part): unknown[] {
    const isMedian = this.sps.merge_idc === 1;
    const neighbours = isMedian ? this.medianNeighbours(block, part) : [];
    const present = [0, 1].filter((list) => this.lists[list].length > 0);
    const used = present.filter((list) => neighbours.some((neighbour) => neighbour?.[LISTS[list]]));
    const lists = (used.length > 0 ? used : present).slice(
      0,
      part.width + part.height === 12 && !this.sps.small_bi_flag ? 1 : 2,
    );
    const vector = (list: number): Vector =>
      isMedian ? this.spatialMedian(block, part, list, this.lists[list][0].info.poc) : ZERO;
    return [0, 1].map((list) => (lists.includes(list) ? [vector(list), 0] : undefined));
  }

  /** The same for a direct block of a B slice. */
  directB(x: number, y: number, direction: string): unknown[] {
    return ['backward', 'forward'].map((without, list) => {
      const distance = this.poc - this.lists[list][0].info.poc;
      return direction === without
        ? undefined
        : [collocated(this.lists[1][0], x & ~7, y & ~7, [0, 1], distance)?.mv ?? ZERO, 0];
    });
  }

  /** The vector and the reference index of a direct block of a P slice. */
  direct(block: Block, x: number, y: number, submode?: 'spatial' | 'projected' | 'blended'): [Vector, number] {
    const [pictures] = this.lists;
    const distances = pictures.map(({ info }) => this.poc - info.poc);
    const field = collocated(pictures[0], x, y, [0, 1], distances[0]);
    const projected = field?.mv ?? ZERO;
    if (this.sps.direct_p_idc === 1) {
      const sameParity = Math.max(
        0,
        distances.findIndex((distance) => distance % 2 === 0),
      );
      if (!field) return [ZERO, this.sps.direct_fields_flag ? sameParity : Math.min(1, pictures.length - 1)];
      return distances.includes(field.distance) ? [field.motion.mv, distances.indexOf(field.distance)] : [projected, 0];
    }
    if (this.sps.direct_p_idc === 2) {
      const spatial = this.spatialMedian(block, block, 0, pictures[0].info.poc, ZERO);
      const blended = projected.map((value, axis) => Math.round((value + 2 * spatial[axis]) / 3));
      return [{ spatial, projected, blended }[required(submode, 'a submode')], 0];
    }
    if (this.sps.direct_p_idc === 4 || pictures.length < 2) return [projected, 0];
    const earlier = collocated(pictures[1], x & ~7, y & ~7, [0, 1], distances[0])?.mv ?? ZERO;
    return [projected.map((value, axis) => clip(-32_768, 32_767, 2 * value - earlier[axis])), 0];
  }

  *directComparisons(block: Block, part: Part, direct: DirectExplanation): Generator<[unknown, unknown]> {
    const { submode, direction, hypothesis, run } = direct;
    for (const y of steps(part.height).map((step) => part.y + step)) {
      for (const x of steps(part.width).map((step) => part.x + step)) {
        yield [
          motionsOf(part),
          direction ? this.directB(x, y, direction) : [this.direct(block, x, y, submode), undefined],
        ];
      }
    }
    if (hypothesis) {
      const { poc } = this.lists[0][0].info;
      const difference = this.sps.direct_hypotheses_idc === 1 ? hypothesis.difference : ZERO;
      const mv = this.spatialMedian(block, block, 0, poc).map((value, axis) => value + difference[axis]);
      yield [
        [hypothesis.mv, hypothesis.refPoc],
        [mv, poc],
      ];
    }
    const isSkipped = block.mode === 'skip';
    yield [Boolean(run), this.sps.direct_runs_flag === 1 && isSkipped && hypothesis?.method !== 'coded'];
    yield [part.tools?.includes('strong-deblock'), this.sps.direct_strong_deblock_flag === 1 && isSkipped];
  }

  /** Pairs of what the decoder found and what it should have. */
  *comparisons(block: Block, part: Part, { direct, merge, vectors }: PartExplanation): Generator<[unknown, unknown]> {
    if (direct && direct.method !== 'spatial' && direct.method !== 'temporal')
      yield* this.directComparisons(block, part, direct);
    if (vectors.at(0)?.merge?.isInferred) yield [motionsOf(part), this.inferred(block, part)];
    if (this.sps.merge_idc)
      yield [
        [merge, part.merge],
        [undefined, undefined],
      ];
    if (this.sps.below_left_off_flag) {
      const candidates = [merge, ...vectors].flatMap((choice) => choice?.candidates ?? []);
      yield [candidates.some(({ source, l0, l1 }) => source === 'below-left' && (l0 ?? l1)), false];
    }
    for (const { list, refPoc, candidates, predictor } of vectors) {
      const listed = candidates.filter(({ status }) => status === 'listed').map((each) => each[LISTS[list]]?.mv);
      if (part.tools?.includes('candidates')) yield [listed, this.candidates(block, part, list, refPoc)];
      if (part.tools?.includes('median')) yield [predictor, this.spatialMedian(block, part, list, refPoc)];
      if (part.tools?.includes('template')) yield [predictor, this.template(block, part, list)];
    }
  }
}

/** Where a traced picture differs from the specification, and how many derivations were compared. */
export function compareWithModel(picture: Picture, lists: Picture[][], sps: Sps): Audit {
  const model = new Model(picture, lists, sps);
  const result: Audit = { faults: [], compared: 0 };
  for (const block of blocksOf(picture)) {
    const { parts } = required(picture.explain(block.x, block.y), 'an explanation');
    for (const [index, part] of block.parts.entries()) {
      for (const [found, wanted] of model.comparisons(block, part, parts[index])) {
        result.compared++;
        if (`${found}` !== `${wanted}`)
          result.faults.push(`POC ${model.poc} at ${part.x},${part.y}: ${found}, not ${wanted}`);
      }
      model.decoded.push({ part, slice: block.slice });
    }
  }
  return result;
}
