import type { AudioCoding, AudioSample, Sample, SampleTrack } from '../container.js';
import type { VideoSample } from '../../codecs/samples.js';
import { UNEDITED } from '../streams.js';
import type { AudioStream } from '../streams.js';
import { Changes } from '../../base/waiting.js';

/** Sound that has not begun after this much video is left out. */
const SOUND_WAIT = 2_000_000;
const MAX_SAMPLES_BEFORE_SOUND = 1024;
/** Sound that nobody takes is dropped beyond this. */
const MAX_WAITING_SOUND = 65_536;

export interface StreamTracks {
  video: SampleTrack;
  audio: AudioStream | null;
}

/**
 * Parts the samples of a container that can be read only once. Reading the video drives the source.
 * `expectsSound` is asked after each sample, until there is sound. Sound that a header has `declared` may begin at any time.
 */
export async function tracksOfStream(
  samples: AsyncGenerator<Sample, void>,
  expectsSound: () => boolean,
  declared?: AudioCoding,
): Promise<StreamTracks> {
  const pictures: VideoSample[] = [];
  const sound: AudioSample[] = [];
  const changes = new Changes();
  let outcome: { error?: unknown } | undefined;
  const readSample = async (): Promise<void> => {
    try {
      const { value } = await samples.next();
      if (!value) outcome = {};
      else if (value.kind === 'video') pictures.push(value);
      else if (sound.push(value) > MAX_WAITING_SOUND) sound.splice(0, MAX_WAITING_SOUND / 2);
    } catch (error) {
      outcome = { error };
    }
    changes.announce();
  };
  const hasWaited = (): boolean =>
    pictures.length > MAX_SAMPLES_BEFORE_SOUND ||
    pictures.some(({ timestamp }) => timestamp > pictures[0].timestamp + SOUND_WAIT);
  const mustReadOn = (): boolean =>
    !outcome && sound.length === 0 && (pictures.length === 0 || (expectsSound() && !hasWaited()));
  while (mustReadOn()) await readSample();

  async function* take<Item>(items: Item[], waitForMore: () => Promise<void>): AsyncGenerator<Item, void> {
    for (;;) {
      const item = items.shift();
      if (item) yield item;
      else if (outcome?.error) throw outcome.error;
      else if (outcome) return;
      else await waitForMore();
    }
  }
  const coding = sound[0]?.coding ?? declared;
  return {
    video: { samples: () => take(pictures, readSample) },
    audio: coding ? { ...coding, edits: UNEDITED, packets: () => take(sound, () => changes.next()) } : null,
  };
}
