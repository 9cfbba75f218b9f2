/// <reference types="chrome" />

import { createPageAgent } from './page-agent.js';
import type { PageAgent, PlayerSummary } from './page-agent.js';

/** The URL of a frame of another origin; `undefined` for the page itself. */
export type FrameUrl = string | undefined;

export interface ListedPlayer extends PlayerSummary {
  frame: FrameUrl;
}

const AGENT = `(globalThis[Symbol.for('mv-video.devtools')] ??= (${createPageAgent})())`;

let knownFrames: Promise<Set<string>> | undefined;
chrome.devtools.inspectedWindow.onResourceAdded.addListener(() => (knownFrames = undefined));
chrome.devtools.network.onNavigated.addListener(() => (knownFrames = undefined));

/** Resolves to `undefined` if the frame has gone or is between two documents. */
function evaluate<Result>(frameURL: FrameUrl, expression: string): Promise<Result | undefined> {
  return new Promise((resolve) => {
    chrome.devtools.inspectedWindow.eval(expression, { frameURL }, (result, failure) =>
      resolve(failure ? undefined : (result as Result)),
    );
  });
}

export function callAgent<Method extends Exclude<keyof PageAgent, 'element'>>(
  frame: FrameUrl,
  method: Method,
  ...parameters: Parameters<PageAgent[Method]>
): Promise<ReturnType<PageAgent[Method]> | undefined> {
  return evaluate(frame, `${AGENT}.${method}(...${JSON.stringify(parameters)})`);
}

/** Selects the player in the Elements panel. */
export function revealPlayer({ frame, id }: ListedPlayer): void {
  void evaluate(frame, `void inspect(${AGENT}.element(${JSON.stringify(id)}))`);
}

/** The players of the page and its frames, also within open shadow roots. */
export async function listPlayers(): Promise<ListedPlayer[]> {
  const frames = [undefined, ...(await (knownFrames ??= frameUrls()))];
  const lists = await Promise.all(
    frames.map(async (frame) => ((await callAgent(frame, 'list')) ?? []).map((player) => ({ ...player, frame }))),
  );
  return lists.flat().filter((player, at, all) => all.findIndex(({ id }) => id === player.id) === at);
}

function frameUrls(): Promise<Set<string>> {
  return new Promise((resolve) => {
    chrome.devtools.inspectedWindow.getResources((resources) => {
      const documents = resources.filter((resource) => Reflect.get(resource, 'type') === 'document');
      resolve(new Set(documents.map(({ url }) => url).filter((url) => /^https?:/.test(url))));
    });
  });
}

/** Calls `step` again and again, with a pause in between, while the panel is in sight. Returns what stops it. */
export function poll(pauseMilliseconds: number, step: () => Promise<void>): () => void {
  let isStopped = false;
  const next = async (): Promise<void> => {
    if (isStopped) return;
    try {
      await step();
    } finally {
      // A hidden panel gets no animation frames.
      setTimeout(() => requestAnimationFrame(next), pauseMilliseconds);
    }
  };
  void next();
  return () => (isStopped = true);
}
