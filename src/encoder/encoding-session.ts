import { fractionOf } from '../base/fractions.js';
import { nextTask } from '../base/tasks.js';
import { codecString } from '../codecs/hevc/syntax/profile.js';
import { convertFrame } from './convert-frame.js';
import { settingsFor } from './encoder-config.js';
import type { EncodedChunkMetadata, MvVideoEncoderConfig } from './encoder-types.js';
import type { Backend, EncoderOutput, EncoderRequest } from './protocol.js';
import { StreamEncoder } from './stream-encoder.js';
import type { EncodedPicture } from './stream-encoder.js';
import { writeHvcc } from './syntax/hvcc-writer.js';
import { frameNalUnits } from './syntax/nal-writer.js';

/** Does the work of an `MvVideoEncoder` on the calling thread, a picture at a time. */
export class EncodingSession implements Backend {
  readonly #output: (output: EncoderOutput) => void;
  #config!: MvVideoEncoderConfig;
  /** Made for the first frame, which completes the format. */
  #encoder: StreamEncoder | undefined;
  #hasOutput = false;
  #isClosed = false;

  constructor(output: (output: EncoderOutput) => void) {
    this.#output = output;
  }

  async run(request: EncoderRequest): Promise<void> {
    if (request.kind === 'encode') {
      const { frame, keyFrame, qp } = request;
      const encoder = (this.#encoder ??= await StreamEncoder.create(settingsFor(this.#config, frame)));
      const planes = convertFrame(frame, encoder.sequence.settings);
      return this.#emit(encoder.encode({ planes, timestamp: frame.timestamp, duration: frame.duration, keyFrame, qp }));
    }
    await this.#emit(this.#encoder?.flush() ?? []);
    if (request.kind === 'flush') return;
    settingsFor(request.config);
    this.#config = request.config;
    this.#encoder = undefined;
    this.#hasOutput = false;
  }

  close(): void {
    this.#isClosed = true;
  }

  async #emit(pictures: Iterable<EncodedPicture>): Promise<void> {
    if (this.#isClosed) return;
    for (const picture of pictures) {
      this.#output(this.#outputOf(picture, this.#encoder!));
      await nextTask();
      if (this.#isClosed) return;
    }
  }

  #outputOf(picture: EncodedPicture, encoder: StreamEncoder): EncoderOutput {
    const { isKey, timestamp, duration, nalUnits, statistics } = picture;
    const isAnnexB = this.#config.hevc?.format === 'annexb';
    const metadata: EncodedChunkMetadata = { statistics };
    if (!this.#hasOutput) metadata.decoderConfig = decoderConfigOf(encoder, isAnnexB);
    if (this.#config.reconstruction) metadata.reconstruction = { format: encoder.format, data: picture.reconstruction };
    this.#hasOutput = true;
    const data = isAnnexB
      ? frameNalUnits([...(isKey ? encoder.parameterSets : []), ...nalUnits], 'start-code')
      : frameNalUnits(nalUnits, 'length');
    return { type: isKey ? 'key' : 'delta', timestamp, duration: duration ?? undefined, data, metadata };
  }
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
