import { MvVideoError } from '../base/errors.js';
import { codecNamed, ownCodecTitles } from '../codecs/registry.js';
import type { DecoderChoice, MediaFacts } from '../worker/protocol.js';
import type { PlayerSettings } from './player-host.js';

export interface DecodingNeeds extends DecoderChoice {
  /** `required`: the shown picture is decoded again if it has none. `welcome`: for the pictures to come. */
  blocks: 'required' | 'welcome' | 'none';
  /** Whether a still picture is decoded again if it has no trace. */
  trace: boolean;
}

/** What the worker has to deliver beside the pictures, and so which decoder it may use. */
export function decodingNeeds(
  { overlays, stages: trace, preferBrowser, threads }: PlayerSettings,
  { analysed, paused, facts }: { analysed: boolean; paused: boolean; facts: MediaFacts | undefined },
): DecodingNeeds {
  if (overlays === 'on' || trace || analysed) return { blocks: 'required', trace, preferBrowser: false, threads };
  const isLikely = overlays === 'offered' || paused || facts?.canReadAgain === false;
  return { blocks: isLikely ? 'welcome' : 'none', trace, preferBrowser, threads };
}

export function noBlocksError({ codec }: MediaFacts): MvVideoError {
  const cause = `the browser decodes this ${codecNamed(codec).title} video, and gives no block data`;
  return new MvVideoError(
    'unsupported-codec',
    `Overlays are not available: ${cause}. They work with the usual profiles of ${ownCodecTitles('and')}.`,
  );
}
