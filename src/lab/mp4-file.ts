import { EncodedPacket, EncodedVideoPacketSource, Mp4OutputFormat, Output, StreamTarget } from 'mediabunny';
import type { StreamTargetChunk } from 'mediabunny';
import type { EncodedChunk } from '../codec/encoder/encoded-chunk.js';
import type { EncodedChunkMetadata, MvVideoEncoderConfig } from '../codec/encoder/encoder-types.js';
import type { Clip } from './clip.js';

/** Writes the chunks of one encode as MP4. */
export class Mp4File {
  readonly #output: Output;
  readonly #source = new EncodedVideoPacketSource('hevc');

  /** `write` may be asked to go back over what it has written. */
  constructor(write: (data: Uint8Array, position: number) => void, clip: Clip, { fields }: MvVideoEncoderConfig) {
    const sink = new WritableStream<StreamTargetChunk>({ write: ({ data, position }) => write(data, position) });
    const { rotation, flip } = clip;
    this.#output = new Output({ format: new Mp4OutputFormat(), target: new StreamTarget(sink) });
    const frameRate = clip.hasFixedRate ? clip.frameRate * (fields ? 2 : 1) : undefined;
    this.#output.addVideoTrack(this.#source, { rotation, flip, frameRate });
  }

  async add({ data, type, timestamp, duration = 0 }: EncodedChunk, metadata: EncodedChunkMetadata): Promise<void> {
    const { decoderConfig } = metadata;
    if (decoderConfig) await this.#output.start();
    await this.#source.add(new EncodedPacket(data, type, timestamp / 1e6, duration / 1e6), { decoderConfig });
  }

  finish(): Promise<void> {
    return this.#output.finalize();
  }
}
