// The rules that need no decoding. Each takes the pictures in decoding order.

import { countText } from '../../base/figures.js';
import type { Demand, Level } from '../../codecs/conformance.js';
import { fillHrdBuffer, fillLeakyBucket } from './buffers.js';
import type { BufferState } from './buffers.js';
import { findingsOf, kilobits } from './findings.js';
import type { Fault, Finding } from './findings.js';
import { gopsOf, peakOf, shownOf } from './survey.js';
import type { Surveyed } from './survey.js';

/** The limits that a caller sets. */
export interface StreamLimits {
  /** A buffer that starts 90% full and stops filling when it is full. In bits a second, and bits. */
  vbv?: { bitRate: number; size: number };
  /** The most pictures from one key picture to the next. */
  maxGop?: number;
  /** How many times the mean size a picture may have. */
  maxSpike?: number;
}

export const VBV_START = 0.9;
/** Containers round times, some to milliseconds. */
const TIME_ROUNDING = 0.001;
/** Cameras and capture cards stamp pictures unevenly. */
const RATE_TOLERANCE = 1.02;
/** The HRD's clock rounds, and a container changes the headers that it counts. A share of the buffer, and bits. */
const HRD_TOLERANCE = { share: 0.002, bits: 800 };
/** A hole in time is longer than so many usual steps. Only a stream that nearly always takes the usual step can have one. */
const HOLE = { steps: 4.5, steadyShare: 0.9 };

/** `isTimed` is false if the pictures' times are only assumed. */
export function applyRules(pictures: Surveyed[], limits: StreamLimits, isTimed: boolean): Finding[] {
  const levels = byLevel(pictures);
  const timedLevels = isTimed ? levels : [];
  const { vbv, maxGop = Infinity, maxSpike = Infinity } = limits;
  return [
    ...findingsOf('level', levels.flatMap(excesses)),
    ...findingsOf(
      'level',
      timedLevels.flatMap((run) => [...tooFast(run), ...overloads(run), ...tooManyBits(run)]),
    ),
    ...findingsOf('hrd', hrdFaults(pictures)),
    ...findingsOf('vbv', vbv ? underflows(fillVbv(pictures, vbv), 'The buffer') : []),
    ...findingsOf('max-gop', longGops(pictures, maxGop), 0),
    ...findingsOf('size-spike', [...timedLevels.flatMap(tooLittleCompressed), ...spikes(pictures, maxSpike)]),
    ...findingsOf('timestamps', timeFaults(pictures)),
  ];
}

export function fillVbv(pictures: Surveyed[], vbv: BufferState['buffer']): BufferState[] {
  return fillLeakyBucket(pictures, vbv, VBV_START, ({ bytes }) => 8 * bytes);
}

export interface LevelRun {
  level: Level;
  pictures: Surveyed[];
}

export function byLevel(pictures: Surveyed[]): LevelRun[] {
  const runs: LevelRun[] = [];
  for (const picture of pictures) {
    const level = picture.units.at(0)?.sequence.level;
    const run = runs.at(-1);
    if (!level) continue;
    if (run && (run.level === level || JSON.stringify(run.level) === JSON.stringify(level))) run.pictures.push(picture);
    else runs.push({ level, pictures: [picture] });
  }
  return runs;
}

/** The largest buffer that the level allows, full at the start: what does not pass through it passes through none. */
export function fillLevelBuffer({ level, pictures }: LevelRun): BufferState[] {
  // A stream with a buffer of its own for all its bytes may use the level's larger allowance for those.
  const type = pictures[0].units[0].sequence.buffers.some((buffer) => buffer.type === 'nal') ? 'nal' : 'vcl';
  return fillLeakyBucket(pictures, level.buffers[type], 1, ({ units }) => sumOf(units, ({ bytes }) => 8 * bytes.vcl));
}

function sumOf<Item>(items: Item[], amountOf: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + amountOf(item), 0);
}

function excesses({ level, pictures }: LevelRun): Fault[] {
  return pictures.flatMap(({ index: picture, units }) =>
    units.flatMap(({ excesses: demands, sequence }) => [
      ...demands.map(({ what, value, limit }) => ({
        picture,
        kind: `${what} ${limit}`,
        message: `The stream has ${countText(value)} ${what}, and ${level.name} allows ${countText(limit)}.`,
      })),
      ...sequence.buffers.flatMap(({ type, bitRate, size }) => {
        const most = level.buffers[type];
        if (bitRate <= most.bitRate && size <= most.size) return [];
        const message = `The HRD states ${bufferText({ bitRate, size })}, and ${level.name} allows ${bufferText(most)}.`;
        return [{ picture, kind: message, message }];
      }),
    ]),
  );
}

function bufferText({ bitRate, size }: BufferState['buffer']): string {
  return `${kilobits(size)} at ${kilobits(bitRate)}/s`;
}

function tooFast({ level, pictures }: LevelRun): Fault[] {
  const { rate, index } = peakOf(pictures, ({ units }) => sumOf(units, ({ samples }) => samples));
  const span = Math.min(
    1,
    sumOf(pictures.slice(1), ({ interval }) => interval),
  );
  if (rate * (1 - TIME_ROUNDING / span) <= RATE_TOLERANCE * level.samplesPerSecond || span === 0) return [];
  const [found, limit] = [rate, level.samplesPerSecond].map((samples) => countText(Math.round(samples)));
  return [
    {
      picture: index,
      kind: 'speed',
      message: `The stream has ${found} luma samples a second, and ${level.name} allows ${limit}.`,
    },
  ];
}

/** A decoder works ahead on hidden frames, so these hold for the whole run, with a second to get started. */
function overloads({ level, pictures }: LevelRun): Fault[] {
  const seconds = sumOf(pictures.slice(1), ({ interval }) => interval);
  const totals = new Map<string, Demand>();
  for (const load of pictures.flatMap(({ units }) => units.flatMap(({ loads = [] }) => loads)))
    totals.set(load.what, { ...load, value: load.value + (totals.get(load.what)?.value ?? 0) });
  return [...totals.values()]
    .filter(({ value, limit }) => seconds > 0 && value > limit * (seconds + 1))
    .map(({ what, value, limit }) => ({
      picture: pictures[0].index,
      kind: what,
      message: `The stream has ${countText(Math.round(value / seconds))} ${what} a second, and ${level.name} allows ${countText(limit)}.`,
    }));
}

function tooManyBits(run: LevelRun): Fault[] {
  const states = fillLevelBuffer(run);
  const peak = kilobits(peakOf(run.pictures, ({ bytes }) => 8 * bytes).rate);
  return underflows(states, `The bit rate peaks at ${peak}/s, too high for ${run.level.name}. Its largest buffer`);
}

function underflows(states: BufferState[], subject: string, toleranceOf: (size: number) => number = () => 0): Fault[] {
  return states
    .filter(({ fullness, needed, buffer }) => needed > fullness + toleranceOf(buffer.size) && !buffer.isLowDelay)
    .map(({ picture, fullness, needed, buffer }) => ({
      picture: picture.index,
      kind: `underflow ${buffer.type} ${buffer.bitRate}`,
      message: `${subject} of ${bufferText(buffer)} runs dry: the picture needs ${kilobits(needed)}, and ${kilobits(fullness)} have arrived.`,
    }));
}

function hrdFaults(pictures: Surveyed[]): Fault[] {
  const count = pictures.reduce((most, { units }) => Math.max(most, units.at(0)?.sequence.buffers.length ?? 0), 0);
  const toleranceOf = (size: number): number => HRD_TOLERANCE.share * size + HRD_TOLERANCE.bits;
  return Array.from({ length: count }, (_, bufferIndex) => fillHrdBuffer(pictures, bufferIndex)).flatMap((states) => [
    ...underflows(states, "The stream's own buffer", toleranceOf),
    ...states
      .filter(({ fullness, buffer }) => fullness > buffer.size + toleranceOf(buffer.size))
      .map(({ picture, fullness, buffer }) => ({
        picture: picture.index,
        kind: `overflow ${buffer.type} ${buffer.bitRate}`,
        message: `The stream's own buffer of ${bufferText(buffer)} overflows: it would have to hold ${kilobits(fullness)}.`,
      })),
  ]);
}

function longGops(pictures: Surveyed[], limit: number): Fault[] {
  return gopsOf(pictures)
    .filter(({ length }) => length > limit)
    .map(({ start, length }) => ({
      picture: start,
      message: `The GOP that starts here has ${countText(length)} pictures, and the limit is ${countText(limit)}.`,
    }));
}

/** The level's least compression ratio. */
function tooLittleCompressed({ level, pictures }: LevelRun): Fault[] {
  return pictures.flatMap(({ index, interval, units }, at) => {
    const bytes = sumOf(units, (unit) => unit.bytes.bare);
    const allowed =
      level.peakBytesPerSecond * (Math.max(interval, at === 0 ? (pictures.at(1)?.interval ?? 0) : 0) + TIME_ROUNDING);
    const limit = Math.floor(Math.max(allowed, level.firstPictureBytes));
    if (bytes <= limit) return [];
    const message = `The picture has ${countText(bytes)} bytes, and at this picture rate ${level.name} allows ${countText(limit)}.`;
    return [{ picture: index, kind: 'level', message }];
  });
}

function spikes(pictures: Surveyed[], limit: number): Fault[] {
  const mean = sumOf(pictures, ({ bytes }) => bytes) / pictures.length;
  return pictures
    .filter(({ bytes }) => bytes > limit * mean)
    .map(({ index, bytes }) => ({
      picture: index,
      message: `The picture has ${countText(bytes)} bytes, ${(bytes / mean).toFixed(1)} times the mean, and the limit is ${limit} times.`,
    }));
}

function timeFaults(pictures: Surveyed[]): Fault[] {
  const shown = shownOf(pictures);
  const steps = shown.slice(1).map(({ timestamp }, at) => (timestamp - shown[at].timestamp) / 1e6);
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  const steady = steps.filter((step) => Math.abs(step - usual) <= usual / 10).length;
  const longest = usual > 0 && steady >= HOLE.steadyShare * steps.length ? HOLE.steps * usual : Infinity;
  return steps.flatMap((step, at): Fault[] => {
    const time = `${(shown[at + 1].timestamp / 1e6).toFixed(3)} s`;
    if (step === 0) return [{ picture: at + 1, kind: 'twice', message: `Two pictures have the time ${time}.` }];
    if (step <= longest) return [];
    const message = `The picture at ${time} comes ${step.toFixed(3)} s after the one before, where ${usual.toFixed(3)} s is usual and the limit is ${longest.toFixed(3)} s.`;
    return [{ picture: at + 1, kind: 'hole', message }];
  });
}
