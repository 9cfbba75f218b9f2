// A process that decodes one file after another with the sources and the cores in build/, as `Decoders` asks.
import { createHash } from 'node:crypto';
import { decodeTrack } from '../../../src/decoder/read-pictures.js';
import { openForDecoding } from '../../../src/demux/open-media.js';
import { digestsOf, ReportingDecoder } from '../../support/reporting-decoder.js';
import { BlockDigests } from './block-digests.js';
import type { PictureFormat, VideoTrack } from '../../../src/entries/codec.js';
import type { Outcome, Pass } from './decoders.js';

const keepers = new Map<string, ReportingDecoder>();

/** Threads end with the last decoder that uses their core, and take longer to start than a small file to decode. */
async function keepThreads(video: VideoTrack, { bitDepth }: PictureFormat, threads: number): Promise<void> {
  const core = `${video.codec} ${bitDepth}`;
  if (keepers.has(core)) return;
  const keeper = new ReportingDecoder();
  keepers.set(core, keeper);
  for await (const chunk of video.chunks()) return void (await keeper.decode([chunk], { threads }));
}

async function decode({ file, threads, takes, hasDigests }: Pass): Promise<Outcome> {
  const outcome: Outcome = { pictures: [], warnings: [], md5: '', hashes: [] };
  const [md5, digests] = [createHash('md5'), hasDigests ? new BlockDigests() : undefined];
  const warning = ({ message }: Error): void => void outcome.warnings.push(message);
  const options = {
    threads,
    warning,
    verify: takes === 'samples',
    blocks: takes === 'both',
    parseOnly: takes === 'blocks',
  };
  let samples = new Uint8Array();
  let media;
  try {
    media = await openForDecoding(file, { warning });
    for await (const picture of decodeTrack(media.video, options)) {
      if (takes === 'both' && threads > 1 && outcome.pictures.length === 0)
        await keepThreads(media.video, picture.format, threads);
      if (takes !== 'blocks') {
        if (samples.length !== picture.allocationSize()) samples = new Uint8Array(picture.allocationSize());
        picture.copyTo(samples);
        md5.update(samples);
      }
      picture.close();
      outcome.pictures.push(digestsOf(picture));
      outcome.hashes.push(picture.info.hash);
      if (picture.blocks) digests?.add(picture.blocks);
    }
  } catch (error) {
    outcome.error = { message: String(error) };
  } finally {
    media?.close();
  }
  return { ...outcome, md5: md5.digest('hex'), digests: digests?.finish() };
}

process.on('message', async (pass: Pass) => process.send?.(await decode(pass)));
