import { MIB } from '../../base/bytes.js';
import type { DecodedChunk } from '../wire.js';
import { afterEachCall } from './hooks.js';

/** For all decoders of a frame together. */
const MAX_BYTES = 64 * MIB;
const MAX_DECODERS = 32;
/** About what the objects of a chunk take, so that tiny chunks are bounded too. */
const CHUNK_OVERHEAD = 256;

export interface DecoderLog {
  /** Counts the frame's decoders from 1. */
  number: number;
  decoder: WeakRef<VideoDecoder>;
  /** Missing if the decoder was configured before recording began. */
  config?: DecodedChunk['config'];
  width: number;
  height: number;
  /** Each begins with a key chunk. The oldest comes first. */
  groups: DecodedChunk[][];
  chunkCount: number;
  byteCount: number;
  /** Whether all chunks since the latest key chunk have been kept. */
  isUnbroken: boolean;
}

/** Keeps the latest chunks that the page gives to its `VideoDecoder`s. */
export class DecoderRecorder {
  logs: DecoderLog[] = [];
  readonly #logOf = new WeakMap<VideoDecoder, DecoderLog>();
  #count = 0;

  constructor(private readonly maxBytes = MAX_BYTES) {
    const prototype = globalThis.VideoDecoder?.prototype;
    afterEachCall(prototype, 'configure', (decoder, [given]) => {
      const { codec, description, codedWidth: width = 0, codedHeight: height = 0 } = given as VideoDecoderConfig;
      const config = { codec: String(codec), description: description && copyOf(description) };
      Object.assign(this.#logFor(decoder), { config, width: Number(width), height: Number(height) });
    });
    afterEachCall(prototype, 'decode', (decoder, [chunk]) =>
      this.#keep(this.#logFor(decoder), chunk as EncodedVideoChunk),
    );
  }

  #logFor(decoder: VideoDecoder): DecoderLog {
    const empty = { width: 0, height: 0, groups: [], chunkCount: 0, byteCount: 0, isUnbroken: false };
    const log = this.#logOf.get(decoder) ?? { ...empty, number: ++this.#count, decoder: new WeakRef(decoder) };
    this.#logOf.set(decoder, log);
    if (this.logs.includes(log)) return log;
    this.logs.push(log);
    if (this.logs.length > MAX_DECODERS) {
      const oldest = this.logs.find(isClosed) ?? this.logs[0];
      this.logs = this.logs.filter((each) => each !== oldest);
      Object.assign(oldest, { groups: [], byteCount: 0, isUnbroken: false });
    }
    return log;
  }

  #keep(log: DecoderLog, chunk: EncodedVideoChunk): void {
    const serial = log.chunkCount++;
    const config = chunk.type === 'key' ? log.config : undefined;
    if (config) log.groups.push([]);
    log.isUnbroken ||= config !== undefined;
    log.isUnbroken &&= this.#makeRoom(chunk.byteLength + CHUNK_OVERHEAD, log);
    if (!log.isUnbroken) return;
    const data = new Uint8Array(chunk.byteLength);
    chunk.copyTo(data);
    log.groups.at(-1)?.push({ serial, timestamp: chunk.timestamp, duration: chunk.duration ?? 0, data, config });
    log.byteCount += data.length + CHUNK_OVERHEAD;
  }

  /** The largest log gives up its oldest group. The group that is being filled stays, since its start is what decodes. */
  #makeRoom(size: number, filled: DecoderLog): boolean {
    while (this.logs.reduce((sum, { byteCount }) => sum + byteCount, size) > this.maxBytes) {
      const spare = this.logs.filter((log) => log.groups.length > (log === filled ? 1 : 0));
      const [largest] = spare.toSorted((a, b) => b.byteCount - a.byteCount);
      if (!largest) return false;
      for (const { data } of largest.groups.shift() ?? []) largest.byteCount -= data.length + CHUNK_OVERHEAD;
      largest.isUnbroken &&= largest.groups.length > 0;
    }
    return true;
  }
}

export function isClosed({ decoder }: DecoderLog): boolean {
  return (decoder.deref()?.state ?? 'closed') === 'closed';
}

function copyOf(source: AllowSharedBufferSource): Uint8Array {
  const { buffer, byteOffset, byteLength } = ArrayBuffer.isView(source) ? source : new Uint8Array(source);
  return new Uint8Array(buffer, byteOffset, byteLength).slice();
}
