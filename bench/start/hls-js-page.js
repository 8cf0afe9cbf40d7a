import Hls from 'hls.js';

export function setUp({ context, tap, hasVideo, fail }) {
  const element = document.body.appendChild(document.createElement(hasVideo ? 'video' : 'audio'));
  context.createMediaElementSource(element).connect(tap);
  let hls;
  const load = (url) => {
    hls = new Hls();
    hls.on(Hls.Events.ERROR, (_, { fatal, error }) => fatal && fail(error));
    hls.loadSource(url);
    hls.attachMedia(element);
  };
  return { load, play: () => element.play().catch(fail), release: () => hls.destroy() };
}
