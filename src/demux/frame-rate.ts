import { capabilitiesOf } from './capabilities.js';
import type { Media } from './types.js';

/** Containers round times, Matroska to milliseconds; over this many pictures that hardly counts. */
const PICTURES_FOR_RATE = 240;

/** The mean rate at the start of the track. */
export async function findFrameRate(media: Media, first: { duration: number | null }): Promise<number> {
  const { video } = media;
  const later = capabilitiesOf(media).canSeek ? await video.findFrame({ index: PICTURES_FOR_RATE }) : undefined;
  return later?.index ? (1e6 * later.index) / later.timestamp : 1e6 / (first.duration || 40_000);
}
