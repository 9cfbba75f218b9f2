// Reads the text of a static DASH manifest (ISO/IEC 23009-1).

import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { MvVideoError } from '../../base/errors.js';
import { unknownFormat } from '../errors.js';
import type { ByteRange } from '../sources/byte-source.js';
import { microseconds } from '../streams.js';
import { urlsOf } from './addresses.js';
import type { PlaylistFile } from './addresses.js';
import { invalidPlaylist, MAX_SEGMENTS, MAX_VARIANTS, quoted, tooMany } from './model.js';
import type { Address, Resource, Segment, VariantFacts } from './model.js';

const MAX_PERIODS = 1000;
/** Of the addresses that a chain of BaseURL elements may mean. */
const MAX_BASES = 4;
/** Writers round the durations of periods, ffmpeg down to tenths of a second. */
const ROUNDING = 100_000;

export interface Period {
  index: number;
  start: number;
  /** Infinity if unknown. */
  end: number;
  representations: Representation[];
}

export interface Representation extends VariantFacts {
  kind: 'video' | 'audio' | 'other';
  /** Those of one adaptation set have the same. */
  set: object;
  label: string;
  language: string;
  isMain: boolean;
  isProtected: boolean;
  /** Expands what may be a long list. */
  layout(): Layout;
}

/** `start` counts from the start of the period. */
export type PeriodSegment = Omit<Segment, 'run' | 'init'>;

export interface Layout {
  init?: Resource;
  /** The media's time at the start of the period. */
  origin: number;
  segments: PeriodSegment[];
  /** Whether each segment's time is stated, and not just their usual duration. */
  isExact: boolean;
  /** Set if there is one file, which may have an index of its own. */
  file?: { indexRange?: ByteRange };
}

const localName = ({ name }: XmlElement): string => name.slice(name.indexOf(':') + 1);
const childLists = new WeakMap<XmlElement, Map<string, XmlElement[]>>();

/** Each representation asks its parents, so their children are sorted only once. */
function childrenOf(parent: XmlElement | undefined, name: string): XmlElement[] {
  if (!parent) return [];
  let lists = childLists.get(parent);
  if (!lists) {
    childLists.set(parent, (lists = new Map()));
    for (const child of parent.children) {
      if (!(child instanceof XmlElement)) continue;
      const list = lists.get(localName(child)) ?? [];
      lists.set(localName(child), list);
      list.push(child);
    }
  }
  return lists.get(name) ?? [];
}

/** Elements of successive levels, the innermost first. What one does not say, it inherits from the next. */
class Levels {
  constructor(readonly elements: XmlElement[]) {}

  text(attribute: string): string | undefined {
    return this.elements.map(({ attributes }) => attributes[attribute]?.trim()).find(Boolean);
  }

  whole(attribute: string): bigint | undefined {
    const text = this.text(attribute);
    if (text === undefined) return undefined;
    if (!/^[+-]?\d{1,20}(?:\.0*)?$/.test(text)) throw invalidPlaylist(`its ${attribute} ${quoted(text)} is no number`);
    return BigInt(text.split('.')[0]);
  }

  range(attribute: string): ByteRange | undefined {
    const text = this.text(attribute);
    if (text === undefined) return undefined;
    const [, first, last] = /^(\d{1,15})-(\d{0,15})$/.exec(text) ?? [];
    const range = { start: Number(first), end: last ? Number(last) + 1 : Infinity };
    if (!(range.start < range.end)) throw invalidPlaylist(`${quoted(text)} is no byte range`);
    return range;
  }

  /** Those of the innermost level that has any. */
  children(name: string): XmlElement[] {
    return this.elements.map((element) => childrenOf(element, name)).find(({ length }) => length > 0) ?? [];
  }

  /** The first child of that name at each level. */
  inner(...names: string[]): Levels {
    return new Levels(
      this.elements.flatMap((element) => names.flatMap((name) => childrenOf(element, name).slice(0, 1))),
    );
  }
}

function notAManifest(): MvVideoError {
  return unknownFormat("The file is not a video but XML, perhaps a server's error message");
}

export function unsupportedManifest(what: string, remedy: string): MvVideoError {
  return new MvVideoError('unsupported-profile', `The DASH manifest ${what}, which mv-video does not read. ${remedy}.`);
}

export function parseManifest({ text, url }: PlaylistFile): { periods: Period[]; isDynamic: boolean } {
  const root = rootOf(text);
  const elements = childrenOf(root, 'Period');
  if (elements.length > MAX_PERIODS) throw tooMany('periods', MAX_PERIODS);
  const periods: Period[] = [];
  for (const [index, element] of elements.entries()) {
    const start = durationOf(element, 'start') ?? periods.at(-1)?.end ?? 0;
    if (start === Infinity) throw invalidPlaylist('a period has no start, and the one before it no duration');
    const duration = durationOf(element, 'duration');
    const next = elements.at(index + 1);
    const limit = next ? durationOf(next, 'start') : durationOf(root, 'mediaPresentationDuration');
    const end = duration === undefined ? (limit ?? Infinity) : start + duration;
    const link = Object.entries(element.attributes).find(([name]) => name.endsWith(':href'))?.[1];
    const sets = childrenOf(element, 'AdaptationSet');
    if (link && !link.startsWith('urn:') && sets.length === 0) {
      throw unsupportedManifest('links to a period in another file', 'Put the period into the manifest');
    }
    const chains = sets.flatMap((set) => childrenOf(set, 'Representation').map((one) => [one, set, element, root]));
    if (chains.length > MAX_VARIANTS) throw tooMany('variants', MAX_VARIANTS);
    periods.push({
      index,
      start,
      end,
      representations: chains.map((chain) => representationOf(chain, url, end - start)),
    });
  }
  return { periods, isDynamic: root.attributes.type === 'dynamic' };
}

function rootOf(text: string): XmlElement {
  if (!/<(?:\w{1,32}:)?MPD[\s>]/.test(text)) throw notAManifest();
  let root: XmlElement | null;
  try {
    // Some writers do not escape the ampersands of a URL's query.
    const escaped = text.includes('<![CDATA[') ? text : text.replaceAll(/&(?!#?\w{1,8};)/g, '&amp;');
    ({ root } = parseXml(escaped, { ignoreUndefinedEntities: true }));
  } catch (error) {
    const { line } = error as { line?: number };
    throw invalidPlaylist(line ? `its XML is malformed or cut short at line ${line}` : 'its XML is nested too deeply');
  }
  if (!root || localName(root) !== 'MPD') throw notAManifest();
  return root;
}

function durationOf({ attributes }: XmlElement, name: string): number | undefined {
  const text = attributes[name]?.trim();
  if (!text) return undefined;
  const parts = /^P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/.exec(text);
  const units = [365 * 86_400, 30 * 86_400, 86_400, 3600, 60, 1];
  const time = microseconds(units.reduce((sum, unit, at) => sum + unit * Number(parts?.[at + 1] ?? 0), 0));
  if (!parts || !Number.isSafeInteger(time)) throw invalidPlaylist(`its ${name} ${quoted(text)} is no duration`);
  return time;
}

function representationOf(chain: XmlElement[], url: URL, periodDuration: number): Representation {
  const own = new Levels(chain.slice(0, 2));
  const [width, height, bandwidth] = ['width', 'height', 'bandwidth'].map((name) => Number(own.text(name)));
  const types = `${own.text('mimeType')} ${own.text('contentType')}`;
  const isTrickPlay = own
    .children('EssentialProperty')
    .some(({ attributes }) => attributes.schemeIdUri?.endsWith('/trickmode'));
  const isVideo = !/audio|image|text/.test(types) && (types.includes('video') || width > 0);
  return {
    kind: isVideo && !isTrickPlay ? 'video' : types.includes('audio') ? 'audio' : 'other',
    codecs: own.text('codecs'),
    width,
    height,
    bandwidth,
    set: chain[1],
    label: own.children('Label').at(0)?.text.trim() ?? own.text('label') ?? '',
    language: own.text('lang') ?? '',
    isMain: own.children('Role').some(({ attributes }) => attributes.value === 'main'),
    isProtected: own.children('ContentProtection').length > 0,
    layout: () => layoutOf(new Levels(chain), url, periodDuration),
  };
}

/** Where a representation is, after the BaseURL of each level. */
function addressOf({ elements }: Levels, url: URL): Address {
  let address: Address = { uri: url.href, bases: [url] };
  for (const element of elements.toReversed()) {
    const uri = childrenOf(element, 'BaseURL').at(0)?.text.trim();
    if (uri) address = { uri, bases: basesOf(address) };
  }
  return address;
}

function basesOf(address: Address): URL[] {
  const urls = urlsOf(address).slice(0, MAX_BASES);
  return urls.length > 0 ? urls : [new URL('about:blank')];
}

function layoutOf(levels: Levels, url: URL, periodDuration: number): Layout {
  const address = addressOf(levels, url);
  const bases = basesOf(address);
  const info = levels.inner('SegmentTemplate', 'SegmentList', 'SegmentBase');
  const timescale = Number(info.whole('timescale') ?? 1n);
  if (timescale <= 0) throw invalidPlaylist('its timescale is not positive');
  const origin = info.whole('presentationTimeOffset') ?? 0n;
  const timeOf = (ticks: bigint): number => microseconds(Number(ticks) / timescale);
  const at = (uri: string | undefined, range?: ByteRange): Resource => ({ ...(uri ? { uri, bases } : address), range });
  const names = { RepresentationID: levels.elements[0].attributes.id, Bandwidth: levels.text('bandwidth') };

  const initTemplate = info.text('initialization');
  const initElement = new Levels(info.children('Initialization').slice(0, 1));
  let init = initTemplate ? at(fillTemplate(initTemplate, names)) : undefined;
  if (initElement.elements.length > 0) init ??= at(initElement.text('sourceURL'), initElement.range('range'));

  const template = info.text('media');
  const listed = info.children('SegmentURL');
  const isListed = listed.length > 0 && (!template || localName(info.elements[0]) === 'SegmentList');
  const common = { init, origin: timeOf(origin) };
  if (!template && !isListed) {
    if (address.uri === url.href) throw invalidPlaylist('a representation names no file');
    const segments = [{ ...address, start: 0, duration: periodDuration < Infinity ? periodDuration : 0 }];
    return { ...common, segments, isExact: false, file: { indexRange: info.range('indexRange') } };
  }

  const firstNumber = info.whole('startNumber') ?? 1n;
  const lastNumber = info.whole('endNumber');
  const count = isListed ? listed.length : Number(lastNumber ?? Infinity) - Number(firstNumber) + 1;
  const steps = childrenOf(info.children('SegmentTimeline').at(0), 'S');
  const ticks = (periodDuration * timescale) / 1e6;
  const isExact = steps.length > 0;
  const times = isExact ? timelineOf(steps, origin, ticks, count) : evenTimes(info, origin, ticks, count);
  const segments = times.map(([time, duration], index): PeriodSegment => {
    const entry = new Levels(isListed ? [listed[index]] : []);
    const resource = isListed
      ? at(entry.text('media'), entry.range('mediaRange'))
      : at(fillTemplate(template ?? '', { ...names, Number: firstNumber + BigInt(index), Time: time }));
    return { ...resource, start: timeOf(time - origin), duration: timeOf(duration) };
  });
  const last = segments.at(-1);
  if (last && !isExact) {
    const rest = periodDuration - last.start;
    // The count of segments then rests on a rounded duration.
    if (count === Infinity && segments.length > 1 && rest <= ROUNDING) last.isOptional = true;
    if (count === Infinity && url.protocol === 'file:' && rest > last.duration - ROUNDING) {
      const [time, duration] = times[times.length - 1];
      const next = { ...names, Number: firstNumber + BigInt(times.length), Time: time + duration };
      const uri = fillTemplate(template ?? '', next);
      if (uri !== last.uri)
        segments.push({ uri, bases, start: last.start + last.duration, duration: 0, isOptional: true });
    }
    if (rest < last.duration - ROUNDING) last.duration = Math.max(0, rest);
  }
  return { ...common, segments, isExact };
}

type Timing = [start: bigint, duration: bigint];

function addTimes(times: Timing[], start: bigint, duration: bigint, count: number): void {
  if (count === Infinity) throw invalidPlaylist('it does not say how long it lasts');
  if (times.length + count > MAX_SEGMENTS) throw tooMany('segments', MAX_SEGMENTS);
  for (let index = 0; index < count; index++) times.push([start + BigInt(index) * duration, duration]);
}

/** How many segments it takes to fill a time. */
function countIn(ticks: number, duration: bigint): number {
  return Math.max(1, Math.ceil(ticks / Number(duration) - 1e-6));
}

function evenTimes(info: Levels, origin: bigint, periodTicks: number, count: number): Timing[] {
  const stated = info.whole('duration');
  if (stated !== undefined && stated <= 0) throw invalidPlaylist('its segments have no duration');
  const times: Timing[] = [];
  const total = count < Infinity ? count : stated ? countIn(periodTicks, stated) : 1;
  const share = periodTicks / total;
  addTimes(times, origin, stated ?? BigInt(Number.isFinite(share) ? Math.ceil(share) : 0), total);
  return times;
}

function timelineOf(steps: XmlElement[], origin: bigint, periodTicks: number, limit: number): Timing[] {
  const times: Timing[] = [];
  let time = 0n;
  for (const [index, element] of steps.entries()) {
    const step = new Levels([element]);
    const duration = step.whole('d') ?? 0n;
    if (duration <= 0) throw invalidPlaylist('a segment of its timeline has no duration');
    time = step.whole('t') ?? time;
    const repeats = Number(step.whole('r') ?? 0);
    // A negative count repeats up to the next stated time, or to the end of the period.
    const until = repeats < 0 ? new Levels(steps.slice(index + 1, index + 2)).whole('t') : undefined;
    const rest = until === undefined ? Number(origin - time) + periodTicks : Number(until - time);
    const count = Math.max(0, Math.min(repeats < 0 ? countIn(rest, duration) : repeats + 1, limit - times.length));
    addTimes(times, time, duration, count);
    time += BigInt(count) * duration;
  }
  return times;
}

function fillTemplate(template: string, values: Record<string, string | bigint | undefined>): string {
  if (template.length > 4096) throw invalidPlaylist('the template of its addresses is too long');
  return template.replaceAll(
    /\$(?:(RepresentationID|Number|Time|Bandwidth)(?:%(\d{0,2})([diuxXo]))?)?\$/g,
    (whole, name?: string, width?: string, format?: string) => {
      const value = name ? (values[name] ?? whole) : '$';
      const radix = format === 'o' ? 8 : format?.toLowerCase() === 'x' ? 16 : 10;
      const text = (typeof value === 'string' ? value : value.toString(radix)).padStart(Number(width ?? 0), '0');
      return format === 'X' ? text.toUpperCase() : text;
    },
  );
}
