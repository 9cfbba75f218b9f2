import { MvVideoError } from '../base/errors.js';
import { Changes } from '../base/waiting.js';
import type { BlockData } from '../blocks/block-data.js';
import { MvVideoDecoder } from '../decoder/decoder.js';
import type { EncoderOutput, EncoderRequest } from '../encoder/backend.js';
import { parseTools } from '../encoder/coding-tools.js';
import type { MvVideoEncoderConfig } from '../encoder/encoder-types.js';
import { LocalBackend } from '../encoder/local-backend.js';
import type { RawFrame } from '../encoder/raw-frame.js';
import type { Picture } from '../picture/picture.js';
import { elapsedClock, threadClock } from './clocks.js';
import { BitMapTally } from './grid.js';
import { BIT_KINDS } from './measurement.js';
import type { Measurement } from './measurement.js';
import { PsnrTally } from './quality.js';
import { TrafficTally } from './traffic-tally.js';
import { UsageTally } from './usage-tally.js';
import { chainsQpOverRows, longestChainOf, wavefrontOf } from './wavefront.js';

export interface TrialJob {
  config: MvVideoEncoderConfig & { qp: number; tools: readonly string[] };
  /** They say which parts are small, so that an anchor's traffic is measured in the same parts. */
  comparedTools: readonly string[];
}

/** One encode on the calling thread, which is decoded again to check it and to measure it. */
export class Trial {
  readonly #config: TrialJob['config'];
  readonly #encoder = new LocalBackend((output) => this.#addEncoded(output));
  readonly #decoder: MvVideoDecoder;
  readonly #receive: (output: EncoderOutput) => void;
  readonly #threadClock = threadClock();
  readonly #changes = new Changes();
  /** Encoding, decoding and counting take turns, so that each can be timed alone. */
  readonly #toDecode: EncoderOutput[] = [];
  readonly #toCount: BlockData[] = [];
  readonly #psnr = new PsnrTally();
  readonly #bitMap = new BitMapTally();
  readonly #traffic: TrafficTally;
  readonly #usage: UsageTally;
  readonly #sums = { bits: 0, work: 0, encodeSeconds: 0, decodeSeconds: 0 };
  readonly #bitsByKind = { partition: 0, mode: 0, motion: 0, residual: 0, filters: 0, headers: 0 };
  readonly #waits = { pictures: 0, units: 0, chains: 0 };
  #rowsWaitForQp = false;
  #frames = 0;
  #seconds = 0;
  #failure: MvVideoError | undefined;

  constructor({ config, comparedTools }: TrialJob, receive: (output: EncoderOutput) => void) {
    this.#config = config;
    this.#receive = receive;
    this.#traffic = new TrafficTally(parseTools(comparedTools));
    this.#usage = new UsageTally(parseTools(config.tools));
    this.#decoder = new MvVideoDecoder({
      output: (picture) => this.#check(picture),
      error: (error) => {
        this.#failure ??= error;
        this.#changes.announce();
      },
    });
    this.#decoder.ondequeue = () => this.#changes.announce();
  }

  /** The frame is only read, so trials can share it. */
  async encode(frame: RawFrame): Promise<void> {
    if (this.#frames++ === 0) await this.#encoder.run({ kind: 'configure', config: this.#config });
    this.#seconds += (frame.duration ?? 0) / 1e6;
    await this.#run({ kind: 'encode', frame, keyFrame: false, qp: undefined });
  }

  async finish(): Promise<Measurement> {
    await this.#run({ kind: 'flush' });
    this.#decoder.close();
    const { pictures, units, chains } = this.#waits;
    return {
      qp: this.#config.qp,
      ...this.#sums,
      clock: this.#threadClock ? 'processor' : 'elapsed',
      kilobitsPerSecond: this.#sums.bits / this.#seconds / 1000,
      psnr: this.#psnr.psnr,
      motionBits: this.#bitsByKind.motion,
      bitsByKind: this.#bitsByKind,
      usage: this.#usage.usage,
      traffic: this.#traffic.traffic,
      waits: { units: units / pictures, longestChain: chains / pictures, rowsWaitForQp: this.#rowsWaitForQp },
      bitMap: this.#bitMap.grid,
    };
  }

  async #run(request: EncoderRequest): Promise<void> {
    const clock = this.#threadClock ?? elapsedClock;
    const start = clock();
    await this.#encoder.run(request);
    const encoded = clock();
    await this.#decode(request.kind === 'flush');
    this.#sums.encodeSeconds += encoded - start;
    this.#sums.decodeSeconds += clock() - encoded;
    for (const blocks of this.#toCount.splice(0)) this.#addDecoded(blocks);
  }

  async #decode(isLast: boolean): Promise<void> {
    if (this.#failure) throw this.#failure;
    for (const chunk of this.#toDecode.splice(0)) {
      const { decoderConfig } = chunk.metadata;
      if (decoderConfig) this.#decoder.configure({ ...decoderConfig, blocks: true, verify: true, threads: 1 });
      this.#decoder.decode(chunk);
    }
    if (isLast) await this.#decoder.flush();
    while (!this.#failure && this.#decoder.decodeQueueSize > 0) await this.#changes.next();
    if (this.#failure) throw this.#failure;
  }

  #addEncoded(output: EncoderOutput): void {
    const { statistics, decoderConfig } = output.metadata;
    if (decoderConfig?.description) this.#rowsWaitForQp = chainsQpOverRows(decoderConfig.description);
    this.#toDecode.push(output);
    this.#psnr.add(statistics.psnr);
    this.#usage.addEncoded(statistics);
    this.#sums.bits += statistics.sliceBits;
    this.#sums.work += statistics.work;
    const { bitsByKind, sliceBits } = statistics;
    const headers = Object.values(bitsByKind).reduce((rest, bits) => rest - bits, sliceBits);
    for (const kind of BIT_KINDS) this.#bitsByKind[kind] += kind === 'headers' ? headers : bitsByKind[kind];
    this.#receive(output);
  }

  #check(picture: Picture): void {
    const { info, blocks } = picture;
    picture.close();
    if (blocks) this.#toCount.push(blocks);
    if (info.hash === 'match') return;
    const message = `At QP ${this.#config.qp} a picture does not decode to what was encoded. Please report this.`;
    this.#failure ??= new MvVideoError('hash-mismatch', message);
  }

  #addDecoded(blocks: BlockData): void {
    this.#traffic.add(blocks);
    this.#usage.addDecoded(blocks);
    this.#bitMap.add(blocks.tables);
    const wavefront = wavefrontOf(blocks.tables, this.#rowsWaitForQp);
    this.#waits.pictures++;
    this.#waits.units += wavefront.values.length;
    this.#waits.chains += longestChainOf(wavefront);
  }
}
