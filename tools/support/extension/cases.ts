import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { referenceListsOf } from '../../../src/codecs/hevc/analysis/reference-lists.js';
import { splitNalUnits } from '../../../src/codecs/nal/nal-framing.js';
import { AccessUnitParser } from '../../../src/codecs/hevc/decoding/access-units.js';
import { readPictures } from '../../../src/entries/codec.js';
import { faultsIn } from '../sums.js';
import { scene, standardCase } from '../encoding.js';
import { collect } from '../fixtures.js';
import { seededChoices } from '../random.js';
import { compareWithModel } from './model.js';
import type { CodedPicture } from '../../../src/codecs/hevc/decoding/access-units.js';
import type { Picture } from '../../../src/entries/codec.js';
import type { EncodingCase } from '../encoding.js';
import type { DecodedPicture } from '../pictures.js';
import type { Audit } from './model.js';

export const streamPath = (name: string): string =>
  fileURLToPath(new URL(`../../../test/core/extension/version-1/${name}`, import.meta.url));
export const streamHashes: Record<string, string> = JSON.parse(readFileSync(streamPath('md5.json'), 'utf8'));

/** How many parts use each tool. */
export function toolCounts(pictures: Pick<DecodedPicture, 'blocks'>[]): Record<string, number> {
  const counts: Record<string, number> = {};
  const parts = pictures.flatMap(({ blocks }) => [...(blocks ?? [])].flatMap((block) => block.parts));
  for (const tool of parts.flatMap(({ tools }) => tools ?? [])) counts[tool] = (counts[tool] ?? 0) + 1;
  return counts;
}

export function codedPicturesOf(stream: Uint8Array): CodedPicture[] {
  return [...new AccessUnitParser(() => {}).parse(splitNalUnits(stream, 0))];
}

/** Checks the explanations of a raw stream, which has one key frame and no cropping, against the specification. */
export async function auditOf(stream: Uint8Array): Promise<Audit> {
  const pictures = await collect(readPictures(stream, { trace: true, threads: 1 }));
  const byPoc = new Map(pictures.map((picture) => [picture.info.poc, picture]));
  const pictureOf = (poc: number): Picture => {
    const picture = byPoc.get(poc);
    if (!picture) throw new Error(`The picture with POC ${poc} was not decoded.`);
    return picture;
  };
  const audit: Audit = { faults: [], compared: 0 };
  for (const { PicOrderCntVal: poc, segments } of codedPicturesOf(stream)) {
    const [{ slice, pps }] = segments;
    const lists = referenceListsOf(slice).map((list) =>
      list.map((entry) => pictureOf('deltaPoc' in entry ? poc + entry.deltaPoc : entry.PocLsbLt)),
    );
    const { faults, compared } = compareWithModel(pictureOf(poc), lists, pps.sps);
    audit.faults.push(...faults, ...faultsIn(pictureOf(poc)));
    audit.compared += compared;
  }
  for (const picture of pictures) picture.close();
  return audit;
}

/** A case of the standard options, with experimental tools on top, and the threads to decode it with. */
export function experimentalCase(seed: number, largestSide?: number): EncodingCase & { threads: number } {
  const { between, pick } = seededChoices(seed + 1e6);
  const maybe = (name: string, ...values: (string | number)[]): string[] =>
    between(0, 2) > 0 ? [`${name}=${pick(values)}`] : [];
  const { config } = standardCase(seed, largestSide);
  const implicit = maybe('mv-implicit', 'median', 'template', 'both');
  const direct = maybe('direct-p', 'copy', 'enhanced', 'acceleration', 'pixel');
  const experimental = [
    ...implicit,
    ...(implicit.length > 0 ? maybe('mv-mode', 'block', 'depth', 'slice', 'skip') : []),
    ...direct,
    ...(direct.length > 0 ? maybe('direct-residual', 'always', 'never', config.qp) : []),
    ...(implicit.length + direct.length > 0 ? maybe('mv-candidates', 'reduced', 'full') : ['mv-candidates=full']),
  ];
  const isRestricted = config.tools.some((tool) => tool.startsWith('bandwidth'));
  if (config.bFrames > 0 && !isRestricted && between(0, 1)) {
    experimental.push('bandwidth=chroma-uni', `bandwidth-size=${pick([8, 16, 64])}x${pick([8, 16, 64])}`);
  }
  const tools = [...new Set([...config.tools, ...(seed % 2 ? ['wpp'] : []), ...experimental])];
  const frames = scene(config, config.bFrames + between(3, 6), seed);
  const structure = { references: Math.max(2, config.references), keyInterval: pick([5, 250, 250]) };
  return { config: { ...config, ...structure, tools }, frames, threads: 1 + (seed % 8) };
}
