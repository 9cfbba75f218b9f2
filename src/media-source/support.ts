// Which types a player may append. It asks before it has an element, so the answers are for the whole page.

import { codecOfString } from '../codecs/registry.js';
import { byteStreamType } from '../demux/appended/byte-stream-types.js';
import type { ByteStreamType } from '../demux/appended/byte-stream-types.js';

/** The samples a second up to which our decoders are called smooth: 1080p at 60 pictures. */
const SMOOTH_SAMPLE_RATE = 1920 * 1088 * 60;

let browserSupports: (type: string) => boolean = () => false;

/** The type, if an `<mv-video>` plays it. */
export function playableType(mimeType: string): ByteStreamType | undefined {
  const type = byteStreamType(mimeType);
  if (!type || browserSupports(mimeType)) return type;
  const { container, videoCodecs, otherCodecs, generatesTimestamps } = type;
  if (videoCodecs.length + otherCodecs.length === 0) return generatesTimestamps ? type : undefined;
  if (videoCodecs.length > 0 && container.startsWith('audio/')) return undefined;
  const isNative = (kind: string, codec: string): boolean =>
    ['mp4', 'webm'].some((name) => browserSupports(`${kind}/${name}; codecs="${codec}"`));
  const showsAll = videoCodecs.every((codec) => isOurs(codec) || isNative('video', codec));
  return showsAll && otherCodecs.every((codec) => isNative('audio', codec)) ? type : undefined;
}

function isOurs(codecString: string): boolean {
  const codec = codecOfString(codecString);
  return codec?.decoder !== undefined && (codec.judge?.(codecString.toLowerCase()) ?? 'decoded') === 'decoded';
}

/**
 * Whether to say yes where the browser says no. That is only for MP4 and WebM, with a codec that
 * the browser lacks altogether. So the answers about all that a native `<video>` can play stay as they were.
 */
function isAdded(mimeType: string): boolean {
  const type = playableType(mimeType);
  const isMissing = (codec: string): boolean =>
    !['mp4', 'webm'].some((name) => browserSupports(`video/${name}; codecs="${codecOfString(codec)?.exampleString}"`));
  // WebM has no codec that is made of NAL units.
  const fits = (codec: string): boolean =>
    type?.container === 'video/mp4' || (type?.container === 'video/webm' && !codecOfString(codec)?.nal);
  return type?.videoCodecs.some((codec) => fits(codec) && isOurs(codec) && isMissing(codec)) ?? false;
}

/**
 * `classes` are the browser's `MediaSource` and `ManagedMediaSource`, as far as it has them. While `isForNativeVideo`,
 * the browser's answers stand.
 */
export function announceOurCodecs(classes: (typeof MediaSource)[], isForNativeVideo: () => boolean): void {
  const adds = (type: string): boolean => !isForNativeVideo() && isAdded(type);
  const originals = classes.map((each) => each.isTypeSupported.bind(each));
  [browserSupports] = originals;
  for (const [at, each] of classes.entries())
    each.isTypeSupported = (type) => originals[at](type) || adds(String(type));

  const capabilities: MediaCapabilities | undefined = navigator.mediaCapabilities;
  if (!capabilities) return;
  const decodingInfo = capabilities.decodingInfo.bind(capabilities);
  capabilities.decodingInfo = async (configuration) => {
    const answer = await decodingInfo(configuration);
    const { type, video, audio, keySystemConfiguration } = configuration;
    if (answer.supported || type === 'file' || type === 'webrtc' || keySystemConfiguration) return answer;
    if (!video || !adds(video.contentType) || (audio && !(await decodingInfo({ type, audio })).supported))
      return answer;
    const smooth = !(video.width * video.height * video.framerate > SMOOTH_SAMPLE_RATE);
    return { ...answer, supported: true, smooth, powerEfficient: false };
  };
}
