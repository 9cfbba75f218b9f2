// Makes e2e/clips with ffmpeg. Every clip shows the same six seconds, which tell a test where it is.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { withTwelveBits } from '../support/avc/rewriting.js';
import { tellingPicture, tellingSound } from '../support/telling-clip.js';

const FOLDER = 'e2e/clips';

const PICTURE = tellingPicture(6);
const BEEP = tellingSound(6);

const HEVC = '-c:v libx265 -x265-params log-level=error:info=0:keyint=25:min-keyint=25:scenecut=0:open-gop=1:b-adapt=0';
const AVC = '-c:v libx264 -x264-params keyint=25:min-keyint=25:scenecut=0:b-adapt=0';
const ONE_FILE_HLS = '-hls_time 1 -hls_playlist_type vod -hls_flags single_file -hls_segment_filename';

const CLIPS: Record<string, string> = {
  'hevc.mp4': `${PICTURE} ${BEEP} ${HEVC} -tag:v hvc1 -c:a aac -b:a 24k -movflags +faststart`,
  'hevc.m2t': `-i hevc.mp4 -an -c copy -f mpegts`,
  'hevc.h265': `-i hevc.mp4 -c copy -f hevc`,
  'hevc.m3u8': `-i hevc.mp4 -c copy -hls_time 2 -hls_playlist_type vod -hls_segment_filename segment-%d.m2t`,
  'hevc-ac3.mp4': `-i hevc.mp4 -t 1 -c:v copy -c:a ac3 -b:a 32k`,
  'hevc-rotated.mp4': `-i hevc.mp4 -t 1 -an -c copy -metadata:s:v rotate=90`,
  'avc.mp4': `${PICTURE} ${AVC}:open-gop=1:tff=1`,
  'avc-444.h264': `${PICTURE} -t 1 -pix_fmt yuv444p ${AVC}:bframes=0:threads=1:asm=0`,
  'avc.flv': `-i avc.mp4 -i hevc.mp4 -map 0:v -map 1:a -c copy`,
  'plain.mp4': `${PICTURE} ${BEEP} ${AVC} -c:a aac -b:a 24k -movflags +faststart`,
  'plain-cut.mp4': `-ss 0.5 -i plain.mp4 -t 1.5 -an -c copy -metadata:s:v rotate=90`,
  'plain-fragments.mp4': `-i plain.mp4 -c copy -movflags frag_keyframe+empty_moov+default_base_moof`,
  'plain-coarse.mp4': `-i plain.mp4 -an ${AVC}:bframes=3 -qp 40 -movflags frag_keyframe+empty_moov+default_base_moof`,
  'plain-cmaf.mp4': `-i plain.mp4 -t 1 -an -c copy -movflags negative_cts_offsets+frag_keyframe+empty_moov`,
  'plain.m3u8': `-i plain.mp4 -c copy ${ONE_FILE_HLS} plain.m2t`,
  'plain-large.m3u8': `-i plain.mp4 -s 320x192 ${AVC}:bframes=2 -c:a copy ${ONE_FILE_HLS} plain-large.m2t`,
  'hevc.avi': `-i hevc.mp4 -c:v copy -c:a libmp3lame -b:a 32k`,
  'avc.mpg': `-i avc.mp4 -i hevc.mp4 -map 0:v -map 1:a -c:v copy -bsf:v h264_mp4toannexb -c:a libmp3lame -b:a 32k -muxrate 200k`,
  'opus.m2t': `-i hevc.mp4 -c:v copy -c:a libopus -b:a 16k -f mpegts`,
  'pcm24.avi': `-i hevc.mp4 -t 1 -c:v copy -c:a pcm_s24le -ar 8000`,
  'vp9.webm': `${PICTURE} ${BEEP} -c:v libvpx-vp9 -crf 40 -b:v 0 -g 25 -c:a libopus -b:a 16k`,
  'vp8.webm': `${PICTURE} -t 2 -c:v libvpx -crf 40 -b:v 100k -g 25`,
  'av1.mp4': `${PICTURE} -t 2 -c:v libaom-av1 -cpu-used 8 -crf 40 -g 25`,
};

function make(name: string, options: string): void {
  const args = ['-loglevel', 'error', ...options.split(' '), '-fflags', '+bitexact', name];
  execFileSync('ffmpeg', args, { cwd: FOLDER, stdio: 'inherit' });
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
for (const [name, options] of Object.entries(CLIPS)) make(name, options);

// A clip that we refuse and browsers play. It is deeper than x264 can write, but the same levels serve for any depth.
const raw = `${FOLDER}/avc-444.h264`;
writeFileSync(raw, withTwelveBits(readFileSync(raw)));
make('avc-12bit.mp4', '-i avc-444.h264 -c copy');
rmSync(raw);

copyFileSync(`${FOLDER}/plain-fragments.mp4`, 'examples/playwright/sample.mp4');
