import { css } from 'lit';

/** The picture beside the details, within one window's height. */
const columns = css`
  .shell {
    --usual-details: clamp(280px, 26cqw, 430px);
    --usual-timeline: clamp(126px, 40svh - 150px, 210px);
    --details: min(var(--details-size, var(--usual-details)), 100cqw - 280px);
    grid-template:
      'top top' auto
      'screen details' minmax(0, 1fr)
      'timeline details' auto / minmax(0, 1fr) var(--details);
    height: var(--mv-inspector-height, min(100svh - 16px, 100cqw));
    min-height: 260px;
    overflow: clip;
  }
  /* An upright picture needs all the height, and has width to spare. */
  .shell.upright:has(.details:not(.folded)) {
    --usual-details: 50cqw;
    --usual-timeline: clamp(126px, 25svh, 240px);
    grid-template-areas: 'top top' 'screen details' 'screen timeline';
  }
  mv-stage,
  .shell:has(.details.folded) mv-stage {
    flex: 1;
    min-height: 0;
    max-height: none;
    aspect-ratio: auto;
  }
  mv-splitter {
    display: block;
  }
  .details,
  .upright .timeline {
    box-shadow: -1px 0 var(--line);
  }
  [role='tabpanel'] {
    flex: 1 1 0;
    min-height: 0;
  }
  .timeline {
    height: min(var(--timeline-size, var(--usual-timeline)), 100svh - 200px);
  }
  @media (height < 590px) {
    .top,
    .toolbar {
      flex-wrap: nowrap;
    }
    .toolbar {
      flex: 1 1 0;
      order: 0;
      overflow-x: auto;
      scrollbar-width: thin;
    }
    .switches {
      flex: none;
    }
    .about,
    .extras > * {
      flex: none;
    }
    .extras {
      flex-wrap: nowrap;
      padding-block: 0;
      overflow-x: auto;
      scrollbar-width: thin;
    }
  }
`;

/** Where the inspector's parts lie. Without room for columns they are stacked, and the page scrolls. */
export const layoutStyles = css`
  .shell {
    position: relative;
    display: grid;
    grid-template: 'top' 'screen' 'details' 'timeline' / minmax(0, 1fr);
    overflow: clip;
    border-radius: inherit;
    outline: 1px solid var(--line);
    outline-offset: -1px;
    background: var(--card);
  }

  .top {
    grid-area: top;
    flex-wrap: wrap;
    gap: 2px 12px;
    padding: 4px 6px 4px 10px;
    white-space: nowrap;
  }
  .about {
    flex: 1 1 0;
    min-width: 0;
  }
  .toolbar {
    flex: 1 1 100%;
    flex-wrap: wrap;
    order: 1;
    min-width: 0;
    gap: 2px 10px;
  }
  .toolbar > * {
    padding: 2px;
  }
  .switches {
    flex: 1 1 auto;
    margin-left: -2px;
    overflow-x: auto;
    scrollbar-width: thin;
  }

  .screen {
    position: relative;
    grid-area: screen;
    display: flex;
    flex-direction: column;
    min-height: 0;
  }
  /* The picture, its controls and the open tab fit into the window together. */
  mv-stage {
    width: 100%;
    min-height: 140px;
    max-height: var(--stacked-stage, 53svh);
    aspect-ratio: var(--ratio);
  }
  .shell:has(.details.folded) mv-stage {
    max-height: var(--stacked-stage, max(53svh, 100svh - 270px));
  }
  .below {
    flex: none;
    container-type: inline-size;
  }
  .below > div {
    display: flex;
    flex-direction: column;
  }
  mv-legend {
    max-height: min(84px, 13svh);
    overflow-y: auto;
    scrollbar-width: thin;
  }
  @container (width >= 860px) {
    .below > div {
      flex-direction: row-reverse;
      align-items: center;
    }
    mv-controls {
      flex: 1 0 480px;
    }
  }

  .details,
  .timeline {
    position: relative;
    display: flex;
    flex-direction: column;
    min-height: 0;
  }
  .details {
    grid-area: details;
  }
  .timeline {
    grid-area: timeline;
  }
  .folded > :not(mv-splitter) {
    display: none;
  }
  mv-splitter {
    display: none;
  }
  [role='tabpanel'] {
    height: max(150px, 47svh - 150px);
  }
  mv-timeline {
    flex: 1 1 auto;
    min-height: 0;
  }

  @container (width >= 1240px) {
    .top {
      flex-wrap: nowrap;
    }
    .about {
      flex: 0 0 auto;
      min-width: 260px;
    }
    .toolbar {
      flex: 1 1 0;
      order: 0;
    }
  }
  @container (width >= 900px) {
    .shell {
      grid-auto-rows: max-content;
      grid-template-rows: none;
      height: var(--mv-inspector-height);
      overflow: hidden auto;
    }
    @media (orientation: landscape) {
      ${columns}
    }
  }
  @container (600px <= width < 900px) {
    @media (aspect-ratio >= 8 / 5) {
      ${columns}
    }
  }
`;
