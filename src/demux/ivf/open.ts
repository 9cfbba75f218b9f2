// IVF: a header of 32 bytes, and then each sample after its size and its time.

import { asciiAt, viewOf } from '../../base/bytes.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import { unknownCodec } from '../errors.js';
import { codecOfFourCC } from '../fourcc.js';
import { ByteCursor } from '../sources/byte-cursor.js';
import { DEFAULT_FRAME_RATE } from '../streams.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import type { Reading } from '../track/interleaved.js';
import { MAX_SAMPLE_BYTES, openVideoOnly } from '../track/video-only.js';
import type { BareSample } from '../track/video-only.js';

const FILE_HEADER_BYTES = 32;
const SAMPLE_HEADER_BYTES = 12;
/** A longer step from one picture to the next is a wrong time. In microseconds, like all times here. */
const MAX_STEP = 3_600_000_000;
/** A shorter tick is that of a clock, and says nothing of the rate. */
const MIN_PICTURE_TICK = 4000;

interface IvfPlace {
  position: number;
  /** Of the picture before. */
  time?: number;
  /** How long pictures have lasted. */
  step: number;
}

interface Clock {
  tick: number;
  /** Whether a sample shows nothing, and so takes no time. */
  isHidden(data: Uint8Array): boolean;
}

/** The header's count of frames is not read: writers leave it 0, or put the duration there. */
export async function open(source: Bytes, context: ReaderContext, head: Uint8Array): Promise<Streams> {
  if (head.length < FILE_HEADER_BYTES) throw truncatedFile('it ends inside its header');
  const fourCC = asciiAt(head, 8, 4);
  const codec = codecOfFourCC(fourCC);
  if (!codec) throw unknownCodec(fourCC);
  const header = viewOf(head);
  const roughSize = { width: header.getUint16(12, true), height: header.getUint16(14, true) };
  const statedTick = (1e6 * header.getUint32(20, true)) / header.getUint32(16, true);
  const hasTick = statedTick > 0 && statedTick <= MAX_STEP;
  const assumedStep = 1e6 / (context.frameRate ?? DEFAULT_FRAME_RATE);
  const tick = hasTick ? statedTick : assumedStep;
  const reader = await codec.track();
  const headerBytes = Math.max(FILE_HEADER_BYTES, header.getUint16(6, true));
  const streams = await openVideoOnly<IvfPlace>(
    {
      coding: { codec: codec.name, roughSize },
      start: { position: 0, step: tick < MIN_PICTURE_TICK ? assumedStep : tick },
      isRateAssumed: !hasTick && !context.frameRate,
      async *read(from, reading) {
        const cursor = new ByteCursor(source, from.position);
        if (from.position === 0) await cursor.peek(headerBytes).then(() => cursor.skip(headerBytes));
        yield* readSamples(cursor, from, { tick, isHidden: reader.hiddenTest?.() ?? (() => false) }, reading);
      },
    },
    source,
    context,
  );
  return { container: 'ivf', ...streams };
}

async function* readSamples(
  cursor: ByteCursor,
  { time, step }: IvfPlace,
  { tick, isHidden }: Clock,
  { warn }: Reading,
): AsyncGenerator<BareSample<IvfPlace>, void> {
  while ((await cursor.peek(1)).length > 0) {
    const { position } = cursor;
    const found = await sampleAt(cursor);
    if (!found) {
      const rest = await cursor.peek(SAMPLE_HEADER_BYTES);
      const isPadding = rest.length < SAMPLE_HEADER_BYTES && rest.every((byte) => byte === 0);
      if (isPadding) return;
      if (!(await findSample(cursor))) throw truncatedFile(`it ends inside the picture at byte ${position}`);
      warn(lostToDamage(`data is lost after byte ${position}`));
      continue;
    }
    const { data, ticks, nextTicks } = found;
    cursor.skip(SAMPLE_HEADER_BYTES + data.length);
    // Encoders write an empty sample for a picture that they drop.
    if (data.length === 0) continue;
    const place = { position, time, step };
    // Pictures come in display order, whatever times were written for them.
    const isSound = time === undefined || isStep(ticks * tick - time);
    const own = isSound ? ticks * tick : (time ?? 0) + step;
    if (!isHidden(data)) {
      time = own;
      if (isSound && isStep((nextTicks - ticks) * tick)) step = (nextTicks - ticks) * tick;
    }
    const timestamp = Math.round(own);
    yield { timestamp, duration: Math.round(own + step) - timestamp, data, place };
  }
}

const isStep = (step: number): boolean => step >= 1 && step <= MAX_STEP;

/** Nothing if the file does not hold it whole. `nextTicks` is NaN at the end. */
async function sampleAt(cursor: ByteCursor): Promise<{ data: Uint8Array; ticks: number; nextTicks: number } | void> {
  const head = await cursor.peek(SAMPLE_HEADER_BYTES);
  if (head.length < SAMPLE_HEADER_BYTES) return;
  const end = SAMPLE_HEADER_BYTES + viewOf(head).getUint32(0, true);
  if (end > MAX_SAMPLE_BYTES) return;
  const bytes = await cursor.peek(end + SAMPLE_HEADER_BYTES);
  if (bytes.length < end) return;
  const ticksAt = (at: number): number =>
    at + SAMPLE_HEADER_BYTES > bytes.length ? NaN : Number(viewOf(bytes).getBigInt64(at + 4, true));
  const ticks = ticksAt(0);
  if (Number.isSafeInteger(ticks))
    return { data: bytes.subarray(SAMPLE_HEADER_BYTES, end), ticks, nextTicks: ticksAt(end) };
}

/** After damage, moves on to a sample with a small size and time, which another like it follows. */
function findSample(cursor: ByteCursor): Promise<boolean> {
  cursor.skip(1);
  return cursor.find(
    SAMPLE_HEADER_BYTES,
    (bytes, at) =>
      (bytes[at] | bytes[at + 1] | bytes[at + 2]) !== 0 &&
      (bytes[at + 3] | bytes[at + 9] | bytes[at + 10] | bytes[at + 11]) === 0,
    async () => {
      const found = await sampleAt(cursor);
      return !!found?.data.length && found.nextTicks > found.ticks && found.nextTicks - found.ticks < 2 ** 24;
    },
  );
}
