import Hls from 'hls.js';
import { offerMeasurement } from './stopwatch.js';

offerMeasurement(({ context, tap, hasVideo, fail }) => {
  const element = document.body.appendChild(document.createElement(hasVideo ? 'video' : 'audio'));
  context.createMediaElementSource(element).connect(tap);
  const load = (url) => {
    const hls = new Hls();
    hls.on(Hls.Events.ERROR, (_, { fatal, error }) => fatal && fail(error));
    hls.loadSource(url);
    hls.attachMedia(element);
  };
  return { load, play: () => element.play().catch(fail) };
});
