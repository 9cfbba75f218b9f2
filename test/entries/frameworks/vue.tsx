import 'mv-video';
import type { GlobalComponents } from 'vue';

export const Player = () => (
  <mv-video ref="video" class={['player']} src="clip.mp4" controls onWarning={({ detail }) => detail.code.length} />
);
// @ts-expect-error
export const wrong = <mv-video decoder="hardware" />;

// A template is checked against these.
type TemplateProps = InstanceType<GlobalComponents['mv-video']>['$props'];
export const inTemplate: TemplateProps = { overlay: 'qp', onEnded: ({ timeStamp }) => timeStamp };
// @ts-expect-error
export const wrongInTemplate: TemplateProps = { decoder: 'hardware' };
