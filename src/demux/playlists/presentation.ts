// Makes one video track and its sound of the variants of a playlist or a manifest.

import type { ReaderContext, Streams } from '../streams.js';
import { openVideo } from '../track/container-video.js';
import type { ContainerName } from '../types.js';
import type { Variant } from './model.js';
import { Pictures } from './pictures.js';
import { openSound } from './sound.js';
import { Variants } from './variants.js';

/** RFC 8216, 6.3.3: a live playlist is played this many segments from its end. */
export const LIVE_SEGMENTS_BEHIND = 3;

export async function openVariants(
  container: ContainerName,
  listed: Variant[],
  context: ReaderContext,
): Promise<Streams> {
  const variants = await Variants.open(listed, context);
  const { live } = variants.current.rendition.playlist;
  const video = await openVideo(await new Pictures(variants, context).track(), context);
  const audio = context.isForPlayback ? await openSound(variants, context) : null;
  return { container, video, audio, liveDelay: live && (LIVE_SEGMENTS_BEHIND - 1) * live.targetDuration };
}
