// The WebM segments of a DASH manifest, whose pictures and sound may lie in files of their own.

import { isDamage, MvVideoError } from '../../base/errors.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import type { Parsed } from '../appended/segments.js';
import { WebmParser } from '../appended/webm-parser.js';
import type { Sample } from '../container.js';
import type { Subsegment } from '../mp4/fragment-index.js';
import type { PieceReader } from '../sources/byte-stream.js';
import type { ReaderContext } from '../streams.js';
import { ID, Master, parseElement } from './ebml.js';
import { CUE, INFO } from './segment.js';

/** The samples of an initialization segment and the clusters after it. */
export async function* readClusters(pieces: PieceReader, context: ReaderContext): AsyncGenerator<Sample, void> {
  const parser = new WebmParser();
  try {
    for (let piece; (piece = await pieces.next());) yield* samplesAmong(parser.push(piece));
  } catch (error) {
    if (!(error instanceof MvVideoError && isDamage(error))) throw error;
    yield* samplesAmong(parser.reset());
    return context.warn(lostToDamage('the rest of a segment cannot be read'));
  }
  const { isCut } = parser;
  yield* samplesAmong(parser.reset());
  if (isCut) throw truncatedFile('it ends inside a cluster');
}

function* samplesAmong(items: Iterable<Parsed>): Generator<Sample, void> {
  for (const item of items) {
    if (item.kind === 'initialization') continue;
    const { kind, timestamp, duration, isKey, data, coding } = item;
    yield { kind, type: isKey ? 'key' : 'delta', timestamp, duration, data, byteLength: data.length, coding } as Sample;
  }
}

/** The stretches of a file between its cues. `head` is its start, and `index` its Cues element. */
export function readCuedClusters(head: Uint8Array, index: Uint8Array): Subsegment[] {
  const segment = parseElement(head, parseElement(head, 0)?.end ?? head.length);
  if (segment?.id !== ID.segment) return [];
  const tick = (new Master(head.subarray(segment.bodyStart)).master(ID.info).unsigned(INFO.scale) || 1e6) / 1000;
  const cues = new Master(index)
    .master(ID.cues)
    .all(CUE.point)
    .map((point) => ({
      time: Math.round((point.unsigned(CUE.time) ?? 0) * tick),
      start: segment.bodyStart + (point.master(CUE.positions).unsigned(CUE.cluster) ?? 0),
    }));
  // Several cues may point into one cluster.
  const firsts = cues.filter(({ start }, at) => at === 0 || start !== cues[at - 1].start);
  if (firsts.some(({ start }, at) => start < firsts[at - 1]?.start)) return [];
  return firsts.map(({ time, start }, at) => {
    const next = firsts.at(at + 1);
    return { start, end: next?.start ?? Infinity, time, duration: next ? next.time - time : 0, isIndex: false };
  });
}
