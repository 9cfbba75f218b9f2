import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { ControlsRequest, ControlsState, Menu } from '../src/inspector/controls.js';
import { LAYER_KEYS, layersNamed, OFFERED_LAYERS } from '../src/render/layers/catalog.js';
import { formatPosition } from './controls-common.js';
import { icon } from './icons.js';
import type { IconName } from './icons.js';

const RATES = [0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2];
const MENU_TITLES = { captions: 'Captions', audio: 'Audio track', variant: 'Quality' };

type Rendered = TemplateResult | typeof nothing;
type Ask = (request: ControlsRequest) => void;

export interface BarHost {
  docked: boolean;
  isMenuOpen: boolean;
  /** Stands in for the position and the time of a video that could not be loaded, which leaves room for the message. */
  retry: TemplateResult | undefined;
  ask: Ask;
  toggleMenu(): void;
  startDrag(event: PointerEvent): void;
}

/** Controls that are in the row while that has room for them, and else in the menu. The styles decide, by `name`. */
interface Movable {
  name: string;
  title: string;
  controls: Rendered;
}

export function renderBar(state: ControlsState, host: BarHost): TemplateResult {
  const { paused, ended, canSeek, hasTimeline, hasSound, fullscreen, menus = [] } = state;
  const { docked, isMenuOpen, retry, ask } = host;
  const [playIcon, playLabel] = ended ? (['replay', 'Replay'] as const) : (['play', 'Play'] as const);
  const inspect = renderButton('inspect', 'Inspect', () => ask({ type: 'toggle-inspector' }), 'I');
  const left: Movable[] = [
    { name: 'steps', title: 'Step', controls: canSeek ? renderSteps(ask) : nothing },
    { name: 'loudness', title: 'Sound', controls: hasSound ? renderVolume(state, ask) : nothing },
  ];
  const right: Movable[] = [
    { name: 'overlays', title: 'Overlays', controls: docked ? nothing : renderLayers(state, ask) },
    ...menus.map((menu) => ({ name: 'choice', title: MENU_TITLES[menu.name], controls: renderMenu(menu, ask) })),
    { name: 'speed', title: 'Speed', controls: hasTimeline ? renderRate(state, ask) : nothing },
    { name: 'inspector', title: 'Inspect', controls: docked ? nothing : inspect },
  ];
  return html`
    <div class="bar">
      ${canSeek && hasTimeline && !retry ? renderPosition(state, host) : nothing}
      <div class="row">
        ${renderButton(paused ? playIcon : 'pause', paused ? playLabel : 'Pause', () => ask({ type: 'toggle-play' }), 'K')}
        ${left.map(renderInRow)} ${retry ? html`<span class="time">${retry}</span>` : renderTime(state, docked)}
        ${right.map(renderInRow)}
        <button class="icon more" aria-label="More" title="More" aria-expanded=${isMenuOpen} @click=${host.toggleMenu}>
          ${icon('more')}
        </button>
        ${isMenuOpen ? html`<div class="menu" role="group" aria-label="More controls">${[...left, ...right].map(renderInMenu)}</div>` : nothing}
        ${fullscreen === undefined ? nothing : renderFullscreen(fullscreen, ask)}
      </div>
    </div>
  `;
}

export function renderButton(name: IconName, label: string, press: () => void, key?: string): TemplateResult {
  return html`<button
    class="icon ${name}"
    aria-label=${label}
    aria-keyshortcuts=${key ?? nothing}
    title=${key ? `${label} (${key})` : label}
    @click=${press}
  >
    ${icon(name)}
  </button>`;
}

function renderInRow({ name, controls }: Movable): Rendered {
  return controls === nothing ? nothing : html`<div class="movable ${name}">${controls}</div>`;
}

function renderInMenu({ name, title, controls }: Movable): Rendered {
  if (controls === nothing) return nothing;
  // The whole line presses a button that is alone in it.
  return name === 'inspector'
    ? html`<label class="movable ${name}"><span>${title}</span>${controls}</label>`
    : html`<div class="movable ${name}"><span>${title}</span>${controls}</div>`;
}

function renderPosition(state: ControlsState, { ask, startDrag }: BarHost): TemplateResult {
  const { ready, time, bufferedUntil } = state;
  const duration = state.duration || 0;
  const share = (seconds: number): number => (duration > 0 ? seconds / duration : 0);
  // A strict CSP refuses the style attribute, but not the property.
  return html`<input
    class="position"
    type="range"
    aria-label="Position"
    aria-valuetext="${formatPosition(time, duration)} of ${formatPosition(duration, duration)}"
    step="any"
    max=${duration}
    ?disabled=${!ready}
    .value=${live(String(time))}
    .style=${`--filled: ${share(time)}; --buffered: ${share(bufferedUntil)}`}
    @pointerdown=${startDrag}
    @input=${askWithValue('seek', ask)}
  />`;
}

function renderSteps(ask: Ask): TemplateResult {
  return html`${renderButton('previous', 'Previous picture', () => ask({ type: 'step', value: -1 }), ',')}
  ${renderButton('next', 'Next picture', () => ask({ type: 'step', value: 1 }), '.')}`;
}

function renderVolume({ muted, volume: level }: ControlsState, ask: Ask): TemplateResult {
  const volume = muted ? 0 : level;
  return html`
    ${renderButton(volume === 0 ? 'muted' : 'sound', muted ? 'Unmute' : 'Mute', () => ask({ type: 'toggle-muted' }), 'M')}
    <input
      class="volume"
      type="range"
      aria-label="Volume"
      aria-valuetext="${Math.round(volume * 100)}%"
      max="1"
      step="0.05"
      .value=${live(String(volume))}
      .style=${`--filled: ${volume}`}
      @input=${askWithValue('volume', ask)}
    />
  `;
}

function renderTime(
  { time, duration, frameIndex, hasTimeline, ready }: ControlsState,
  docked: boolean,
): TemplateResult {
  if (!hasTimeline) return html`<span class="time"><span class="live">Live</span></span>`;
  const total = html`<span class="duration"> / ${formatPosition(duration, duration)}</span>`;
  return html`<span class="time">
    ${formatPosition(time, duration)}${ready ? total : nothing}
    ${ready && !docked ? html`<span class="index">Picture ${frameIndex}</span>` : nothing}
  </span>`;
}

function renderLayers({ layers, layersAvailable }: ControlsState, ask: Ask): TemplateResult {
  const toggles = layersNamed([...OFFERED_LAYERS.map(({ name }) => name), ...layers]).map(
    ({ name, legend }) =>
      html`<button
        aria-label="${name.toUpperCase()}: ${legend.title}"
        title=${layersAvailable ? `${legend.title} (${LAYER_KEYS[name].toUpperCase()})` : 'Not available for this video'}
        aria-pressed=${layers.includes(name)}
        aria-disabled=${!layersAvailable && !layers.includes(name)}
        @click=${() => ask({ type: 'toggle-layer', name })}
      >
        ${name.toUpperCase()}
      </button>`,
  );
  return html`<div class="layers" role="group" aria-label="Overlays">${toggles}</div>`;
}

function renderRate({ rate }: ControlsState, ask: Ask): TemplateResult {
  const options = [...new Set([...RATES, rate])]
    .toSorted((a, b) => a - b)
    .map((value) => html`<option value=${value} .selected=${live(value === rate)}>${value}×</option>`);
  return html`<select aria-label="Speed" title="Speed" @change=${askWithValue('rate', ask)}>
    ${options}
  </select>`;
}

/** The select lies unseen over the icon, so that the list is the platform's own. */
function renderMenu({ name, options, chosen }: Menu, ask: Ask): TemplateResult {
  const choose = ({ target }: Event): void =>
    ask({ type: 'choose', menu: name, value: (target as HTMLSelectElement).selectedIndex });
  return html`<div class="icon picker ${name === 'captions' && chosen > 0 ? 'on' : ''}">
    ${icon(name)}
    <select aria-label=${MENU_TITLES[name]} title="${MENU_TITLES[name]}: ${options[chosen]}" @change=${choose}>
      ${options.map((text, at) => html`<option .selected=${live(at === chosen)}>${text}</option>`)}
    </select>
  </div>`;
}

function renderFullscreen(isOn: boolean, ask: Ask): TemplateResult {
  const label = isOn ? 'Exit full screen' : 'Full screen';
  return renderButton(isOn ? 'shrink' : 'enlarge', label, () => ask({ type: 'toggle-fullscreen' }), 'F');
}

function askWithValue(type: 'seek' | 'volume' | 'rate', ask: Ask): (event: Event) => void {
  return ({ target }) => ask({ type, value: Number((target as HTMLInputElement).value) });
}
