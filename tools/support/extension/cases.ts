import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { referenceListsOf } from '../../../src/codecs/hevc/analysis/reference-lists.js';
import { splitNalUnits } from '../../../src/codecs/nal/nal-framing.js';
import { AccessUnitParser } from '../../../src/codecs/hevc/decoding/access-units.js';
import { OptionError } from '../../../src/encoder/coding-tools.js';
import { sequencesOf } from '../../../src/encoder/sequence.js';
import { settingsOf } from '../../../src/encoder/settings.js';
import { TOOLS } from '../../../src/encoder/tool-table.js';
import { readPictures } from '../../../src/entries/codec.js';
import { faultsIn } from '../sums.js';
import { scene, standardCase } from '../encoding.js';
import { collect } from '../fixtures.js';
import { seededChoices } from '../random.js';
import { compareWithModel } from './model.js';
import type { CodedPicture } from '../../../src/codecs/hevc/decoding/access-units.js';
import type { ToolDefinition } from '../../../src/encoder/tool-table.js';
import type { Picture, PlanarFrame } from '../../../src/entries/codec.js';
import type { EncodingCase } from '../encoding.js';
import type { DecodedPicture } from '../pictures.js';
import type { Choices } from '../random.js';
import type { Audit } from './model.js';

export const folderOfVersion = (version: number): string =>
  fileURLToPath(new URL(`../../../test/core/extension/version-${version}/`, import.meta.url));
export const hashesOfVersion = (version: number): Record<string, string> =>
  JSON.parse(readFileSync(`${folderOfVersion(version)}md5.json`, 'utf8'));

/** The frozen streams of both versions, whose names all differ. */
export const streamHashes = { ...hashesOfVersion(1), ...hashesOfVersion(2) };
export const streamPath = (name: string): string => folderOfVersion(name in hashesOfVersion(1) ? 1 : 2) + name;

/** The frames with their left quarter standing still, and a flat corner that changes from each to the next. */
export function partlyStill(frames: PlanarFrame[]): PlanarFrame[] {
  return frames.map((frame, time) => ({
    ...frame,
    planes: frame.planes.map((plane, cIdx) => ({
      ...plane,
      data: plane.data.map((sample, at) => {
        const across = (at % plane.width) / plane.width;
        if (across < 0.25) return frames[0].planes[cIdx].data[at];
        return across > 0.8 && at < plane.data.length / 3 ? 40 * time : sample;
      }),
    })),
  }));
}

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

/** Every way to write a tool whose values can be listed, and some for the others. */
function spellingsOf({ name, words, form, suggested, read }: ToolDefinition, { between, pick }: Choices): string[] {
  if (!words && !form) return [name];
  const sides = [8, 16, 64];
  const numbers = [
    between(1, 9),
    between(10, 51),
    `${between(1, 4)}x${between(1, 4)}`,
    `${pick(sides)}x${pick(sides)}`,
  ];
  const values = words ?? [suggested, 'always', 'never', ...numbers].map(String).filter((value) => read(value));
  return values.map((value) => `${name}=${value}`);
}

/** The version of the extension that these options need: 0 for none, and `Infinity` if they are refused. */
export function versionFor(options: Parameters<typeof settingsOf>[0]): number {
  try {
    return sequencesOf(settingsOf(options))[0].pps.sps.lab_extension_version;
  } catch (error) {
    if (error instanceof OptionError) return Infinity;
    throw error;
  }
}

/** A size, a format and a structure, with options drawn from the whole table, and the threads to decode it with. */
export function experimentalCase(
  seed: number,
  largestSide?: number,
  latestVersion = 2,
): EncodingCase & { threads: number } {
  const choices = seededChoices(seed + 1e6);
  const { between, pick } = choices;
  const { config: standard } = standardCase(seed, largestSide);
  // The model needs pictures that are not cropped.
  const [width, height] = [standard.width, standard.height].map((side) =>
    seed % 3 ? 16 * Math.ceil(side / 16) : side,
  );
  const config = { ...standard, width, height, keyInterval: pick([5, 250, 250]), tools: seed % 2 ? ['wpp'] : [] };
  // A tool that qualifies another has a chance only beside it, so it gets a better one.
  const options = TOOLS.filter(({ needs }) => between(1, 10) <= (needs ? 6 : 4)).map((tool) =>
    pick(spellingsOf(tool, choices)),
  );
  const shuffled = options.map((option) => ({ option, rank: between(0, 999) })).toSorted((a, b) => a.rank - b.rank);
  // The second round admits those whose needs came after them.
  for (const { option } of [...shuffled, ...shuffled]) {
    const tools = [...new Set([...config.tools, option])];
    if (versionFor({ ...config, tools }) <= latestVersion) config.tools = tools;
  }
  return { config, frames: scene(config, config.bFrames + between(3, 6), seed), threads: 2 + (seed % 7) };
}
