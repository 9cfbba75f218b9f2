import { MvVideoError } from '../base/errors.js';
import type { Block } from '../blocks/block-data.js';
import type { MediaInput } from '../demux/types.js';
import type { PictureFormat, Rect } from '../picture/picture-format.js';
import { blockPlace, codedPlace, codingOf, meterAgainst } from './areas.js';
import { Input } from './frames.js';
import { areaAt, psnrOfError } from './meter.js';
import type { PlaneScore } from './meter.js';
import { Pairing } from './pairing.js';
import type { Pair } from './pairing.js';
import type {
  ByPlane,
  Diff,
  DiffFacts,
  DiffOptions,
  FirstDifference,
  InputPicture,
  InputSummary,
  Quality,
  SourceDiff,
  WorstPlace,
} from './types.js';

const WORST_PICTURES = 5;
/** For each encode. Each takes a seek in all three videos. */
const WORST_PLACES = 3;

/** Measures PSNR and SSIM between two videos, each of which is Y4M or anything that we decode. */
export async function diffVideos(a: MediaInput, b: MediaInput, options: DiffOptions = {}): Promise<Diff> {
  const [first, second] = options.names ?? ['A', 'B'];
  const inputs: [Input, Input] = [new Input(first, a, options), new Input(second, b, options)];
  const pairing = new Pairing(inputs, false, (share) => options.progress?.(share));
  const format = await pairing.run();
  const { pairs, formats } = pairing;
  const worst = pairs
    .filter(({ scores }) => scores[0].error > 0)
    .toSorted((one, other) => other.scores[0].error - one.scores[0].error);
  return {
    summary: {
      ...qualityOf(meanOf(pairs)),
      ...factsOf([pairing], inputs, pairs.length, format),
      a: summaryOf(pairs, 0, formats[0]),
      b: summaryOf(pairs, 1, formats[1]),
      firstDifference: await firstDifferenceIn(pairs, inputs, format.visibleRect),
      worstPictures: worst.slice(0, WORST_PICTURES).map(({ pictures }) => pictures[0].index),
    },
    pictures: pairs.map((pair) => ({
      index: pair.pictures[0].index,
      ...qualityOf(pair.scores),
      a: pictureOf(pair, 0),
      b: pictureOf(pair, 1),
      worstArea: pair.worstArea,
    })),
  };
}

/** Measures two encodes against their source, over the pictures that both have, and finds where each is worse and why. */
export async function diffAgainstSource(
  a: MediaInput,
  b: MediaInput,
  source: MediaInput,
  options: DiffOptions = {},
): Promise<SourceDiff> {
  const original = new Input('the source', source, options);
  const encodes = [new Input('A', a, options), new Input('B', b, options)];
  const pairings = encodes.map(
    (encode, at) => new Pairing([original, encode], true, (share) => options.progress?.((at + share) / 2)),
  );
  const format = await pairings[0].run();
  if (!original.canReadAgain)
    throw new MvVideoError(
      'not-found',
      'The source is read once for each encode, and a pipe cannot be read again. Give it as a file.',
    );
  await pairings[1].run();
  const ofB = new Map(pairings[1].pairs.map((pair) => [pair.pictures[0].index, pair]));
  const both = pairings[0].pairs.flatMap((pair): Pair[][] => {
    const other = ofB.get(pair.pictures[0].index);
    return other ? [[pair, other]] : [];
  });
  if (both.length === 0)
    throw new MvVideoError(
      'no-video-track',
      'A and B have no picture of the source in common. Check that they were made from it.',
    );
  const [summaryA, summaryB] = pairings.map(({ formats }, at) => {
    const pairs = both.map((each) => each[at]);
    return { ...qualityOf(meanOf(pairs)), ...summaryOf(pairs, 1, formats[1]) };
  });
  const worst: WorstPlace[] = [];
  for (const side of encodes.every(({ canReadAgain }) => canReadAgain) ? (['b', 'a'] as const) : []) {
    const lossOf = ([ofA, other]: Pair[]): number =>
      (side === 'b' ? 1 : -1) * (other.scores[0].error - ofA.scores[0].error);
    const losing = both.filter((pairs) => lossOf(pairs) > 0).toSorted((one, other) => lossOf(other) - lossOf(one));
    for (const pairs of losing.slice(0, WORST_PLACES))
      worst.push(...(await worstPlaceIn(pairs, side, original, encodes, format.visibleRect)));
  }
  return {
    summary: { ...factsOf(pairings, [original, ...encodes], both.length, format), a: summaryA, b: summaryB, worst },
    pictures: both.map((pairs) => {
      const [ofA, other] = pairs.map((pair) => ({ ...qualityOf(pair.scores), ...pictureOf(pair, 1) }));
      return { index: pairs[0].pictures[0].index, a: ofA, b: other };
    }),
  };
}

function byPlane<Figure>([y, u, v]: Figure[]): ByPlane<Figure> {
  return u === undefined ? { y } : { y, u, v };
}

function qualityOf(scores: PlaneScore[]): Quality {
  return {
    psnr: byPlane(scores.map(({ error }) => psnrOfError(error))),
    ssim: byPlane(scores.map(({ ssim }) => ssim)),
  };
}

/** The errors are averaged, and not their decibels. */
function meanOf(pairs: Pair[]): PlaneScore[] {
  const mean = (cIdx: number, name: keyof PlaneScore): number =>
    pairs.reduce((sum, { scores }) => sum + scores[cIdx][name], 0) / pairs.length;
  return pairs[0].scores.map((_, cIdx) => ({ error: mean(cIdx, 'error'), ssim: mean(cIdx, 'ssim') }));
}

function pictureOf({ pictures }: Pair, side: number): InputPicture {
  const { index, type, bytes } = pictures[side];
  return type ? { index, type, bytes } : { index };
}

function factsOf(
  pairings: Pairing[],
  inputs: Input[],
  pictures: number,
  { visibleRect: { width, height } }: PictureFormat,
): DiffFacts {
  return {
    pictures,
    width,
    height,
    isAligned: pairings.every(({ isAligned }) => isAligned),
    isDamaged: inputs.some(({ isDamaged }) => isDamaged),
    notes: [...new Set(pairings.flatMap(({ notes }) => [...notes]))],
  };
}

function summaryOf(pairs: Pair[], side: number, { visibleRect: { width, height } }: PictureFormat): InputSummary {
  const types: InputSummary['types'] = {};
  let [bits, microseconds] = [0, 0];
  for (const { type, bytes = 0, duration } of pairs.map(({ pictures }) => pictures[side])) {
    if (!type) continue;
    const share = (types[type] ??= { pictures: 0, bits: 0 });
    share.pictures++;
    share.bits += 8 * bytes;
    bits += 8 * bytes;
    microseconds += duration;
  }
  return { width, height, ...(microseconds > 0 && { bitRate: Math.round((1e6 * bits) / microseconds) }), types };
}

async function firstDifferenceIn(pairs: Pair[], inputs: Input[], size: Rect): Promise<FirstDifference | null> {
  const { difference, pictures = [] } = pairs.find((pair) => pair.difference) ?? {};
  if (!difference) return null;
  const blockIn = async (input: Input, side: number): Promise<Block | undefined> => {
    const { index, type } = pictures[side];
    if (!type || !input.canReadAgain) return undefined;
    return input.withFrame(
      index,
      ({ blocks, format }) =>
        blocks?.blockAt(...blockPlace(blocks, codedPlace(format, size, difference.x, difference.y))),
      { parseOnly: true },
    );
  };
  return { picture: pictures[0].index, ...difference, a: await blockIn(inputs[0], 0), b: await blockIn(inputs[1], 1) };
}

/** The area in which one encode has the most error beyond the other's. */
async function worstPlaceIn(
  pairs: Pair[],
  side: WorstPlace['side'],
  original: Input,
  encodes: Input[],
  size: Rect,
): Promise<WorstPlace[]> {
  const picture = pairs[0].pictures[0].index;
  const meter = await meterAgainst(original, picture, size);
  if (!meter) return [];
  const sides = [];
  for (const [at, encode] of encodes.entries()) {
    const look = encode.withFrame(
      pairs[at].pictures[1].index,
      (frame) => {
        meter.load(1, frame);
        meter.measure();
        return { ...structuredClone(meter.map), blocks: frame.blocks, visibleRect: frame.format.visibleRect };
      },
      { blocks: true },
    );
    sides.push(await look);
  }
  const [a, b] = sides;
  if (!a || !b) return [];
  const lossAt = (at: number): number => (side === 'b' ? 1 : -1) * (b.errors[at] - a.errors[at]);
  const worst = a.errors.reduce((most, _, at) => (lossAt(at) > lossAt(most) ? at : most), 0);
  const area = areaAt(worst, size);
  const [ofA, ofB] = [a, b].map(({ errors, ssim, blocks, visibleRect }) => ({
    psnr: psnrOfError(errors[worst]),
    ssim: ssim[worst],
    coding: blocks && codingOf(blocks, area, size, visibleRect),
  }));
  return [{ side, picture, area, a: ofA, b: ofB }];
}
