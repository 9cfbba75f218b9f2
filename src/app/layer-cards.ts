import { html, render } from 'lit';
import '../../components/mv-legend.js';
import { LAYERS, parseLayers } from '../render/layers/index.js';

/** A switch and a legend for each layer, kept in step with the player's `overlay` attribute. */
export function showLayerCards(container: HTMLElement, video: HTMLElement): void {
  const shown = (): string[] => parseLayers(video.getAttribute('overlay'));
  const toggle = (name: string): void => {
    const names = shown().includes(name) ? shown().filter((other) => other !== name) : [...shown(), name];
    video.setAttribute('overlay', names.join(' '));
  };
  const update = (): void => {
    const cards = LAYERS.map(
      ({ name, legend }) => html`
        <label class="layer card">
          <strong>${legend.title}</strong>
          <input
            type="checkbox"
            role="switch"
            aria-label=${legend.title}
            .checked=${shown().includes(name)}
            @change=${() => toggle(name)}
          />
          <p>${legend.description}</p>
          <mv-legend layers=${name}></mv-legend>
        </label>
      `,
    );
    render(cards, container);
  };
  new MutationObserver(update).observe(video, { attributeFilter: ['overlay'] });
  update();
}
