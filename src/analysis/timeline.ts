// The pictures of a whole stream, as far as they are known. All values survive JSON.

/** One coded picture. What only a codec of ours can tell is `null` for others, and for a damaged header. */
export interface TimelinePicture {
  /** Its place in decoding order, from 0. */
  decodeIndex: number;
  /** In microseconds. Negative for a picture that is decoded but not shown. */
  timestamp: number;
  /** Its display index, where that is not its place among the timeline's pictures, as with appended media. */
  index?: number;
  bytes: number;
  /** Whether decoding can start here. */
  key: boolean;
  type: 'I' | 'P' | 'B' | null;
  poc: number | null;
  /** Later pictures know it by the order count 0 (H.264's memory_management_control_operation 5). */
  restartsOrder?: true;
  qp: number | null;
  /** Whether `qp` is the mean over the picture's area. Until then it is the first slice's. */
  isMeanQp: boolean;
  /** The `decodeIndex` of each picture in its reference lists. */
  references: number[];
  /** Frames that come with it, and are not shown in their turn. `bytes` counts them too. */
  hidden?: HiddenFrame[];
  /** Present if it only shows a frame that was decoded so many pictures earlier. */
  decodedEarlier?: number;
  /** The share of the decoder's input buffer that is filled once the picture has been taken out. */
  buffer?: { of: 'HRD' | 'level'; left: number };
  /** The rules that are first broken here, of those that need no decoding. */
  findings?: string[];
}

export interface HiddenFrame {
  type: 'I' | 'P' | 'B';
  bytes: number;
  /** Present if it is shown so many pictures later. */
  shownLater?: number;
}

export interface TimelineStatus {
  /** Headers are read first. Then, if QP varies within pictures, their blocks are parsed for its mean. */
  stage: 'headers' | 'qp' | 'done';
  /** Of the stage, from 0 to 1. */
  progress: number;
  /** Why the timeline is incomplete. */
  problem?: string;
}

/** Pictures that are new or have changed. A `Timeline` is one too, and brings an empty one up to date. */
export interface TimelineUpdate {
  pictures: TimelinePicture[];
  status: TimelineStatus;
  /** Set if pictures may have gone: how many there are now. */
  length?: number;
}

export interface Timeline extends TimelineUpdate {
  /** In decoding order. */
  pictures: TimelinePicture[];
}

export const EMPTY_TIMELINE: Timeline = { pictures: [], status: { stage: 'headers', progress: 0 } };

export function doneStatus(problem?: string): TimelineStatus {
  return { stage: 'done', progress: 1, ...(problem && { problem }) };
}

export function updatedTimeline(timeline: Timeline, { pictures, status, length }: TimelineUpdate): Timeline {
  if (pictures.length === 0 && length === undefined) return { pictures: timeline.pictures, status };
  const merged = timeline.pictures.slice();
  for (const picture of pictures) merged[picture.decodeIndex] = picture;
  merged.length = length ?? merged.length;
  return { pictures: merged, status };
}

/** Where among the shown pictures the one with a display index is, or else the nearest before it. */
export function placeOfIndex(shown: TimelinePicture[], displayIndex: number): number {
  if (shown[0]?.index === undefined) return displayIndex;
  return Math.max(
    0,
    shown.findLastIndex(({ index = 0 }) => index <= displayIndex),
  );
}

/** The shown pictures. A picture's place in the result is its display index, unless it states one. */
export function inDisplayOrder(pictures: TimelinePicture[]): TimelinePicture[] {
  return pictures
    .toSorted((a, b) => a.timestamp - b.timestamp)
    .filter(({ timestamp }, at, sorted) => timestamp >= 0 && timestamp !== sorted[at - 1]?.timestamp);
}
