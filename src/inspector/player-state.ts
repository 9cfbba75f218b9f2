import type { PlayerState } from './protocol.js';
import type { Subject } from './subject.js';

export function stateOf(subject: Subject, decodeTimes: number[]): PlayerState {
  const { video, picture } = subject;
  const controls = subject.controls.state();
  const blocks = picture?.blocks;
  return {
    controls: { ...controls, duration: Number.isFinite(controls.duration) ? controls.duration : 0 },
    view: { ...video.view, marks: [] },
    frameCount: Number.isFinite(video.frameCount) ? video.frameCount : 0,
    aspectRatio: video.videoWidth / video.videoHeight || 16 / 9,
    picture: blocks ? { poc: blocks.poc, type: blocks.type } : null,
    format: formatOf(subject),
    interlaced: Boolean(blocks?.layout.interlaced ?? picture?.interlaced),
    figures: {
      decodeTime: decodeTimes.length > 0 ? decodeTimes.reduce((sum, time) => sum + time) / decodeTimes.length : null,
      queued: subject.queueLength,
      dropped: video.getVideoPlaybackQuality().droppedVideoFrames,
    },
  };
}

function formatOf({ source: { loaded, facts }, picture, video }: Subject): string {
  if (!loaded || !facts) return '';
  if (!picture?.format) return `${facts.codecTitle} ${video.videoWidth}×${video.videoHeight}`;
  const { visibleRect, chromaFormat, bitDepth } = picture.format;
  return `${facts.codecTitle} ${visibleRect.width}×${visibleRect.height} ${chromaFormat} ${bitDepth}-bit`;
}
