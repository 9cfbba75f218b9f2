// Makes e2e/flows/streams with ffmpeg: fragmented HEVC and AAC, a fragment a second, which the tests serve as segments,
// and DASH of VP9 in WebM and of AV1 in MP4, both with hidden frames.
import { mkdirSync, rmSync } from 'node:fs';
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

const DASH = {
  vp9: '-c:v libvpx-vp9 -auto-alt-ref 6',
  av1: '-c:v libaom-av1 -cpu-used 6',
};
for (const [name, encoder] of Object.entries(DASH)) {
  const options = `${tellingPicture(3)} ${encoder} -crf 40 -b:v 0 -g 25 -keyint_min 25 -passlogfile ${FOLDER}/passes`;
  const names = `-init_seg_name ${name}-0.$ext$ -media_seg_name ${name}-$Number$.$ext$`;
  // libvpx hides frames only in a second pass.
  ffmpeg(...`${options} -pass 1 -f null -`.split(' '));
  ffmpeg(...`${options} -pass 2 -fflags +bitexact -f dash -seg_duration 1 ${names} ${FOLDER}/${name}.mpd`.split(' '));
  rmSync(`${FOLDER}/passes-0.log`);
}
