import { MvVideoDecoder } from '../decoder/decoder.js';
import { parseTools } from '../encoder/coding-tools.js';
import type { EncodedChunk } from '../encoder/encoded-chunk.js';
import type { EncodedChunkMetadata, MvVideoEncoderConfig } from '../encoder/encoder-types.js';
import type { Picture } from '../picture/picture.js';
import { MvVideoError } from '../base/errors.js';
import { ClipEncoder } from './clip-encoder.js';
import type { ClipFrame } from './clip.js';
import { PsnrTally } from './quality.js';
import type { Psnr } from './quality.js';
import { TrafficTally } from './traffic-tally.js';
import type { ReferenceTraffic } from './traffic-tally.js';
import { UsageTally } from './usage-tally.js';
import type { Usage } from './usage-tally.js';

/** What one encode of a clip came to. */
export interface Measurement {
  qp: number;
  /** Of the slices: without parameter sets and SEI, which no tool changes. */
  bits: number;
  kilobitsPerSecond: number;
  psnr: Psnr;
  motionBits: number;
  usage: Usage[];
  traffic: ReferenceTraffic;
  encodeSeconds: number;
  decodeSeconds: number;
}

export type ChunkReceiver = (chunk: EncodedChunk, metadata: EncodedChunkMetadata) => Promise<void> | void;

/** One encode, which is decoded again to check it and to measure it. */
export class Trial {
  readonly #config: MvVideoEncoderConfig;
  readonly #encoder: ClipEncoder;
  readonly #decoder: MvVideoDecoder;
  readonly #psnr = new PsnrTally();
  readonly #traffic: TrafficTally;
  readonly #usage: UsageTally;
  readonly #sums = { bits: 0, motionBits: 0, encodeSeconds: 0, decodeSeconds: 0 };
  #seconds = 0;
  #failure: MvVideoError | undefined;

  /** `comparedTools` are those of the other side for an anchor, whose traffic is measured in the same parts. */
  constructor(config: MvVideoEncoderConfig, comparedTools: readonly string[], receive: ChunkReceiver) {
    this.#config = config;
    this.#traffic = new TrafficTally(parseTools(comparedTools));
    this.#usage = new UsageTally(parseTools(config.tools ?? []));
    this.#decoder = new MvVideoDecoder({
      output: (picture) => this.#addDecoded(picture),
      error: (error) => (this.#failure ??= error),
    });
    this.#encoder = new ClipEncoder(config, (chunk, metadata) => {
      this.#addEncoded(chunk, metadata);
      return receive(chunk, metadata);
    });
  }

  encode(frame: ClipFrame): Promise<void> {
    this.#seconds += frame.duration / 1e6;
    return this.#encoder.encode(frame);
  }

  async finish(): Promise<Measurement> {
    await this.#encoder.flush();
    if (!this.#failure) await this.#decoder.flush();
    if (this.#failure) throw this.#failure;
    return {
      qp: this.#config.qp!,
      ...this.#sums,
      kilobitsPerSecond: this.#sums.bits / this.#seconds / 1000,
      psnr: this.#psnr.psnr,
      usage: this.#usage.usage,
      traffic: this.#traffic.traffic,
    };
  }

  close(): void {
    this.#encoder.close();
    if (this.#decoder.state !== 'closed') this.#decoder.close();
  }

  #addEncoded(chunk: EncodedChunk, { decoderConfig, statistics }: EncodedChunkMetadata): void {
    if (this.#failure) throw this.#failure;
    if (decoderConfig) this.#decoder.configure({ ...decoderConfig, blocks: true, verify: true, threads: 1 });
    this.#decoder.decode(chunk);
    this.#psnr.add(statistics.psnr);
    this.#usage.addEncoded(statistics);
    this.#sums.bits += statistics.sliceBits;
    this.#sums.motionBits += statistics.motionBits;
    this.#sums.encodeSeconds += statistics.encodeTime / 1000;
  }

  #addDecoded(picture: Picture): void {
    const { info, blocks } = picture;
    picture.close();
    if (info.hash !== 'match') {
      const message = `At QP ${this.#config.qp} a picture does not decode to what was encoded. Please report this.`;
      this.#failure ??= new MvVideoError('hash-mismatch', message);
    }
    this.#traffic.add(blocks!);
    this.#usage.addDecoded(blocks!);
    this.#sums.decodeSeconds += info.decodeTime / 1000;
  }
}
