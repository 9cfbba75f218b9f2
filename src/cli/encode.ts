import type { EncodedChunk } from '../encoder/encoded-chunk.js';
import type { EncodedChunkMetadata, MvVideoEncoderConfig } from '../encoder/encoder-types.js';
import { picturesPerFrame } from '../encoder/settings.js';
import { ClipEncoder } from '../lab/clip-encoder.js';
import type { Clip } from '../clips/clip.js';
import { DisplayOrder } from '../lab/display-order.js';
import { PsnrTally } from '../lab/quality.js';
import { counted } from '../base/wording.js';
import type { Call } from './arguments.js';
import { progressOf, withClip } from './coding-call.js';
import { tell, UsageError } from './report.js';
import { StagedFile } from './staged-file.js';
import { Y4mFraming } from './y4m.js';

interface Sink {
  add(chunk: EncodedChunk, metadata: EncodedChunkMetadata): Promise<void> | void;
  finish?(): Promise<void> | void;
}

export async function encode(call: Call): Promise<void> {
  const { output, recon } = call;
  if (output === undefined) throw new UsageError('encode needs -o OUT, a .h265 or .mp4 file.');
  if (!/\.(?:h?265|hevc|mp4)$/i.test(output))
    throw new UsageError(`The output is a .h265 or .mp4 file, not "${output}".`);
  if (recon !== undefined && !/\.(?:yuv|y4m)$/i.test(recon)) {
    throw new UsageError(`--recon is a .yuv or .y4m file, not "${recon}".`);
  }
  await withClip(call, async (clip, coding) => {
    const files = [output, ...(recon ? [recon] : [])].map((name) => new StagedFile(name));
    if (files[0].path === files[1]?.path) throw new UsageError('-o and --recon name the same file.');
    const isMp4 = /\.mp4$/i.test(output);
    const config = { ...coding, hevc: { format: isMp4 ? 'hevc' : 'annexb' }, reconstruction: Boolean(recon) } as const;
    const sinks: Sink[] = [
      isMp4 ? await mp4Sink(files[0], clip, config) : { add: ({ data }) => files[0].write(data) },
      ...(recon ? [reconstructionSink(files[1], /\.y4m$/i.test(recon), clip.frameRate, picturesPerFrame(config))] : []),
    ];
    const start = performance.now();
    const { frames, seconds, psnr } = await encodeInto(sinks, clip, config);
    StagedFile.commit(files);
    tell(
      `encoded ${counted(frames, 'frame')} in ${((performance.now() - start) / 1000).toFixed(1)} s: ` +
        `${files[0].size} bytes, ${((8 * files[0].size) / seconds / 1000).toFixed(1)} kbit/s, ` +
        `luma PSNR ${psnr.toFixed(2)} dB`,
    );
  });
}

async function encodeInto(
  sinks: Sink[],
  clip: Clip,
  config: MvVideoEncoderConfig,
): Promise<{ frames: number; seconds: number; psnr: number }> {
  const showProgress = progressOf(clip);
  const quality = new PsnrTally();
  let [pictures, frames, seconds] = [0, 0, 0];
  let isScaled = false;
  const encoder = new ClipEncoder(config, async (chunk, metadata) => {
    for (const sink of sinks) await sink.add(chunk, metadata);
    quality.add(metadata.statistics.psnr);
    showProgress(++pictures / picturesPerFrame(config));
  });
  try {
    for await (const frame of clip.frames) {
      const [{ width, height }] = frame.planes;
      if (!isScaled && (isScaled = width !== clip.width || height !== clip.height)) {
        tell(`warning: The size changes at frame ${frames}; all frames are scaled to ${clip.width}x${clip.height}.`);
      }
      await encoder.encode(frame);
      frames++;
      seconds += frame.duration / 1e6;
    }
    await encoder.flush();
  } finally {
    encoder.close();
  }
  for (const sink of sinks) await sink.finish?.();
  return { frames, seconds, psnr: quality.psnr.y };
}

async function mp4Sink(file: StagedFile, clip: Clip, config: MvVideoEncoderConfig): Promise<Sink> {
  const { Mp4File } = await import('../lab/mp4-file.js');
  return new Mp4File((data, position) => file.write(data, position), clip, config);
}

function reconstructionSink(file: StagedFile, isY4m: boolean, frameRate: number, perFrame: number): Sink {
  type Reconstruction = NonNullable<EncodedChunkMetadata['reconstruction']>;
  const order = new DisplayOrder<Reconstruction>();
  let y4m: Y4mFraming | undefined;
  const write = ({ format, data }: Reconstruction): void => {
    if (isY4m)
      y4m ??= new Y4mFraming(format, frameRate * perFrame, format.pixelAspectRatio, { isField: perFrame === 2 });
    if (y4m) file.write(Buffer.from(y4m.frame(format, data)));
    file.write(data);
  };
  return {
    add: ({ type }, { statistics, reconstruction }) =>
      order.add(type === 'key', statistics.poc, reconstruction!).forEach(write),
    finish: () => order.flush().forEach(write),
  };
}
