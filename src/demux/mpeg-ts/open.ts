import { MPEG_TS } from 'mediabunny';
import { libraryAudio } from '../library/audio.js';
import { createInput, firstVideoTrack } from '../library/input.js';
import { librarySource } from '../library/source.js';
import { libraryVideo } from '../library/video.js';
import { microseconds, UNEDITED, whereFrom } from '../streams.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import { openVideo } from '../track/container-video.js';
import { endsBetweenPackets, repairTransportStream } from './repair.js';
import { transportStride } from './signature.js';

export async function open(source: Bytes, context: ReaderContext, head: Uint8Array): Promise<Streams> {
  const stride = transportStride(head)!;
  const { bytes } = whereFrom(source);
  const { repaired, otherSound } = await repairTransportStream(source, stride, context.isForPlayback);
  const track = await firstVideoTrack(createInput(librarySource(repaired), [MPEG_TS], context));
  const findEnd = async (): Promise<number | undefined> =>
    bytes?.remote?.servesRanges === false ? undefined : microseconds(await track.computeDuration());
  const samples = await libraryVideo(track, { findEnd });
  const video = await openVideo(bytes ? samples : { samples: samples.samples }, context);
  let audio = await libraryAudio(track, context);
  if (otherSound) audio ??= { codec: otherSound, config: null, edits: UNEDITED, async *packets() {} };
  const isCutCleanly = !bytes || (!bytes.remote && (await endsBetweenPackets(bytes, stride)));
  return { container: 'mpeg-ts', video, audio, isCutCleanly, ...whereFrom(source) };
}
