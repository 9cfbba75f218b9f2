import { EncodedPacket, EncodedVideoPacketSource, Mp4OutputFormat, Output, StreamTarget } from 'mediabunny';
import type { StreamTargetChunk } from 'mediabunny';
import type { EncoderOutput } from '../encoder/backend.js';
import type { EncodedChunkMetadata, MvVideoEncoderConfig } from '../encoder/encoder-types.js';
import { picturesPerFrame } from '../encoder/settings.js';
import { rateAsFraction } from '../base/fractions.js';
import type { Clip } from '../clips/clip.js';

const MIN_TIMESCALE = 57_600;
const MAX_TIMESCALE = 1e6;

/** Ticks a second: a whole number for each picture at this rate, and fine enough for a rate that varies. */
function timescaleFor(pictureRate: number): number {
  const [ticks] = rateAsFraction(pictureRate);
  return Math.min(MAX_TIMESCALE, ticks * Math.ceil(MIN_TIMESCALE / ticks));
}

/** Writes the chunks of one encode as MP4. */
export class Mp4File {
  readonly #output: Output;
  readonly #source = new EncodedVideoPacketSource('hevc');

  /** `write` may be asked to go back over what it has written. */
  constructor(write: (data: Uint8Array, position: number) => void, clip: Clip, config: MvVideoEncoderConfig) {
    const sink = new WritableStream<StreamTargetChunk>({ write: ({ data, position }) => write(data, position) });
    const { rotation, flip } = clip;
    this.#output = new Output({ format: new Mp4OutputFormat(), target: new StreamTarget(sink) });
    // mediabunny takes the track's timescale from its rate.
    const frameRate = timescaleFor(clip.frameRate * picturesPerFrame(config));
    this.#output.addVideoTrack(this.#source, { rotation, flip, frameRate });
  }

  async add(
    { data, type, timestamp, duration = 0 }: Omit<EncoderOutput, 'metadata'>,
    metadata: EncodedChunkMetadata,
  ): Promise<void> {
    const { decoderConfig } = metadata;
    if (decoderConfig) await this.#output.start();
    await this.#source.add(new EncodedPacket(data, type, timestamp / 1e6, duration / 1e6), { decoderConfig });
  }

  finish(): Promise<void> {
    return this.#output.finalize();
  }
}
