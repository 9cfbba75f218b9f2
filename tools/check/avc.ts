// Compares our H.264 decoder with ffmpeg, on 1, 2 and 8 threads. Needs ffmpeg with libx264.
// Each seed gives a stream from x264, and one of our own with field pictures and every kind of reference marking.
// npm run check -- avc [COUNT] [FIRST_SEED]
import { decodeAll, md5, md5Of } from '../support/pictures.js';
import { seededChoices } from '../support/random.js';
import { randomStream } from '../support/avc/random-references.js';
import { encode, ffmpegFindsDamage, ffmpegSamples, randomOptions } from '../support/avc/x264.js';

const [count = 200, firstSeed = 0] = process.argv.slice(2).map(Number);
let [compared, failures] = [0, 0];

async function compare(name: string, stream: Uint8Array | undefined, isGrey: boolean): Promise<void> {
  if (!stream) return;
  compared++;
  const wanted = md5(ffmpegSamples(stream, isGrey));
  for (const threads of [1, 2, 8]) {
    let fault: string | undefined;
    const pictures = await decodeAll(stream, { threads, warning: (warning) => (fault ??= warning.message) }).catch(
      (error: Error) => ((fault = error.message), []),
    );
    if (!fault && pictures.length > 0 && md5Of(pictures) === wanted) continue;
    if (fault && ffmpegFindsDamage(stream)) {
      console.log(`skipped: damaged to ffmpeg as to us: ${name}`);
      compared--;
      return;
    }
    console.log(`FAIL ${name}, ${threads} threads: ${fault ?? 'the pictures differ'}`);
    failures++;
    return;
  }
}

for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const options = randomOptions(seededChoices(seed));
  await compare(`x264, seed ${seed} ${JSON.stringify(options)}`, encode(options), options.pixelFormat === 'gray');
  await compare(`references, seed ${seed}`, randomStream(seededChoices(seed)), false);
}
console.log(`${compared - failures} of ${compared} streams agree with ffmpeg`);
if (failures > 0 || compared === 0) process.exitCode = 1;
