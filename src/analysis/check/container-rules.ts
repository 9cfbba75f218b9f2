// Where a container or a playlist says one thing, and the stream in it another.

import { codecOfString } from '../../codecs/registry.js';
import type { Media } from '../../demux/types.js';
import type { ColorSpace, PictureFormat } from '../../picture/picture-format.js';
import type { Fault } from './findings.js';
import type { Survey, Surveyed } from './survey.js';

/** `format` is the first picture's, if it could be decoded. */
export function containerFaults(media: Media, survey: Survey, pictures: Surveyed[], format?: PictureFormat): Fault[] {
  const { width, height, statedSize, config } = media.video;
  const variant = media.variants?.find(({ selected }) => selected);
  const messages = [
    ...sizeFaults('The container', statedSize, width, height),
    ...sizeFaults('The playlist', variant, width, height),
    ...(format ? colorFaults(config.colorSpace ?? {}, format.colorSpace) : []),
  ];
  const listedStrings = variant?.codecs.split(',').map((each) => each.trim()) ?? [];
  return [
    ...messages.map((message) => ({ picture: 0, kind: message, message })),
    ...codecStringFaults(survey, pictures, listedStrings.filter(codecOfString)),
  ];
}

function sizeFaults(
  who: string,
  stated: { width: number; height: number } | undefined,
  width: number,
  height: number,
): string[] {
  if (!stated?.width || !stated.height || (stated.width === width && stated.height === height)) return [];
  return [`${who} states a size of ${stated.width}x${stated.height}, and the stream has ${width}x${height}.`];
}

/** What only one of them states is no contradiction. BT.709 and BT.601 share their curve, and both of BT.601 their matrix. */
function colorFaults(stated: VideoColorSpaceInit, own: ColorSpace): string[] {
  const meaningOf = (part: string, name: string): string =>
    part === 'primaries' || name !== 'smpte170m' ? name : part === 'matrix' ? 'bt470bg' : 'bt709';
  const faults = (['primaries', 'transfer', 'matrix'] as const).flatMap((part) => {
    const [theirs, ours] = [stated[part], own[part]];
    const isContradicted = theirs && ours && meaningOf(part, theirs) !== meaningOf(part, ours);
    return isContradicted ? [`The container states the ${part} ${theirs}, and the stream ${ours}.`] : [];
  });
  if ((stated.fullRange ?? own.fullRange) === own.fullRange) return faults;
  const [theirs, ours] = own.fullRange ? ['limited', 'full'] : ['full', 'limited'];
  return [...faults, `The container states ${theirs} range, and the stream ${ours} range.`];
}

function codecStringFaults({ readers }: Survey, pictures: Surveyed[], listed: string[]): Fault[] {
  return readers.flatMap(({ reader, firstChunk }, at) => {
    const firstPictures = new Map<string, number>();
    for (const { units, index } of pictures.slice(firstChunk, readers[at + 1]?.firstChunk).toReversed()) {
      for (const { sequence } of units) firstPictures.set(sequence.codecString, index);
    }
    return [...firstPictures].flatMap(([actual, picture]) => {
      const isWrong = (claimed: string): boolean =>
        codecOfString(claimed) !== codecOfString(actual) || reader.understates(claimed, actual);
      const claims = { 'The container': reader.recordString ? [reader.recordString] : [], 'The playlist': listed };
      return Object.entries(claims)
        .filter(([, strings]) => strings.length > 0 && strings.every(isWrong))
        .map(([who, [claimed]]) => `${who} states the codec ${claimed}, and the stream needs ${actual}.`)
        .map((message) => ({ picture, kind: message, message }));
    });
  });
}
