import { planeSizes } from '../../src/encoder/raw-frame.js';
import { readPictures } from '../../src/entries/codec.js';
import { ClipEncoder } from '../../src/lab/clip-encoder.js';
import { DisplayOrder } from '../../src/lab/display-order.js';
import { collect, FRAME, join, range } from './fixtures.js';
import { seededChoices } from './random.js';
import type {
  EncodingStatistics,
  MvVideoEncoderConfig,
  Part,
  Picture,
  PlanarFrame,
  ReadPicturesOptions,
} from '../../src/entries/codec.js';

type Config = Omit<MvVideoEncoderConfig, 'codec'>;

export interface EncodingCase {
  config: Config & { qp: number; references: number; bFrames: number; keyInterval: number; tools: string[] };
  frames: PlanarFrame[];
}

interface Encoded {
  stream: Uint8Array;
  reconstruction: Uint8Array;
  statistics: EncodingStatistics[];
}

/** A textured background that pans by fractions of a sample, under a noisy patch that moves another way. */
export function scene(
  { width, height, chromaFormat = '4:2:0', bitDepth = 8 }: Config,
  count: number,
  seed = 0,
): PlanarFrame[] {
  const { between } = seededChoices(seed);
  const [panX, panY, patchX, patchY] = range(0, 4).map(() => between(-9, 9) / 4 + 0.125);
  const texture = (x: number, y: number, cIdx: number): number =>
    128 + 50 * Math.sin(x / (3 + cIdx) + Math.sin(y / 7)) + 40 * Math.sin(y / 2.5 + x / 11) * Math.cos(x / 17);
  return range(0, count).map((time) => ({
    timestamp: time * FRAME,
    duration: FRAME,
    bitDepth,
    planes: planeSizes(width, height, chromaFormat).map((size, cIdx) => {
      const data = new (bitDepth > 8 ? Uint16Array : Uint8Array)(size.width * size.height).map((_, at) => {
        const [x, y] = [((at % size.width) * width) / size.width, (Math.floor(at / size.width) * height) / size.height];
        const [u, v] = [x - patchX * time, y - patchY * time];
        const isPatch = Math.hypot(u - width / 2, v - height / 2) < Math.min(width, height) / 3;
        const value = isPatch
          ? texture(2 * v, u, cIdx) + between(-9, 9)
          : texture(x + panX * time, y + panY * time, cIdx);
        return value * 2 ** (bitDepth - 8);
      });
      return { ...size, data };
    }),
  }));
}

/** An Annex B stream, its reconstruction in display order, and each chunk's statistics. */
export async function encodeAll(config: Config, frames: PlanarFrame[]): Promise<Encoded> {
  const order = new DisplayOrder<Uint8Array>();
  const chunks: Uint8Array[] = [];
  const pictures: Uint8Array[] = [];
  const statistics: EncodingStatistics[] = [];
  const encoder = new ClipEncoder(
    { codec: 'hvc1', hevc: { format: 'annexb' }, reconstruction: true, ...config },
    (chunk, metadata) => {
      chunks.push(chunk.data);
      statistics.push(metadata.statistics);
      if (!metadata.reconstruction) return;
      pictures.push(...order.add(chunk.type === 'key', metadata.statistics.poc, metadata.reconstruction.data));
    },
  );
  for (const frame of frames) await encoder.encode(frame);
  await encoder.flush();
  encoder.close();
  return { stream: join(...chunks), reconstruction: join(...pictures, ...order.flush()), statistics };
}

/** Encodes, and decodes again with block data. Throws unless that gives the reconstruction. `parts` are the inter parts. */
export async function roundTrip(
  config: Config,
  frames: PlanarFrame[],
  options: ReadPicturesOptions = {},
): Promise<Encoded & { pictures: Picture[]; parts: Part[] }> {
  const encoded = await encodeAll(config, frames);
  const pictures = await collect(readPictures(encoded.stream, { blocks: true, verify: true, threads: 1, ...options }));
  if (pictures.length !== encoded.statistics.length || pictures.some(({ info }) => info.hash !== 'match')) {
    throw new Error('The stream does not decode to the reconstruction.');
  }
  const blocks = pictures.flatMap((picture) => [...(picture.blocks ?? [])]);
  return { ...encoded, pictures, parts: blocks.flatMap(({ mode, parts }) => (mode === 'intra' ? [] : parts)) };
}

/** A size, a format, a picture structure and standard options that go together. */
export function standardCase(seed: number, largestSide = 200): EncodingCase {
  const { between, pick } = seededChoices(seed);
  const sometimes = (...options: string[]): string[] => (between(0, 2) === 0 ? options : []);
  const side = (step: number): number => step * between(1, pick([12, largestSide, largestSide, largestSide]) / step);
  const fields = pick([undefined, undefined, undefined, 'top-first', 'bottom-first']);
  const [width, height] = [side(2), side(fields ? 4 : 2)];
  const [columns, rows] = [width, fields ? height / 2 : height].map((length) => Math.ceil(length / pick([16, 64, 64])));
  const [bFrames, keyInterval] = [pick([0, 0, 1, 2, 3, 7, 15]), pick([1, 2, 5, 250, 250, 250, 250])];
  const size = (): string => `${pick([8, 16, 64])}x${pick([8, 16, 64])}`;
  const bandwidth = [`bandwidth=${pick(['round', 'forbid'])}`, `bandwidth-size=${size()}`];
  const tools = [
    ...sometimes('adaptive-qp', `qp-group=${pick([8, 16, 32, 64])}`),
    ...pick([[], ['wpp'], [`tiles=${between(1, Math.min(columns, 4))}x${between(1, Math.min(rows, 4))}`]]),
    ...sometimes(`slices=${between(1, Math.min(columns * rows, 9))}`),
    ...sometimes('dependent-slices'),
    ...(fields && between(0, 2) > 0 ? ['best-field-first'] : []),
    ...(keyInterval > 1 ? sometimes('partition-refine') : []),
    ...(keyInterval > 1
      ? sometimes(...bandwidth, ...(bFrames && between(0, 1) ? [] : [`bandwidth-uni-size=${size()}`]))
      : []),
  ];
  const config: EncodingCase['config'] = {
    width,
    height,
    chromaFormat: pick(['4:2:0', '4:2:0', '4:2:2', '4:4:4']),
    bitDepth: pick([8, 10]),
    qp: pick([between(0, 51), between(18, 38)]),
    references: between(1, 4),
    bFrames,
    keyInterval,
    fields,
    tools,
  };
  return { config, frames: scene(config, between(2, bFrames + 6), seed) };
}

/** A standard case with some of the standard's tools switched off, or chosen another way. */
export function switchedCase(seed: number, largestSide?: number): EncodingCase {
  const { between, pick } = seededChoices(seed + 2e6);
  const { config, frames } = standardCase(seed, largestSide);
  const has = (start: string): boolean => config.tools.some((tool) => tool.startsWith(start));
  const inter = config.keyInterval > 1 ? ['temporal-mv', 'amp', 'fractional-mv', 'intra-in-p'] : [];
  const switches = ['deblocking', 'sao', ...inter, ...(config.bFrames ? [] : ['b-frames'])];
  const adaptiveQp = pick(['adaptive-qp', 'adaptive-qp=cost']);
  const sizes = has('tiles') || has('slices') || has('qp-group') ? ['auto'] : [16, 32, 64, 'auto'];
  const rules = ['both-fractional', 'any-fractional', 'all'];
  const tools = [
    ...(has('bandwidth') ? [`bandwidth-rule=${pick(rules)}`] : []),
    ...config.tools.map((tool) => (tool === 'adaptive-qp' ? adaptiveQp : tool)),
    ...switches.filter(() => between(0, 2) === 0).map((name) => `${name}=off`),
    ...(between(0, 1) ? [`ctb=${pick<number | string>(sizes)}`] : []),
  ];
  return { config: { ...config, tools }, frames };
}
