// Makes e2e/flows/streams with ffmpeg: fragmented HEVC and AAC, a fragment a second, which the tests serve as segments.
import { mkdirSync } from 'node:fs';
import { ffmpeg } from '../support/ffmpeg.js';
import { tellingPicture, tellingSound } from '../support/telling-clip.js';

const FOLDER = 'e2e/flows/streams';
const SECONDS = 30;

const HEVC =
  '-c:v libx265 -tag:v hvc1 -x265-params log-level=error:info=0:keyint=25:min-keyint=25:scenecut=0:open-gop=0:crf=36';
const FRAGMENTS = '-movflags empty_moov+default_base_moof+negative_cts_offsets+skip_trailer';
const VIDEO = `${HEVC} ${FRAGMENTS}+frag_keyframe`;

const CLIPS: Record<string, string> = {
  'low.mp4': `${tellingPicture(SECONDS)} ${VIDEO}`,
  'high.mp4': `${tellingPicture(SECONDS)} -s 320x192 ${VIDEO}`,
  'advert.mp4': `${tellingPicture(2)} -s 240x144 -pix_fmt yuv420p10le ${VIDEO}`,
  'sound.mp4': `${tellingSound(SECONDS)} -c:a aac -b:a 12k ${FRAGMENTS} -frag_duration 1000000`,
};

mkdirSync(FOLDER, { recursive: true });
for (const [name, options] of Object.entries(CLIPS)) {
  ffmpeg(...options.split(' '), '-fflags', '+bitexact', `${FOLDER}/${name}`);
}
