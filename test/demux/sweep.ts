// Damages a file as disks and downloads do, and finds the cases that lose or change a picture without a word.
import { openForDecoding } from '../../src/demux/open-media.js';
import { MvVideoError } from '../../src/base/errors.js';
import { join, range, seededRandom } from '../../tools/support/fixtures.js';
import { decodeAll, md5, md5Of } from '../../tools/support/pictures.js';

export const SECTOR = 512;
/** For each kind of damage. SWEEP_SECTORS=1000 tries every sector of the fixtures. */
const SECTORS = Number(process.env.SWEEP_SECTORS ?? 12);

export const DAMAGES = {
  zeroed: (bytes, at) => bytes.slice().fill(0, at, at + SECTOR),
  dropped: (bytes, at) => join(bytes.subarray(0, at), bytes.subarray(at + SECTOR)),
  repeated: (bytes, at) => join(bytes.subarray(0, at + SECTOR), bytes.subarray(at)),
};

/** The first two sectors, the last, and seeded ones between. */
function sectorsOf({ length }, random) {
  const all = range(0, Math.ceil(length / SECTOR));
  const picked = [all.shift(), all.shift(), all.pop()].filter((sector) => sector !== undefined);
  while (picked.length < SECTORS && all.length > 0) picked.push(...all.splice(random(all.length), 1));
  return picked;
}

/** What `read` gives; nothing if it fails by name or is warned. */
async function unlessTold(read) {
  let isWarned = false;
  try {
    const result = await read({ warning: () => (isWarned = true) });
    return isWarned ? undefined : result;
  } catch (error) {
    if (error instanceof MvVideoError) return undefined;
    throw error;
  }
}

async function chunksDigest(source, options) {
  const media = await openForDecoding(source, options);
  const pieces = [];
  try {
    for await (const { data, config } of media.video.chunks()) pieces.push(config?.description ?? '', data);
  } finally {
    media.close();
  }
  return md5(...pieces);
}

/**
 * The cases, such as "dropped 7", in which pictures differ and nothing says so. `sourceOf` makes what is opened from
 * the damaged bytes: a stream of them, say, or a playlist that has them as a segment.
 */
export async function silentLosses(bytes, sourceOf = (damaged) => damaged, seed = 1) {
  const chunks = await unlessTold(async (options) => chunksDigest(await sourceOf(bytes), options));
  if (!chunks) throw new Error('The intact file must open without a warning.');
  const pictures = md5Of(await decodeAll(await sourceOf(bytes)));
  const random = seededRandom(seed);
  const silent = [];
  for (const [name, damage] of Object.entries(DAMAGES)) {
    for (const sector of sectorsOf(bytes, random)) {
      const open = () => sourceOf(damage(bytes, sector * SECTOR));
      const itsChunks = await unlessTold(async (options) => chunksDigest(await open(), options));
      if (!itsChunks || itsChunks === chunks) continue;
      const decoded = await unlessTold(async (options) => decodeAll(await open(), options));
      if (decoded && md5Of(decoded) !== pictures) silent.push(`${name} ${sector}`);
    }
  }
  return silent;
}
