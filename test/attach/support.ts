import { runInNewContext } from 'node:vm';
import { installRecorder } from '../../src/attach/recorder.js';
import { ParserSession } from '../../src/attach/parser-session.js';
import { readPictures } from '../../src/decoder/read-pictures.js';

/** A page with just enough of Media Source, into which the recorder is injected as text. */
export function recordedPage(maxBytes?: number, mimeType = 'video/mp4') {
  class SourceBuffer extends EventTarget {
    mode = 'segments';
    timestampOffset = 0;
    appendWindowStart = 0;
    appendWindowEnd = Infinity;
    updating = false;
    range = [0, 1000];
    get buffered() {
      return { length: 1, start: () => this.range[0], end: () => this.range[1] };
    }
    appendBuffer() {
      if (this.updating) throw new DOMException('It is updating.', 'InvalidStateError');
      this.updating = true;
    }
    abort() {
      this.updating = false;
    }
    remove() {}
  }
  class MediaSource extends EventTarget {
    duration = 1000;
    addSourceBuffer() {
      return new SourceBuffer();
    }
  }
  const URL = { createObjectURL: () => 'blob:made-up', revokeObjectURL() {} };
  const page = { SourceBuffer, MediaSource, URL, Blob, Uint8Array, addEventListener() {} };
  const install = () => runInNewContext(`(${installRecorder})(${maxBytes})`, page);
  const recorder = install();
  const source = new MediaSource();
  const video = Object.assign(new EventTarget(), {
    currentSrc: URL.createObjectURL(source),
    currentTime: 0,
    readyState: 4,
    HAVE_CURRENT_DATA: 2,
  });
  const buffer = source.addSourceBuffer(mimeType);
  /** `outcome` is what the browser makes of its members meanwhile. */
  const append = (bytes: Uint8Array, outcome = {}) => {
    buffer.appendBuffer(bytes);
    buffer.dispatchEvent(new Event('updatestart'));
    Object.assign(buffer, outcome, { updating: false }).dispatchEvent(new Event('update'));
  };
  return { recorder, install, recording: recorder.sourceOf(video), source, video, buffer, append };
}

export async function replayed(recording): Promise<ParserSession> {
  const session = new ParserSession(() => {});
  for (const event of recording.history()) await session.record(event);
  return session;
}

export const digestOf = ({ poc, type, blocks, parts }): string => `${poc} ${type} ${blocks} ${parts}`;

/** Of each picture, as the full decoder gives it from the start. */
export async function digestsOf(file: Uint8Array): Promise<string[]> {
  const digests = [];
  for await (const { blocks } of readPictures(file, { blocks: true, threads: 1 }))
    digests.push(digestOf(blocks.tables));
  return digests;
}
