// dist/devtools/page.js: all that the panel runs in the inspected page. DevTools evaluates it there, so it needs no
// permission, and no CSP stops it. It makes no HTML from text, starts no worker and loads nothing.

import { installRecorder } from '../../attach/recorder.js';
import { AGENT_KEY, decode, encode } from '../wire.js';
import { Agent } from './agent.js';
import { Realm } from './realm.js';

/** Runs this script with a frame's globals. tools/build/devtools.ts wraps the script in it. */
declare function mvVideoRunIn(frame: Window): void;

const key = Symbol.for(AGENT_KEY);

if (!(key in globalThis)) {
  const realm = new Realm(installRecorder(), mvVideoRunIn);
  const agent = new Agent(realm);
  const call = (method: keyof Agent, values: string): string =>
    encode(Reflect.apply(agent[method], agent, decode(values) as unknown[]));
  Object.defineProperty(globalThis, key, { value: { realm, agent, call } });
}
