import type { AudioChunk, AudioTrack, TimeRange } from '../demux/types.js';
import { MvVideoError } from '../base/errors.js';
import { toStereo } from './downmix.js';
import { isNetworkFault } from './protocol.js';
import type { Samples } from './protocol.js';
import type { RunContext } from './run-context.js';

/** Enough to bridge the time that the worker spends on a very large picture. */
const DECODE_AHEAD = 2_000_000;
const MAX_DECODER_QUEUE = 8;
/** More than containers round timestamps by. */
const MAX_GAP = 20_000;
/** Added to timestamps on their way through the decoder, as browsers disagree on negative ones. */
const TIME_OFFSET = 10_000_000;

/** Why the browser cannot play a track, if it cannot. */
export async function findSoundProblem({ codec, config }: AudioTrack): Promise<MvVideoError | undefined> {
  if (typeof AudioDecoder === 'undefined') {
    const text = 'Sound takes WebCodecs, so the video is silent. Serve the page over HTTPS and use a current browser.';
    return new MvVideoError('unsupported-browser', text);
  }
  const support = config && (await AudioDecoder.isConfigSupported(config).catch(() => null));
  return support?.supported ? undefined : unsupportedSound(codec);
}

function unsupportedSound(codec: string): MvVideoError {
  const text = `This browser cannot decode ${codec} sound, so the video is silent. Convert the sound to AAC or Opus.`;
  return new MvVideoError('unsupported-codec', text);
}

/** Decodes sound from a time on, staying a little ahead of the player's clock. Never rejects. */
export async function decodeSound(track: AudioTrack, from: number, run: RunContext): Promise<void> {
  let decoder: AudioDecoder | undefined;
  let previous: AudioChunk | undefined;
  let failure: MvVideoError | undefined;
  try {
    for await (const chunk of track.chunks({ from, signal: run.signal })) {
      await run.until(
        () =>
          chunk.timestamp < run.now + DECODE_AHEAD * Math.max(1, run.rate) &&
          (decoder?.decodeQueueSize ?? 0) < MAX_DECODER_QUEUE,
      );
      // A decoder counts time on from its first packet, so each jump takes a new one.
      if (decoder?.state !== 'configured' || !previous || !follows(chunk, previous)) {
        await finish(decoder);
        decoder = createDecoder({ ...track, config: chunk.config ?? track.config }, chunk.audible, run);
      }
      const data = track.config?.codec === 'pcm-s24' ? widened(chunk.data) : chunk.data;
      decoder.decode(new EncodedAudioChunk({ ...chunk, data, timestamp: chunk.timestamp + TIME_OFFSET }));
      previous = chunk;
    }
  } catch (error) {
    failure = damagedSound(error);
  }
  await finish(decoder);
  run.report({ type: 'sound-end' });
  if (failure) await warnOfBreak(failure, previous?.timestamp ?? from, run).catch(() => {});
}

/** Where the source breaks off for the pictures too, their error says it all. Rejects if the run is cancelled. */
async function warnOfBreak(failure: MvVideoError, time: number, run: RunContext): Promise<void> {
  const maySpareWarning = isNetworkFault(failure) || failure.code === 'truncated-file';
  await run.until(() => !maySpareWarning || run.outcome !== undefined || run.now > time + DECODE_AHEAD);
  if (run.outcome?.error?.code !== failure.code) run.warn(failure);
}

function follows(chunk: AudioChunk, previous: AudioChunk): boolean {
  if (chunk.config !== previous.config || chunk.audible.end !== previous.audible.end) return false;
  const gap = chunk.timestamp - (previous.timestamp + previous.duration);
  return chunk.audible.start === previous.audible.start && (previous.duration === 0 || Math.abs(gap) < MAX_GAP);
}

async function finish(decoder: AudioDecoder | undefined): Promise<void> {
  // The error callback reports what makes a flush fail.
  await decoder?.flush().catch(() => {});
  if (decoder?.state === 'configured') decoder.close();
}

function createDecoder({ codec, config }: AudioTrack, audible: TimeRange, run: RunContext): AudioDecoder {
  const decoder = new AudioDecoder({
    output: (data) => {
      const samples = copyAudible(data, audible);
      data.close();
      const buffers = samples?.channels.map((channel) => channel.buffer);
      if (samples) run.report({ type: 'sound', samples }, buffers);
    },
    error: (error) => {
      // MP2 has no codec string, so only trying the MP3 decoder shows whether the browser knows it.
      run.warn(codec === 'mp2' ? unsupportedSound(codec) : damagedSound(error));
      run.notify();
    },
  });
  decoder.addEventListener('dequeue', () => run.notify());
  if (config) decoder.configure(config.codec === 'pcm-s24' ? { ...config, codec: 'pcm-s32' } : config);
  return decoder;
}

/** Samples of 24 bits as 32, since Chromium's tab crashes on converting what it decodes from 24. */
function widened(samples: Uint8Array): Uint8Array {
  const wide = new Uint8Array(4 * Math.floor(samples.length / 3));
  for (let at = 0; at < samples.length; at++) wide[at + Math.floor(at / 3) + 1] = samples[at];
  return wide;
}

function copyAudible(data: AudioData, audible: TimeRange): Samples | undefined {
  const { sampleRate, numberOfFrames, numberOfChannels } = data;
  const start = data.timestamp - TIME_OFFSET;
  const frameAt = (time: number): number => Math.round(((time - start) * sampleRate) / 1e6);
  const frameOffset = Math.max(0, frameAt(audible.start));
  const frameCount = Math.min(numberOfFrames, frameAt(audible.end)) - frameOffset;
  if (frameCount <= 0) return undefined;
  const channels = Array.from({ length: numberOfChannels }, (_, planeIndex) => {
    const channel = new Float32Array(frameCount);
    data.copyTo(channel, { planeIndex, frameOffset, frameCount, format: 'f32-planar' });
    return channel;
  });
  return { timestamp: start + (frameOffset * 1e6) / sampleRate, sampleRate, channels: toStereo(channels) };
}

function damagedSound(error: unknown): MvVideoError {
  if (error instanceof MvVideoError) return error;
  return new MvVideoError('damaged-stream', `Part of the sound could not be decoded and is left out (${error}).`);
}
