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
  { overlays, stages: trace, samples, decoder, threads }: PlayerSettings,
  { analysed, paused, facts }: { analysed: boolean; paused: boolean; facts: MediaFacts | undefined },
): DecodingNeeds {
  // What cannot be decoded again must be ready for a pause.
  const mayStandStill = paused || facts?.canReadAgain === false;
  const preferBrowser =
    decoder !== 'software' && !trace && (samples === 'never' || (samples === 'when-still' && !mayStandStill));
  const isRequired = overlays === 'on' || trace || analysed;
  const blocks = isRequired ? 'required' : overlays === 'offered' || mayStandStill ? 'welcome' : 'none';
  return { blocks, trace, preferBrowser, parseBeside: preferBrowser && isRequired, isByCodec: !decoder, threads };
}

export function noBlocksError({ codec }: MediaFacts): MvVideoError {
  const cause = `the browser decodes this ${codecNamed(codec).title} video, and gives no block data`;
  return new MvVideoError(
    'unsupported-codec',
    `Overlays are not available: ${cause}. They work with the usual profiles of ${ownCodecTitles('and')}.`,
  );
}
