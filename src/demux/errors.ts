import { MvVideoError } from '../base/errors.js';
import { counted, listed } from '../base/wording.js';
import { CODECS, ownCodecTitles } from '../codecs/registry.js';
import { isAbort } from '../base/waiting.js';
import { lostToDamage } from '../codecs/errors.js';

const CONTAINERS = 'MP4, MOV, Matroska, WebM, MPEG-TS, MPEG-PS, FLV, AVI, IVF, HLS, DASH';

export function emptyFile(): MvVideoError {
  return new MvVideoError('empty-file', 'The file is empty. Check that it was written or downloaded completely.');
}

/** `finding` is a sentence without its full stop. */
export function unknownFormat(finding: string): MvVideoError {
  const raw = CODECS.filter(({ nal, rawStream }) => nal ?? rawStream).map(({ title }) => title);
  return new MvVideoError('unknown-format', `${finding}. mv-video reads ${CONTAINERS} and raw ${listed(raw, 'and')}.`);
}

export function noVideoTrack(why = 'The file has no video track'): MvVideoError {
  return new MvVideoError('no-video-track', `${why}. Choose a file that holds video.`);
}

export function unsupportedCodec(name: string): MvVideoError {
  return new MvVideoError(
    'unsupported-codec',
    `The video is ${name}, which mv-video does not decode. Convert it to ${ownCodecTitles('or')}.`,
  );
}

/** For a name from a file that no descriptor knows. */
export function unknownCodec(name: string): MvVideoError {
  return unsupportedCodec(codedAs(name));
}

export function codedAs(name: string): string {
  return `coded as "${name.replaceAll(/[^ -~]/g, '?')}"`;
}

export function encryptedVideo(): MvVideoError {
  return new MvVideoError('unsupported-codec', 'The video is encrypted for DRM. Use a copy without that protection.');
}

/** What damage cost, `time` after the first picture: a number of pictures, 0 if that is not known, or all that follow. */
export function picturesLost(time: number, count: number | 'all'): MvVideoError {
  const when = `${(time / 1e6).toFixed(2)} s`;
  if (count === 'all') return lostToDamage(`its end cannot be read, and any pictures after ${when} are missing`);
  if (count > 0) return lostToDamage(`it lacks about ${counted(count, 'picture')} after ${when}`);
  return lostToDamage(`a part of it cannot be read, and pictures around ${when} may be wrong or missing`);
}

/** A warning for a file that starts between key pictures, as a capture may. Live sources do so as a rule. */
export function skippedPictures(count: number): MvVideoError {
  const loss = `${counted(count, 'picture')} before its first key picture cannot be shown`;
  return new MvVideoError('skipped-pictures', `The stream starts mid-GOP, so ${loss}.`);
}

/** A warning for what players pass over at the end of a file, and which need not be damage. */
export function unreadableTrailer(time: number): MvVideoError {
  const loss = `If it held pictures after ${(time / 1e6).toFixed(2)} s, they are missing`;
  return new MvVideoError('skipped-pictures', `The file ends with data of an unknown kind. ${loss}.`);
}

/** Whether reading again would end the same way. */
export function isFaultOfFile(error: unknown): boolean {
  return error instanceof MvVideoError && error.code !== 'network' && error.code !== 'not-found';
}

/** Gives a name to whatever a container's parser threw. Its own words mean nothing to the user, and stay in `cause`. */
export function named(error: unknown): unknown {
  if (error instanceof MvVideoError || isAbort(error)) return error;
  const { code, message } = lostToDamage('its structure cannot be read');
  return new MvVideoError(code, message, { cause: error });
}
