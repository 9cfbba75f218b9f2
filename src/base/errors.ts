/** The stable names of what can go wrong. */
export type MvVideoErrorCode =
  | 'not-found'
  | 'network'
  | 'empty-file'
  | 'truncated-file'
  | 'unknown-format'
  | 'no-video-track'
  | 'unsupported-codec'
  | 'unsupported-profile'
  | 'unsupported-browser'
  | 'limit-exceeded'
  | 'damaged-stream'
  | 'skipped-pictures'
  | 'hash-mismatch'
  | 'load-failed'
  | 'not-recorded'
  | 'unsupported-config'
  | 'encoding-failed';

/** An error whose `code` is stable and whose message names the cause and the remedy. */
export class MvVideoError extends Error {
  override readonly name = 'MvVideoError';

  constructor(
    readonly code: MvVideoErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Waits for a part of mv-video that is imported on demand. */
export function loadCode<Module>(importing: Promise<Module>, purpose: string): Promise<Module> {
  return importing.catch((cause: unknown) => {
    const message = `mv-video's code for ${purpose} did not load. Check the connection, and that all its files are deployed.`;
    throw new MvVideoError('load-failed', message, { cause });
  });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Whether the fault lies in the video's own data. */
export function isDamage({ code }: MvVideoError): boolean {
  return code === 'damaged-stream' || code === 'truncated-file';
}
