import { fractionOf } from '../base/fractions.js';
import { nextTask } from '../base/tasks.js';
import { codecString } from '../codecs/hevc/syntax/profile.js';
import type { Backend, EncoderOutput, EncoderRequest } from './backend.js';
import { convertFrame } from './convert-frame.js';
import { settingsFor } from './encoder-config.js';
import type { EncodedChunkMetadata, MvVideoEncoderConfig } from './encoder-types.js';
import type { EncodedPicture } from './sequence-encoder.js';
import { StreamEncoder } from './stream-encoder.js';
import { writeHvcc } from './syntax/hvcc-writer.js';
import { frameNalUnits } from './syntax/nal-writer.js';

/** The stream that one configuration makes. */
interface Stream {
  config: MvVideoEncoderConfig;
  /** Made for the first frame, which completes the format. */
  encoder?: StreamEncoder;
  hasOutput: boolean;
}

/** Does the work of an `MvVideoEncoder` on the calling thread, a picture at a time. */
export class LocalBackend implements Backend {
  readonly #output: (output: EncoderOutput) => void;
  #stream: Stream | undefined;
  #isClosed = false;

  constructor(output: (output: EncoderOutput) => void) {
    this.#output = output;
  }

  async run(request: EncoderRequest): Promise<void> {
    if (request.kind === 'encode') return this.#encode(request);
    const stream = this.#stream;
    if (stream?.encoder) await this.#emit(stream, stream.encoder, stream.encoder.flush());
    if (request.kind === 'flush') return;
    settingsFor(request.config);
    this.#stream = { config: request.config, hasOutput: false };
  }

  close(): void {
    this.#isClosed = true;
  }

  async #encode({ frame, keyFrame, qp }: Extract<EncoderRequest, { kind: 'encode' }>): Promise<void> {
    const stream = this.#stream;
    if (!stream) throw new Error('a frame came before a configuration');
    const encoder = (stream.encoder ??= await StreamEncoder.create(settingsFor(stream.config, frame)));
    const planes = convertFrame(frame, encoder.sequence.settings);
    const { timestamp, duration } = frame;
    return this.#emit(stream, encoder, encoder.encode({ planes, timestamp, duration, keyFrame, qp }));
  }

  async #emit(stream: Stream, encoder: StreamEncoder, pictures: Iterable<EncodedPicture>): Promise<void> {
    if (this.#isClosed) return;
    for (const picture of pictures) {
      const output = outputOf(picture, encoder, stream);
      stream.hasOutput = true;
      this.#output(output);
      await nextTask();
      if (this.#isClosed) return;
    }
  }
}

function outputOf(picture: EncodedPicture, encoder: StreamEncoder, { config, hasOutput }: Stream): EncoderOutput {
  const { isKey, timestamp, duration, nalUnits, statistics } = picture;
  const isAnnexB = config.hevc?.format === 'annexb';
  const metadata: EncodedChunkMetadata = { statistics };
  if (!hasOutput) metadata.decoderConfig = decoderConfigOf(encoder, isAnnexB);
  if (config.reconstruction) metadata.reconstruction = { format: encoder.format, data: picture.reconstruction };
  const data = isAnnexB
    ? frameNalUnits([...(isKey ? encoder.parameterSets : []), ...nalUnits], 'start-code')
    : frameNalUnits(nalUnits, 'length');
  return { type: isKey ? 'key' : 'delta', timestamp, duration: duration ?? undefined, data, metadata };
}

function decoderConfigOf(encoder: StreamEncoder, isAnnexB: boolean): EncodedChunkMetadata['decoderConfig'] {
  const { sps } = encoder.sequence.pps;
  const { visibleRect, pixelAspectRatio, colorSpace } = encoder.format;
  const [sampleWidth, sampleHeight] = fractionOf(pixelAspectRatio);
  return {
    codec: codecString(sps.profile_tier_level, isAnnexB ? 'hev1' : 'hvc1'),
    codedWidth: visibleRect.width,
    codedHeight: visibleRect.height,
    displayAspectWidth: visibleRect.width * sampleWidth,
    displayAspectHeight: visibleRect.height * sampleHeight,
    colorSpace: colorSpace as VideoColorSpaceInit,
    ...(!isAnnexB && { description: writeHvcc(sps, encoder.parameterSets) }),
  };
}
