/** Keeps what a `blob:` URL stands for within reach, although the page may revoke it at any time. */
export class BlobUrl {
  readonly #url: string;
  /** A request holds on to the blob from the moment it is made. */
  readonly #request: Request;
  #blob: Promise<Blob> | undefined;

  /** `undefined` for any other URL. */
  static hold(url: string): BlobUrl | undefined {
    return /^blob:(?!\/\/)/.test(url) ? new BlobUrl(url) : undefined;
  }

  private constructor(url: string) {
    this.#url = url;
    this.#request = new Request(url);
  }

  /** Whether `reach` has found the URL revoked. */
  get isRevoked(): boolean {
    return this.#blob !== undefined;
  }

  /** The URL for as long as it works, since getting at the blob makes a copy of it. Never rejects. */
  async reach(): Promise<string | Blob> {
    if (!this.#blob && (await canFetch(this.#url))) return this.#url;
    this.#blob ??= fetch(this.#request).then((response) => response.blob());
    return this.#blob.catch(() => this.#url);
  }
}

async function canFetch(url: string): Promise<boolean> {
  const response = await fetch(url).catch(() => undefined);
  void response?.body?.cancel();
  return response !== undefined;
}
