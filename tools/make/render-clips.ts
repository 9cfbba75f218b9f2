// Makes e2e/render/clips with ffmpeg: short clips, and beside most of them a PNG of how picture 2 should look.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const FOLDER = 'e2e/render/clips';

const HEVC = '-c:v libx265 -x265-params log-level=error:info=0:crf=24';
const VP9 = '-c:v libvpx-vp9 -crf 30 -b:v 0';
const AV1 = '-c:v libaom-av1 -cpu-used 8 -crf 20';

function ffmpeg(options: string): void {
  execFileSync('ffmpeg', ['-v', 'error', ...options.split(' ')], { cwd: FOLDER, stdio: 'inherit' });
}

function encode(name: string, source: string, options: string, frames = 4): void {
  ffmpeg(`-f lavfi -i ${source} -frames:v ${frames} ${options} -fflags +bitexact ${name}`);
}

function keepPicture(name: string, input: string, filters = 'null'): void {
  ffmpeg(`${input} -vf select=eq(n\\,2),${filters} -frames:v 1 -pix_fmt rgb24 -pred mixed ${name}.png`);
}

/** Saturated colours with sharp edges, which show any difference in matrix, range or chroma. */
function pattern(size = '100x52'): string {
  return `testsrc2=size=${size}`;
}

function makeFormats(): void {
  const clips: Record<string, [source: string, options: string]> = {
    'untagged-540.mp4': [pattern('540x36'), HEVC],
    'bt709.mp4': [pattern(), `-colorspace bt709 ${HEVC}`],
    'bt601-full.mp4': [pattern(), `-pix_fmt yuvj420p -colorspace bt470bg ${HEVC}`],
    'bt2020-10bit.mp4': [pattern(), `-pix_fmt yuv420p10le -colorspace bt2020nc ${HEVC}`],
    '422-10bit-full.mp4': [pattern(), `-pix_fmt yuv422p10le -colorspace bt709 -color_range pc ${HEVC}`],
    '444-12bit.mp4': [pattern(), `-pix_fmt yuv444p12le ${HEVC}`],
    'grey.mp4': [pattern(), `-pix_fmt gray -color_range tv ${HEVC}`],
    'grey-12bit.mp4': [pattern(), `-pix_fmt gray12le -color_range tv ${HEVC}`],
    'rgb.mp4': [pattern(), `-pix_fmt gbrp ${HEVC}`],
    'vp9.webm': [pattern(), VP9],
    'av1-10bit.mp4': [pattern(), `-pix_fmt yuv420p10le -colorspace bt709 ${AV1}`],
  };
  for (const [name, [source, options]] of Object.entries(clips)) {
    encode(name, source, options);
    keepPicture(name, `-i ${name}`);
  }
}

function makeShapes(): void {
  ffmpeg('-i bt709.mp4 -c copy -metadata:s:v rotate=90 -fflags +bitexact rotated.mp4');
  keepPicture('rotated.mp4', '-i rotated.mp4');
  encode('anamorphic.mp4', `${pattern()},setsar=2`, HEVC);
  encode('fields.h265', pattern(), `${HEVC}:interlace=tff`);
}

/** An SDR picture, dim enough to need no tone mapping, carried in HDR. It should come back as it was. */
function makeHdr(): void {
  const source = `${pattern()},format=gbrp,gblur=sigma=3,colorlevels=romin=0.15:gomin=0.15:bomin=0.15:romax=0.7:gomax=0.7:bomax=0.7`;
  const clips = { 'pq.mp4': `${HEVC}:crf=4`, 'pq-av1.mp4': `${AV1} -crf 2` };
  for (const [name, codec] of Object.entries(clips)) {
    const convert = 'zscale=tin=bt709:pin=bt709:t=smpte2084:p=bt2020:m=bt2020nc:r=tv:npl=203,format=yuv420p10le';
    const tags = '-color_trc smpte2084 -color_primaries bt2020 -colorspace bt2020nc';
    encode(name, source, `-vf ${convert} ${tags} ${codec}`);
    keepPicture(name, `-f lavfi -i ${source}`);
  }
}

/** Grey texture whose left half moves 12 samples right a picture, and whose right half 10 up: I, B, P. */
function makeMotion(): void {
  const [u, v] = ['(X-12*N*lt(X,128))', '(Y+10*N*gte(X,128))'];
  const texture = `110+25*sin(${u}/9+2*sin(${v}/13))+25*sin(${v}/8+2*sin(${u}/17))+12*sin(${u}*${v}/700)`;
  const structure = 'ctu=32:bframes=1:b-adapt=0:scenecut=0:me=full:merange=32:aq-strength=3:aq-mode=1:qg-size=16';
  encode('motion.mp4', `color=size=256x128,geq=lum='${texture}':cb=128:cr=128`, `${HEVC}:${structure}`, 3);
}

/** Two groups of I, B, B, P from the app's sample. They are cut into different slices. */
function makeLayers(): void {
  const structure = 'ctu=32:bframes=2:b-adapt=0:scenecut=0:rect=1:amp=1:tu-inter-depth=3:aq-strength=2:qg-size=16';
  const groups = [2, 3].map((slices) => {
    const name = `slices-${slices}.h265`;
    const filters = `select=gte(n\\,${16 * slices})*not(mod(n\\,4)),crop=576:384:80:80,scale=192:128`;
    ffmpeg(
      `-i ../../../public/sample.mp4 -vf ${filters} -vsync passthrough -frames:v 4 ${HEVC}:${structure}:slices=${slices} ${name}`,
    );
    const bytes = readFileSync(`${FOLDER}/${name}`);
    rmSync(`${FOLDER}/${name}`);
    return bytes;
  });
  writeFileSync(`${FOLDER}/layers.h265`, Buffer.concat(groups));
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
makeFormats();
makeShapes();
makeHdr();
makeMotion();
makeLayers();
