// Reads two videos side by side, keeps them aligned, and measures each pair of pictures.

import { MvVideoError } from '../base/errors.js';
import { counted } from '../base/wording.js';
import { chromaShifts } from '../picture/picture-format.js';
import type { PictureFormat } from '../picture/picture-format.js';
import { findShift, LOOK_BACK, PROBES, SEARCHES, ShiftWatch } from './alignment.js';
import type { Shift } from './alignment.js';
import type { Frame, Input } from './frames.js';
import { areaAt, Meter, psnrOfError } from './meter.js';
import type { PlaneScore, Side } from './meter.js';
import type { AreaQuality, FirstDifference, InputPicture } from './types.js';

const SIDES = [0, 1] as const;
const MAX_SHIFTS = 16;
const MAX_NOTES = 40;
/** A distance of 18 dB. No encode is that far from its source. */
const UNRELATED = 1000;

export interface Pair {
  pictures: (InputPicture & { duration: number })[];
  scores: PlaneScore[];
  worstArea: AreaQuality;
  /** On the first pair that differs. */
  difference?: Omit<FirstDifference, 'picture'>;
}

/** The first input is the reference. If it is a source, the other is brought to its size; else the smaller is. */
export class Pairing {
  readonly pairs: Pair[] = [];
  readonly notes = new Set<string>();
  isAligned = true;
  /** Of each input's first picture. */
  readonly formats: PictureFormat[] = [];
  #meter: Meter | undefined;
  /** Pairs before this are not shifted again. */
  #settled = 0;

  constructor(
    private readonly inputs: [Input, Input],
    private readonly hasSource: boolean,
    private readonly progress: (share: number) => void,
  ) {}

  /** Gives the format that was compared in. */
  async run(): Promise<PictureFormat> {
    let starts: number[] | undefined = [0, 0];
    for (let shifts = 0; starts; shifts++) {
      const shift: Shift | undefined = await this.#measureFrom(starts);
      starts = shift && this.#apply(shift, shifts < MAX_SHIFTS);
    }
    if (this.#meter && this.pairs.length > 0) return this.#meter.format;
    throw new MvVideoError('no-video-track', ['There are no pictures to compare.', ...this.notes].join(' '));
  }

  /** Up to the end of either input, or to where they are found to be shifted. */
  async #measureFrom(starts: number[]): Promise<Shift | undefined> {
    const readers = this.inputs.map((input, side) => input.frames(starts[side]));
    const watch = new ShiftWatch();
    try {
      for (;;) {
        const frames = await Promise.all(readers.map(async (reader) => (await reader.next()).value || undefined));
        const [reference, test] = frames;
        if (!reference || !test) return this.#noteRest(frames);
        const meter = (this.#meter ??= await Meter.create(this.#formatFor(reference, test)));
        this.#measure(meter, [reference, test]);
        watch.add(meter.fingerprint(0), meter.fingerprint(1));
        if (!watch.isSuspicious) continue;
        if (!this.inputs.every(({ canReadAgain }) => canReadAgain) && watch.share < SEARCHES[1].share)
          return this.#giveUpOnPipe();
        const shift = await this.#search(meter.format);
        if (shift) return shift;
        if (watch.distance > UNRELATED) this.#doubt(reference);
        watch.calm();
      }
    } finally {
      await Promise.allSettled(readers.map((reader) => reader.return()));
    }
  }

  #measure(meter: Meter, frames: Frame[]): void {
    for (const side of SIDES) {
      const done = meter.load(side, frames[side]);
      const since = this.pairs.length > 0 ? ` from its picture ${frames[side].index} on` : '';
      if (done.length > 0) this.#note(`${this.inputs[side].name} was ${done.join(', and ')}${since}.`);
    }
    const scores = meter.measure();
    const { errors, ssim } = meter.map;
    let worst = 0;
    for (let area = 1; area < errors.length; area++) if (errors[area] > errors[worst]) worst = area;
    const isFirstToDiffer = scores.some(({ error }) => error > 0) && this.pairs.every(({ difference }) => !difference);
    this.pairs.push({
      pictures: frames.map(({ index, type, bytes, duration }) => ({ index, type, bytes, duration })),
      scores,
      worstArea: { ...areaAt(worst, meter.format.visibleRect), psnr: psnrOfError(errors[worst]), ssim: ssim[worst] },
      difference: isFirstToDiffer ? firstDifference(meter, scores) : undefined,
    });
    this.progress(Math.min(1, frames[0].index / Math.max(1, this.inputs[0].frameCount)));
  }

  #formatFor(reference: Frame, test: Frame): PictureFormat {
    const names = this.inputs.map(({ name }) => name);
    if (reference.isField !== test.isField) {
      const problem = `Only ${names[Number(test.isField)]} codes its fields as pictures, so the pictures cannot be paired`;
      throw new MvVideoError('unsupported-profile', `${problem}. Compare it with a video of single fields.`);
    }
    const [ours, theirs] = [reference.format, test.format];
    this.formats.push(ours, theirs);
    if (reference.rotation !== test.rotation)
      this.#note('The pictures are compared as they are coded, and not as they are turned for showing.');
    for (const part of ['matrix', 'transfer'] as const) {
      const [one, other] = [ours.colorSpace[part], theirs.colorSpace[part]];
      if (one && other && one !== other)
        this.#note(`${names[0]} has the ${part} ${one}, and ${names[1]} ${other}. Colours were not converted.`);
    }
    const areaOf = ({ visibleRect }: PictureFormat): number => visibleRect.width * visibleRect.height;
    const model = this.hasSource || areaOf(ours) >= areaOf(theirs) ? ours : theirs;
    const isMonochrome = [ours, theirs].some(({ chromaFormat }) => chromaFormat === '4:0:0');
    const bitDepth = Math.max(
      ...[ours, theirs].flatMap((each) => (isMonochrome ? each.bitDepth : [each.bitDepth, each.chromaBitDepth])),
    );
    const chromaFormat = isMonochrome ? '4:0:0' : model.chromaFormat;
    return { ...model, chromaFormat, bitDepth, chromaBitDepth: bitDepth, colorSpace: ours.colorSpace };
  }

  async #search(format: PictureFormat): Promise<Shift | undefined> {
    if (!this.inputs.every(({ canReadAgain }) => canReadAgain)) return undefined;
    const first = Math.max(this.#settled, this.pairs.length - 1 - LOOK_BACK);
    const latest = this.pairs.length - 1 - first;
    const meter = await Meter.create(format);
    const fingerprintsOf = async (side: Side, count: number): Promise<Float32Array[]> => {
      const fingerprints: Float32Array[] = [];
      for await (const frame of this.inputs[side].frames(this.pairs[first].pictures[side].index)) {
        meter.load(side, frame);
        if (fingerprints.push(meter.fingerprint(side)) === count) break;
      }
      return fingerprints;
    };
    for (const search of SEARCHES) {
      const count = latest + PROBES + search.range;
      const shift = findShift(await fingerprintsOf(0, count), await fingerprintsOf(1, count), latest, search);
      if (shift) return { ...shift, at: first + shift.at };
    }
    return undefined;
  }

  /** Takes back the pairs that do not belong together, and gives where to go on. */
  #apply({ at, by }: Shift, mayGoOn: boolean): number[] | undefined {
    const [first] = this.pairs.splice(at);
    const starts = first.pictures.map(({ index }) => index);
    const [reference, test] = this.inputs;
    if (!mayGoOn) {
      this.isAligned = false;
      this.notes.add(
        `${test.name} and ${reference.name} drift apart again and again, as at different picture rates. Pictures from ${starts[0]} on were not compared.`,
      );
      return undefined;
    }
    const side = Number(by < 0);
    const [longer, other] = [this.inputs[side].name, this.inputs[1 - side].name];
    this.#note(
      `The videos are not aligned: ${longer} has ${counted(Math.abs(by), 'picture')} from picture ${starts[side]} on that ${other} lacks. Those were passed over.`,
    );
    starts[side] += Math.abs(by);
    this.#settled = at;
    return starts;
  }

  #giveUpOnPipe(): undefined {
    const [{ pictures }] = this.pairs.splice(Math.max(0, this.pairs.length - LOOK_BACK));
    this.isAligned = false;
    this.notes.add(
      `The videos seem not to be aligned from about picture ${pictures[0].index} on, and a pipe cannot be read again to align them. Give files.`,
    );
    return undefined;
  }

  #doubt({ index }: Frame): void {
    this.isAligned = false;
    this.#note(
      `Near picture ${index} the videos do not look alike, with or without a shift. They may show different things.`,
    );
  }

  #noteRest(frames: (Frame | undefined)[]): undefined {
    const side = frames.findIndex(Boolean);
    if (side >= 0)
      this.#note(`${this.inputs[side].name} is longer: its pictures from ${frames[side]?.index} on were not compared.`);
    return undefined;
  }

  #note(text: string): void {
    if (this.notes.size < MAX_NOTES) this.notes.add(text[0].toUpperCase() + text.slice(1));
  }
}

function firstDifference({ planes: [ours, theirs], format }: Meter, scores: PlaneScore[]): Pair['difference'] {
  const cIdx = scores.findIndex(({ error }) => error > 0);
  const { data, width } = ours[cIdx];
  const at = data.findIndex((sample: number, place: number) => sample !== theirs[cIdx].data[place]);
  const shift = cIdx > 0 ? chromaShifts(format.chromaFormat) : { x: 0, y: 0 };
  return { plane: (['y', 'u', 'v'] as const)[cIdx], x: (at % width) << shift.x, y: Math.floor(at / width) << shift.y };
}
