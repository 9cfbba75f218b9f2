// Makes one video track and its sound of the variants of a playlist or a manifest.

import type { ReaderContext, Streams } from '../streams.js';
import { openVideo } from '../track/container-video.js';
import type { ContainerName, Renditions } from '../types.js';
import { describeSound, describeVariant, soundOf } from './choice.js';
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
  const { sounds = [] } = variants.current.variant;
  const sound = soundOf(variants.current.variant, context.audioTrack);
  const video = await openVideo(await new Pictures(variants, context).track(), context);
  const audio = context.isForPlayback ? await openSound(variants, sound?.load, context) : null;
  const renditions: Renditions = {
    variants: variants.listed.map((variant) => describeVariant(variant, () => variant === variants.current.variant)),
    audioTracks: sounds.map((each) => describeSound(each, each === sound)),
  };
  return { container, video, audio, renditions, liveDelay: live && (LIVE_SEGMENTS_BEHIND - 1) * live.targetDuration };
}
