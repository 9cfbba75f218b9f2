import { countText } from '../../base/figures.js';

/** What a finding is about. */
export type Rule = 'level' | 'hrd' | 'vbv' | 'max-gop' | 'size-spike' | 'timestamps' | 'damage' | 'hash' | 'container';

/** One way in which a stream breaks a rule. */
export interface Finding {
  rule: Rule;
  /** The display index of the first picture that shows it. */
  picture: number;
  /** It names the figure and the limit. */
  message: string;
}

/** A fault at one picture. Those of one `kind` that lie close together are one finding. */
export interface Fault {
  picture: number;
  message: string;
  kind?: string;
}

/** In pictures. Reordering and a buffer that hovers near empty leave gaps in what is one event. */
const EPISODE_GAP = 30;
const MAX_FINDINGS = 20;

/** Takes faults in decoding or display order. What comes after the first 20 findings is told in the last one. */
export function findingsOf(rule: Rule, faults: Fault[], gap: number = EPISODE_GAP): Finding[] {
  const episodes: { first: Fault; last: number; pictures: Set<number> }[] = [];
  const latest = new Map<string | undefined, (typeof episodes)[number]>();
  for (const fault of faults) {
    let episode = latest.get(fault.kind);
    if (!episode || (fault.picture > episode.last + gap && episodes.length < MAX_FINDINGS)) {
      episodes.push((episode = { first: fault, last: fault.picture, pictures: new Set() }));
      latest.set(fault.kind, episode);
    }
    episode.last = Math.max(episode.last, fault.picture);
    episode.pictures.add(fault.picture);
  }
  return episodes.map(({ first: { picture, message }, last, pictures: { size } }) => ({
    rule,
    picture,
    message: size > 1 ? `${message} It happens at ${countText(size)} pictures, up to picture ${last}.` : message,
  }));
}

/** Such as "1,250 kbit". Small amounts keep a decimal, so that a figure and its limit differ. */
export function kilobits(bits: number): string {
  return `${countText(Number((bits / 1000).toFixed(bits < 100_000 ? 1 : 0)))} kbit`;
}
