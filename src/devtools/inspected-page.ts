/// <reference types="chrome" />

import { sleep } from '../base/waiting.js';
import type { Agent } from './page/agent.js';
import { ANSWERS } from './page-answers.js';
import { AGENT_KEY, decode, encode } from './wire.js';
import type { PlayerSummary } from './wire.js';

/** The URL of a frame of another origin; `undefined` for the page itself. */
export type FrameUrl = string | undefined;

export interface ListedPlayer extends PlayerSummary {
  frame: FrameUrl;
}

const INSTALLED = `globalThis[Symbol.for('${AGENT_KEY}')]`;
const INSTALL_ATTEMPTS = 10;
const INSTALL_PAUSE_MS = 10;
const pageScript = fetch('page.js').then((response) => response.text());

let knownFrames: Promise<Set<string>> | undefined;
chrome.devtools.network.onNavigated.addListener(() => (knownFrames = undefined));
chrome.devtools.inspectedWindow.onResourceAdded.addListener((resource) => {
  knownFrames = undefined;
  // Nothing takes the script into a frame of another origin ahead of its own, so it goes there as early as it can.
  if (isFrame(resource)) void install(resource.url);
});

/** Resolves to `undefined` if the frame has gone or is between two documents. */
function evaluate(frameURL: FrameUrl, expression: string): Promise<unknown> {
  return new Promise((resolve) => {
    chrome.devtools.inspectedWindow.eval(expression, { frameURL }, (result, failure) =>
      resolve(failure ? undefined : result),
    );
  });
}

async function install(frame: FrameUrl): Promise<void> {
  // A frame is announced a moment before it can run anything.
  for (let attempt = 0; attempt < INSTALL_ATTEMPTS && !(await evaluate(frame, await pageScript)); attempt++)
    await sleep(INSTALL_PAUSE_MS);
}

/** Resolves to `undefined` if the frame gives no answer, or one that makes no sense. */
export async function callAgent<Method extends keyof typeof ANSWERS>(
  frame: FrameUrl,
  method: Method,
  ...values: Parameters<Agent[Method]>
): Promise<ReturnType<Agent[Method]> | undefined> {
  const call = `${INSTALLED}?.call('${method}', ${JSON.stringify(encode(values))}) ?? false`;
  let answer = await evaluate(frame, call);
  if (answer === false) answer = await install(frame).then(() => evaluate(frame, call));
  try {
    return ANSWERS[method](decode(String(answer))) as ReturnType<Agent[Method]>;
  } catch {
    return undefined;
  }
}

/** Reloads the page with the recorders ahead of its own scripts. */
export async function reloadAndRecord(): Promise<void> {
  chrome.devtools.inspectedWindow.reload({ injectedScript: await pageScript });
}

/** Selects the player in the Elements panel. */
export function revealPlayer({ frame, id }: ListedPlayer): void {
  void evaluate(frame, `void inspect(${INSTALLED}.agent.player(${JSON.stringify(id)}))`);
}

/** The players of the page and its frames, also within shadow roots. */
export async function listPlayers(): Promise<ListedPlayer[]> {
  const frames = [undefined, ...(await (knownFrames ??= frameUrls()))];
  const lists = await Promise.all(
    frames.map(async (frame) => ((await callAgent(frame, 'list')) ?? []).map((player) => ({ ...player, frame }))),
  );
  return lists.flat().filter((player, at, all) => all.findIndex(({ id }) => id === player.id) === at);
}

function frameUrls(): Promise<Set<string>> {
  return new Promise((resolve) => {
    chrome.devtools.inspectedWindow.getResources((all) => resolve(new Set(all.filter(isFrame).map(({ url }) => url))));
  });
}

function isFrame(resource: chrome.devtools.inspectedWindow.Resource): boolean {
  return Reflect.get(resource, 'type') === 'document' && /^https?:/.test(resource.url);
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
