/** The profile, if the codec string is well formed. The short forms are WebM's, and stand for profile 0 unless they say. */
export function profileOf(codecString: string): number | undefined {
  const match = /^vp09\.(\d\d)\.\d\d\.(?:08|10|12)(?:\.\d\d?){0,5}$|^vp0?9(?:\.(\d))?$/i.exec(codecString);
  return match ? Number(match[1] ?? match[2] ?? 0) : undefined;
}

export const HIGHEST_PROFILE = 3;
