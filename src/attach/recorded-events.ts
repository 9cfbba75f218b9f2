// What the recorder tells of a page's Media Source. All are plain values, and times are seconds, as the page gave them.

export interface RecordedAppend {
  type: 'append';
  bytes: Uint8Array;
  mode: AppendMode;
  /** As it was at the call. */
  timestampOffset: number;
  /** As the browser left it. In sequence mode that is where it put the last of these pictures. */
  finalOffset: number;
  appendWindow: [start: number, end: number];
  /** The page aborted it or the browser refused it, so only some of its pictures may have arrived. */
  isCut: boolean;
  /** What the source buffer held afterwards. */
  buffered: [start: number, end: number][];
  /** Of the Media Source. */
  duration: number;
}

export type BufferEvent =
  /** From `addSourceBuffer` and `changeType`. */
  | { type: 'type'; mimeType: string }
  | RecordedAppend
  | { type: 'remove'; start: number; end: number }
  | { type: 'abort' }
  /** The element seeks, and so forgets what it had decoded ahead. */
  | { type: 'seek' }
  | { type: 'close' };

export type RecordedEvent = BufferEvent & {
  /** Tells the source buffers of one Media Source apart. Those for sound alone are not recorded. */
  buffer: number;
  /** Where the element stood, if it is known: its `currentTime`, and whether the picture of that time was showing. */
  playhead?: { time: number; isShown: boolean };
};

/** The appends of one Media Source. */
export interface Recording {
  /** Events that rebuild what is buffered now, as far as the recorder's limit allows. */
  history(): RecordedEvent[];
  /** Hears the events from now on. Returns what stops that. */
  listen(listener: (event: RecordedEvent) => void): () => void;
}

export interface Recorder {
  /** What lies behind the element's `blob:` URL or `srcObject`; nothing if the recorder did not see it being made. */
  sourceOf(video: HTMLVideoElement): Recording | Blob | undefined;
  /** Whether the element has met encrypted data in its source. It may not know of one in a shadow tree. */
  isEncrypted(video: HTMLVideoElement): boolean;
}
