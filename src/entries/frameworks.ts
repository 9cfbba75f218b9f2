// Makes <mv-video> known to the templates of React, Preact, Solid, Vue and Svelte. It holds types alone.
//
// A project has one of these at most, so whatever names a framework is behind a `@ts-ignore`. Those are doc comments,
// since no others reach the built declarations. The tag is added by `extends`, which lets a project declare its own.

import type { MvVideo, MvVideoEventMap } from '../../components/mv-video.js';

type Optional<Members> = { [Name in keyof Members]?: Members[Name] | undefined };
type Switches = 'autoplay' | 'controls' | 'inspect' | 'loop' | 'muted' | 'playsinline';
type Values = 'audiotrack' | 'framerate' | 'height' | 'threads' | 'variant' | 'width';

/** What the element can be given that is no attribute, or one under another name. */
type Properties = Pick<
  MvVideo,
  | 'crossOrigin'
  | 'currentTime'
  | 'defaultMuted'
  | 'defaultPlaybackRate'
  | 'playbackRate'
  | 'playsInline'
  | 'srcObject'
  | 'volume'
> & { view: Partial<MvVideo['view']> };

type Attributes = Pick<MvVideo, 'decoder' | 'overlay' | 'poster' | 'preload' | 'src'> &
  Record<Switches, boolean> &
  Record<Values, number | string> & { crossorigin: '' | 'anonymous' | 'use-credentials' };

/** The attributes and the settable properties of `<mv-video>`, for the props of a component that wraps it. */
export type MvVideoProps = Optional<Attributes & Properties>;

type Listener<Type extends keyof MvVideoEventMap> = (event: MvVideoEventMap[Type] & { currentTarget: MvVideo }) => void;

/** Under names such as `onended` or `on:ended`. */
type Listeners<Prefix extends string, Types extends keyof MvVideoEventMap = keyof MvVideoEventMap> = {
  [Type in Types as `${Prefix}${Type}`]?: Listener<Type> | undefined;
};

type OwnEvent = Exclude<keyof MvVideoEventMap, keyof HTMLElementEventMap>;

/** Solid and Vue know the events of `<video>`, and find others by lowering the name. */
type CapitalListeners = { [Type in OwnEvent as `on${Capitalize<Type>}`]?: Listener<Type> | undefined };

/** A framework's attributes of any element, with ours over them. */
type Props<Common, Extra> = Omit<Common, keyof (MvVideoProps & Extra)> & MvVideoProps & Extra;

interface Tag<Common, Extra> {
  'mv-video': Props<Common, Extra>;
}

/** React and Preact take the name of a custom element's event as it is written. */
type ReactExtra = Listeners<'on'> & Optional<{ autoPlay: boolean; class: string }>;
type SolidProperties = { [Name in keyof MvVideoProps as `prop:${Name}`]: MvVideoProps[Name] };
type SolidExtra = CapitalListeners & Listeners<'on', OwnEvent> & Listeners<'on:', OwnEvent> & SolidProperties;
type SvelteExtra = Listeners<'on', OwnEvent> & Listeners<'on:', OwnEvent>;

/** @ts-ignore */
declare module 'react' {
  namespace JSX {
    /** @ts-ignore */
    interface IntrinsicElements extends Tag<DetailedHTMLProps<HTMLAttributes<MvVideo>, MvVideo>, ReactExtra> {}
  }
}

/** @ts-ignore */
declare module 'preact' {
  namespace JSX {
    /** @ts-ignore */
    interface IntrinsicElements extends Tag<import('preact').HTMLAttributes<MvVideo>, Listeners<'on'>> {}
  }
}

/** @ts-ignore */
declare module 'solid-js/jsx-runtime' {
  namespace JSX {
    /** @ts-ignore */
    interface IntrinsicElements extends Tag<HTMLAttributes<MvVideo>, SolidExtra> {}
  }
}

/** @ts-ignore */
declare module '@solidjs/web/jsx-runtime' {
  namespace JSX {
    /** @ts-ignore */
    interface IntrinsicElements extends Tag<HTMLAttributes<MvVideo>, SolidExtra> {}
  }
}

/** @ts-ignore */
type VueProps = Props<import('vue').HTMLAttributes, CapitalListeners>;
type VueComponents = Record<'mv-video', new () => MvVideo & { $props: VueProps }>;

/** @ts-ignore */
declare module 'vue' {
  interface IntrinsicElementAttributes extends Record<'mv-video', VueProps> {}
  interface GlobalComponents extends VueComponents {}
}

/** @ts-ignore */
type SvelteTag = Tag<import('svelte/elements').HTMLAttributes<MvVideo>, SvelteExtra>;

declare global {
  namespace svelteHTML {
    interface IntrinsicElements extends SvelteTag {}
  }
}
