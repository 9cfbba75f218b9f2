import type { PlayerState } from './protocol.js';
import { codecNamed } from '../codecs/registry.js';
import { shownPicture } from './subject.js';
import type { Subject } from './subject.js';

export function stateOf(subject: Subject, decodeTimes: number[]): PlayerState {
  const { video, player } = subject;
  const controls = subject.controls.state();
  const blocks = shownPicture(subject)?.blocks;
  return {
    controls: { ...controls, duration: Number.isFinite(controls.duration) ? controls.duration : 0 },
    view: { ...video.view, marks: [] },
    frameCount: Number.isFinite(video.frameCount) ? video.frameCount : 0,
    aspectRatio: video.videoWidth / video.videoHeight || 16 / 9,
    picture: blocks ? { poc: blocks.poc, type: blocks.type } : null,
    format: formatOf(subject),
    interlaced: Boolean(blocks?.layout.interlaced ?? shownPicture(subject)?.info.firstField),
    figures: {
      decodeTime: decodeTimes.length > 0 ? decodeTimes.reduce((sum, time) => sum + time) / decodeTimes.length : null,
      queued: player.resource.playback?.queueLength ?? 0,
      dropped: video.getVideoPlaybackQuality().droppedVideoFrames,
    },
  };
}

function formatOf(subject: Subject): string {
  const { player, video } = subject;
  if (!player.resource.loaded) return '';
  const codec = codecNamed(player.resource.playback!.facts!.codec).title;
  const format = shownPicture(subject)?.info.format;
  if (!format) return `${codec} ${video.videoWidth}×${video.videoHeight}`;
  const { visibleRect, chromaFormat, bitDepth } = format;
  return `${codec} ${visibleRect.width}×${visibleRect.height} ${chromaFormat} ${bitDepth}-bit`;
}
