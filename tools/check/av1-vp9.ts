// Compares our AV1 and VP9 decoders with ffmpeg on seeded encodes, on 1, 2 and 8 threads. Each seed gives a stream
// from each of aomenc, SVT-AV1 and vpxenc. Needs those three, and ffmpeg with dav1d and libaom.
// npm run check -- av1-vp9 [COUNT] [FIRST_SEED] [aomenc|svt|vpxenc]...
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encode, SCREEN_CONTENT } from '../support/av1-vp9-encoders.js';
import type { Encoder, Encoding } from '../support/av1-vp9-encoders.js';
import { ffmpeg } from '../support/ffmpeg.js';
import { decodeAll, md5, md5Of } from '../support/pictures.js';
import { seededChoices } from '../support/random.js';
import type { Choices } from '../support/random.js';

const FILTERS = ['null', 'null', 'noise=alls=14:allf=t', 'gblur=sigma=2', 'fade=in:0:6', SCREEN_CONTENT];
const AOM_SWITCHES =
  'cdef restoration obmc warped-motion global-motion dual-filter order-hint tx64 masked-comp interintra-comp ' +
  'filter-intra intra-edge-filter ref-frame-mvs dist-wtd-comp qm chroma-deltaq palette intrabc';

/** Each of the options that is listed is left out half of the time. */
const someOf = ({ between }: Choices, options: string[]): string => options.filter(() => between(0, 1)).join(' ');

function pixelsOf({ pick }: Choices, samplings: string[], depths = ['', '', '10le', '12le']): string {
  return `yuv${pick(['420', ...samplings])}p${pick(depths)}`;
}

/** Of aomenc and vpxenc. */
function commonOptions(random: Choices): string {
  const { between, pick } = random;
  const rate = pick([`q --cq-level=${between(0, 63)}`, `vbr --target-bitrate=${between(20, 900)}`, 'cbr']);
  const rare = pick(['', '', '', '--lossless=1', '--error-resilient=1', '--tune-content=screen', '--lag-in-frames=0']);
  return `--end-usage=${rate} ${rare} ${someOf(random, [
    `--passes=${between(1, 2)}`,
    `--kf-max-dist=${between(2, 12)}`,
    `--tile-columns=${between(0, 2)}`,
    `--tile-rows=${between(0, 2)}`,
    `--aq-mode=${rare.includes('lossless') ? 0 : between(0, 3)}`,
    `--sharpness=${between(0, 7)}`,
    `--frame-parallel=${between(0, 1)}`,
  ])}`;
}

const ENCODINGS: Record<Encoder, (random: Choices) => Pick<Encoding, 'size' | 'pixels' | 'options'>> = {
  aomenc(random) {
    const { between, pick } = random;
    const switches = AOM_SWITCHES.split(' ').filter(() => between(0, 4) === 0);
    const denominators = (name: string): string =>
      `--${name}-mode=1 --${name}-denominator=${between(9, 16)} --${name}-kf-denominator=${between(8, 16)}`;
    const grain = `--film-grain-test=${between(1, 16)}`;
    const pixels = pixelsOf(random, ['420', '422', '444']);
    const grey = pixels.includes('420') ? '--monochrome' : '';
    const rare = pick(['', '', denominators('superres'), denominators('resize'), grain, grain, grey]);
    return {
      size: `${between(16, 260)}x${between(16, 150)}`,
      pixels,
      options: `${commonOptions(random)} --cpu-used=${between(2, 6)} ${rare} ${someOf(random, [
        `--sb-size=${pick([64, 128])}`,
        `--deltaq-mode=${between(0, 2)} --delta-lf-mode=${between(0, 1)}`,
        `--cdf-update-mode=${between(0, 2)}`,
        `--reduced-tx-type-set=${between(0, 1)}`,
        `--num-tile-groups=${between(1, 3)}`,
        ...switches.map((name) => `--enable-${name}=${between(0, 1)}`),
      ])}`,
    };
  },
  svt(random) {
    const { between, pick } = random;
    const superres = `--superres-mode 1 --superres-denom ${between(9, 16)}`;
    const rare = pick(['', '', superres, `--film-grain ${between(1, 50)}`, '--scm 1', '--pred-struct 1']);
    return {
      size: `${2 * between(64, 160)}x${2 * between(64, 100)}`,
      pixels: pixelsOf(random, [], ['', '10le']),
      options: `--preset ${between(3, 11)} --crf ${between(5, 63)} ${rare} ${someOf(random, [
        `--tile-columns ${between(0, 1)} --tile-rows ${between(0, 1)}`,
        `--keyint ${between(4, 16)}`,
        '--enable-qm 1',
        '--enable-variance-boost 1',
      ])}`,
    };
  },
  vpxenc: (random) => ({
    size: `${random.between(1, random.pick([70, 300, 1100]))}x${random.between(1, 200)}`,
    pixels: pixelsOf(random, ['420', '422', '440', '444']),
    options: `${commonOptions(random)} --cpu-used=${random.between(0, 5)} --auto-alt-ref=${random.pick([0, 1, 6])}`,
  }),
};

function md5ByFfmpeg(file: string, ...decoder: string[]): string {
  return md5(
    ffmpeg('-xerror', ...decoder, '-i', file, '-noautoscale', '-fps_mode', 'passthrough', '-f', 'rawvideo', '-'),
  );
}

/** Nothing if we agree. */
async function faultIn(file: string, wanted: string): Promise<string | undefined> {
  for (const threads of [1, 2, 8]) {
    let fault: string | undefined;
    const pictures = await decodeAll(file, { threads, warning: (warning) => (fault ??= warning.message) }).catch(
      (error: Error) => ((fault = error.message), []),
    );
    if (fault || md5Of(pictures) !== wanted) return `${threads} threads: ${fault ?? 'the pictures differ'}`;
  }
  return undefined;
}

const [count = '60', firstSeed = '0', ...chosen] = process.argv.slice(2);
const encoders = (Object.keys(ENCODINGS) as Encoder[]).filter((name) => chosen.length === 0 || chosen.includes(name));
const folder = mkdtempSync(join(tmpdir(), 'mv-video-'));
const compared = Object.fromEntries(encoders.map((name) => [name, 0]));
let failures = 0;
for (let seed = Number(firstSeed); seed < Number(firstSeed) + Number(count); seed++) {
  for (const encoder of encoders) {
    const random = seededChoices(seed);
    const encoding = {
      encoder,
      frames: random.between(3, 18),
      filter: random.pick(FILTERS),
      ...ENCODINGS[encoder](random),
    };
    const file = join(folder, `${encoder}-${seed}.ivf`);
    let wanted: string;
    try {
      encode(encoding, file);
      wanted = md5ByFfmpeg(file);
    } catch (error) {
      const said = String((error as { stderr?: Buffer }).stderr ?? error).trim();
      console.log(`skipped: ${encoder} or ffmpeg fails with seed ${seed}: ${said.split('\n').slice(-2).join(' ')}`);
      continue;
    }
    compared[encoder]++;
    const fault = await faultIn(file, wanted);
    if (!fault) continue;
    // dav1d 1.0 has faults of its own.
    if (encoder === 'aomenc' && !(await faultIn(file, md5ByFfmpeg(file, '-c:v', 'libaom-av1')))) {
      console.log(`seed ${seed}: ffmpeg's two decoders differ, and we agree with libaom`);
      continue;
    }
    console.log(`FAIL ${file}, ${fault} ${JSON.stringify(encoding)}`);
    failures++;
  }
}
if (failures === 0) rmSync(folder, { recursive: true });
console.log(`${failures} streams differ from ffmpeg, of`, compared);
if (failures > 0 || encoders.length === 0 || Object.values(compared).includes(0)) process.exitCode = 1;
