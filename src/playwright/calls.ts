// Calls from a test into the page. Playwright keeps only the text of an error, so errors cross as values.

import type { BlockData } from '../blocks/block-data.js';
import { MvVideoError } from '../base/errors.js';
import type { MvVideoErrorCode } from '../base/errors.js';
import { attachTo } from './native-video.js';
import type { Driver } from './native-video.js';

/** A Playwright `Locator` of one `<mv-video>` or `<video>`. */
export interface VideoLocator {
  /** Runs a function on the element, in the page. */
  // oxlint-disable-next-line typescript/no-explicit-any -- Playwright's own types for these change between versions.
  evaluate<Result>(run: (element: any, argument: any) => Result | Promise<Result>, argument?: any): Promise<Result>;
}

interface TagCall {
  method: keyof Driver;
  args: number[];
  /** What to bring back: the result as it is, or the tables of block data as JSON. */
  wanted?: 'value' | 'tables';
}

type ElementKind = 'tag' | 'native';

type Failure = Pick<MvVideoError, 'code' | 'message'> & { name: string };

/** How long a page that has loaded, and loads no further script, may take to define the element. */
const DEFINITION_MILLISECONDS = 5000;

/** Calls a method of the element or of its driver, and rejects with an error of the same kind and `code` as the page's. */
export async function callTag<Result = void>(
  video: VideoLocator,
  method: TagCall['method'],
  args: number[] = [],
  wanted?: TagCall['wanted'],
): Promise<Result> {
  const { value, failure } = await video.evaluate(callInPage, { method, args, wanted });
  if (!failure) return value as Result;
  const { name, code, message } = failure;
  if (name === 'MvVideoError') throw new MvVideoError(code, message);
  const Kind = [Error, TypeError, RangeError].find((kind) => kind.name === name);
  throw Kind ? new Kind(message) : new DOMException(message, name);
}

/** Resolves once `callTag` can be used. */
export async function prepare(video: VideoLocator): Promise<ElementKind> {
  const kind = await whenDefined(video);
  if (kind === 'native') await attachTo(video);
  return kind;
}

export async function whenDefined(video: VideoLocator): Promise<ElementKind> {
  const [localName, state] = await video.evaluate(definitionInPage, DEFINITION_MILLISECONDS);
  if (state === 'other') throw new TypeError(`The locator finds a <${localName}>, not an <mv-video> or a <video>.`);
  if (state !== 'undefined') return state;
  throw new MvVideoError(
    'load-failed',
    `The page has loaded, but <${localName}> is not defined. Check that it imports mv-video, and its console for errors.`,
  );
}

// The functions below are sent to the page as text, so they use nothing of this file.

async function callInPage(
  element: Element,
  { method, args, wanted }: TagCall,
): Promise<{ value?: unknown; failure?: Failure }> {
  const tag: Driver = Reflect.get(element, Symbol.for('mv-video.driver')) ?? element;
  try {
    const result: unknown = await Reflect.apply(tag[method] as () => unknown, tag, args);
    if (wanted !== 'tables') return { value: wanted && result };
    // Playwright moves one string far quicker than a million numbers.
    const value = JSON.stringify((result as BlockData).tables, (_, member) =>
      ArrayBuffer.isView(member) ? [...(member as Int32Array)] : member,
    );
    return { value };
  } catch (error) {
    const { name, code, message } = error as Error & { code: MvVideoErrorCode };
    return { failure: { name, code, message } };
  }
}

async function definitionInPage(
  element: Element,
  patience: number,
): Promise<[string, ElementKind | 'undefined' | 'other']> {
  const { localName } = element;
  if (localName === 'video') return [localName, 'native'];
  for (let scripts = -1; localName.includes('-') && !customElements.get(localName);) {
    const resources = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
    const loaded = resources.filter(({ initiatorType }) => initiatorType === 'script').length;
    if (loaded === scripts) return [localName, 'undefined'];
    if (document.readyState === 'complete') scripts = loaded;
    await Promise.race([
      customElements.whenDefined(localName),
      new Promise((resolve) => setTimeout(resolve, patience)),
    ]);
  }
  return [localName, 'seekToFrame' in element ? 'tag' : 'other'];
}
