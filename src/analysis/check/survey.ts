// What the rules look at: every chunk of a track in a few numbers, and what its headers promise.

import { MvVideoError } from '../../base/errors.js';
import type { AccessUnit, ConformanceReader } from '../../codecs/conformance.js';
import { codecOfString } from '../../codecs/registry.js';
import type { VideoChunk, VideoConfig } from '../../demux/types.js';

/** One chunk. Times are seconds, but for `timestamp`. */
export interface Surveyed {
  /** In display order. A hidden picture has that of the next shown one in decoding order. */
  index: number;
  timestamp: number;
  /** How long after the one before it is decoded, if decoding keeps the pace of showing. */
  interval: number;
  bytes: number;
  key: boolean;
  units: AccessUnit[];
}

type Row = Omit<Surveyed, 'index' | 'interval'> & { duration: number };

export class Survey {
  /** One for each configuration, with the place of its first chunk. */
  readonly readers: { reader: ConformanceReader; firstChunk: number }[] = [];
  readonly #rows: Row[] = [];
  #reader: ConformanceReader | undefined;

  /** Takes every chunk, in order. */
  async add({ config, data, timestamp, duration, type }: VideoChunk): Promise<void> {
    if (config) this.#reader = await openReader(config);
    if (config && this.#reader) this.readers.push({ reader: this.#reader, firstChunk: this.#rows.length });
    const units = this.#reader?.read(data) ?? [];
    this.#rows.push({ timestamp, duration, bytes: data.length, key: type === 'key', units });
  }

  get metadata(): ConformanceReader['metadata'] {
    const all = this.readers.map(({ reader }) => reader.metadata);
    return { hdr: all.find(({ hdr }) => hdr)?.hdr, encoder: all.find(({ encoder }) => encoder)?.encoder };
  }

  /** In decoding order. */
  pictures(): Surveyed[] {
    const shown = this.#rows.filter(({ timestamp }) => timestamp >= 0).toSorted((a, b) => a.timestamp - b.timestamp);
    const indices = new Map(shown.map((row, index) => [row, index]));
    let [turn, step] = [0, 0];
    const pictures = this.#rows.map((row): Surveyed => {
      const { duration, ...facts } = row;
      const picture = { ...facts, index: indices.get(row) ?? -1, interval: step / 1e6 };
      if (picture.index < 0) step = Number.isFinite(row.timestamp) ? duration : 0;
      else step = ++turn < shown.length ? shown[turn].timestamp - shown[turn - 1].timestamp : duration;
      return picture;
    });
    let next = Math.max(0, shown.length - 1);
    for (const picture of pictures.toReversed()) next = picture.index = picture.index < 0 ? next : picture.index;
    return pictures;
  }
}

async function openReader(config: VideoConfig): Promise<ConformanceReader | undefined> {
  const open = await codecOfString(config.codec)?.conformance?.();
  try {
    return open?.(config);
  } catch (error) {
    if (error instanceof MvVideoError) return undefined;
    throw error;
  }
}

/** The shown pictures, by their index. */
export function shownOf(pictures: Surveyed[]): Surveyed[] {
  return pictures.filter(({ timestamp }) => timestamp >= 0).toSorted((a, b) => a.index - b.index);
}

/** Each run from a key picture up to the next, in display order. */
export function gopsOf(pictures: Surveyed[]): { start: number; length: number }[] {
  const shown = shownOf(pictures);
  const starts = shown.flatMap(({ key }, index) => (key || index === 0 ? [index] : []));
  return starts.map((start, at) => ({ start, length: (starts[at + 1] ?? shown.length) - start }));
}

/** The highest rate of some amount over any whole second of decoding, or over all of a shorter stream. */
export function peakOf(pictures: Surveyed[], amountOf: (picture: Surveyed) => number): { rate: number; index: number } {
  // A picture lasts until the next, and the last as long as the one before it.
  const spanOf = (at: number): number => pictures[Math.min(at + 1, pictures.length - 1)].interval;
  let peak = { rate: 0, index: pictures.at(0)?.index ?? 0 };
  let [end, amount, span] = [0, 0, 0];
  for (const [start, picture] of pictures.entries()) {
    for (; end < pictures.length && span < 0.999; end++)
      [amount, span] = [amount + amountOf(pictures[end]), span + spanOf(end)];
    if (span < 0.999 && start > 0) break;
    if (span > 0 && amount / span > peak.rate) peak = { rate: amount / span, index: picture.index };
    [amount, span] = [amount - amountOf(picture), span - spanOf(start)];
  }
  return peak;
}
