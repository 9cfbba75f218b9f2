// What can be wrong with a track, as both codecs and containers say it.

import { MvVideoError } from '../base/errors.js';

export function truncatedFile(what: string): MvVideoError {
  return new MvVideoError('truncated-file', `The file is truncated: ${what}. Get a complete copy of it.`);
}

export function noRandomAccessPoint(): MvVideoError {
  return truncatedFile('it has no key picture with parameter sets from which decoding could start');
}

/** A warning that reading went on past damage. `loss` is a clause, such as "3 pictures after 1.2 s are missing". */
export function lostToDamage(loss: string): MvVideoError {
  return new MvVideoError('damaged-stream', `The file is damaged: ${loss}. Get an intact copy of it.`);
}

export function dolbyVisionWarning(): MvVideoError {
  return new MvVideoError(
    'unsupported-profile',
    'The video is Dolby Vision without a compatible base layer, so its colours will be wrong. ' +
      'Use a version in profile 8, HDR10 or HLG.',
  );
}
