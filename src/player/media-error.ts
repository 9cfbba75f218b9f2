import type { MvVideoError, MvVideoErrorCode } from '../base/errors.js';
import { isNetworkFault } from '../worker/protocol.js';

/** The `error` of an `<mv-video>`: a `MediaError` that also names its reason. */
export class MvMediaError implements MediaError {
  readonly MEDIA_ERR_ABORTED = 1;
  readonly MEDIA_ERR_NETWORK = 2;
  readonly MEDIA_ERR_DECODE = 3;
  readonly MEDIA_ERR_SRC_NOT_SUPPORTED = 4;
  /** As in `<video>`: 4 if the source never showed a picture, else 2 for the network's fault and 3 for the data's. */
  readonly code: number;
  /** The stable name of what went wrong. */
  readonly reason: MvVideoErrorCode;
  /** Names the cause and the remedy. */
  readonly message: string;

  /** @internal */
  constructor({ code, message }: MvVideoError, hadLoaded: boolean) {
    const whilePlaying = isNetworkFault({ code, message }) ? this.MEDIA_ERR_NETWORK : this.MEDIA_ERR_DECODE;
    this.code = hadLoaded ? whilePlaying : this.MEDIA_ERR_SRC_NOT_SUPPORTED;
    this.reason = code;
    this.message = message;
  }
}
