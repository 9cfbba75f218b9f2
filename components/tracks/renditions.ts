// The variants and audio tracks of a playlist, as the element and its controls offer them.

import type { AudioTrackInfo, Renditions, VariantInfo } from '../../src/demux/types.js';
import type { Menu } from '../../src/inspector/controls.js';
import type { Player } from '../../src/player/player.js';
import { TrackList } from './track-list.js';

/** One of a playlist's audio tracks. */
export interface MvAudioTrack extends Readonly<Omit<AudioTrackInfo, 'selected'>> {
  /** Its index. */
  readonly id: string;
  /** Setting it plays this track in place of the present one. One track always stays enabled. */
  enabled: boolean;
}

/** Keeps `audioTracks` in line with what the player has opened. */
export class AudioTracks {
  readonly list = new TrackList<MvAudioTrack>();
  #known = '[]';

  constructor(
    private readonly player: Player,
    video: EventTarget,
  ) {
    for (const type of ['loadedmetadata', 'emptied', 'canplay'])
      video.addEventListener(type, () => this.#update(), { capture: true });
    this.#update();
  }

  #update(): void {
    const tracks = this.player.resource.playback?.facts?.audioTracks ?? [];
    const known = JSON.stringify(tracks, ['label', 'language']);
    if (known === this.#known) return;
    this.#known = known;
    this.list.replace(tracks.map((track, index) => this.#trackOf(track, index)));
  }

  #trackOf({ label, language }: AudioTrackInfo, index: number): MvAudioTrack {
    const isEnabled = (): boolean => {
      const { choice, playback } = this.player.resource;
      // A choice counts at once, as in `<video>`.
      if (typeof choice.audioTrack === 'number') return choice.audioTrack === index;
      return playback?.facts?.audioTracks?.[index]?.selected ?? false;
    };
    const enable = (): void => {
      this.player.choose({ audioTrack: index });
      this.list.fire('change');
    };
    return {
      id: String(index),
      label,
      language,
      get enabled(): boolean {
        return isEnabled();
      },
      set enabled(on: boolean) {
        if (on && !isEnabled()) enable();
      },
    };
  }
}

export function menusOf({ variants = [], audioTracks = [] }: Renditions): Menu[] {
  const menuOf = (name: Menu['name'], items: { selected: boolean }[], options: string[]): Menu[] =>
    items.length > 1 ? [{ name, options, chosen: items.findIndex(({ selected }) => selected) }] : [];
  const trackNames = audioTracks.map(({ label, language }, at) => label || language || `Track ${at + 1}`);
  return [...menuOf('audio', audioTracks, trackNames), ...menuOf('variant', variants, variants.map(nameOf))];
}

function nameOf({ width, height, bandwidth, codecs }: VariantInfo, index: number): string {
  const parts = [height && `${width}×${height}`, bandwidth && `${Math.round(bandwidth / 1000)} kbit/s`];
  return [...parts, codecs.split(/[.,]/)[0]].filter(Boolean).join(', ') || `Variant ${index}`;
}
