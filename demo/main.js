import { createDataSourceFactory, DefaultBandwidthMeter, DefaultLoadControl } from 'exowasm';
import 'exowasm/element';
import { inspect, setUpInspector } from './inspect/inspector.js';
import { byId } from './page/dom.js';
import { onDrop } from './page/drop.js';
import { setUpTabs } from './page/tabs.js';
import { addMedia, setUpAdding } from './play/add-media.js';
import { setUpChapters } from './play/chapters.js';
import { setUpClip } from './play/clip.js';
import { setUpNetworkPlots } from './play/network-plots.js';
import { setUpNowPlaying } from './play/now-playing.js';
import { setUpPlaylist } from './play/playlist.js';
import { setUpSamples } from './play/samples.js';
import { setUpSettings } from './play/settings.js';
import { Throttle } from './play/throttle.js';

/** Short, so that a change in the network shows within seconds. */
const BUFFER_MS = 10_000;

const throttle = new Throttle();
const bandwidthMeter = new DefaultBandwidthMeter({ clock: { nowUs: () => performance.now() * 1000 } });
byId('throttle').onchange = ({ target }) => (throttle.bitsPerSecond = Number(target.value));
byId('media').playerOptions = {
  bandwidthMeter,
  dataSourceFactory: createDataSourceFactory({ fetch: throttle.fetch }),
  loadControl: new DefaultLoadControl({ minBufferMs: BUFFER_MS, maxBufferMs: BUFFER_MS }),
};
const { player } = byId('media');

setUpTabs(byId('tabs'));
setUpPlaylist(player);
setUpAdding(player);
setUpNowPlaying(player);
setUpChapters(player);
setUpSettings(player);
setUpClip(player);
setUpNetworkPlots(player, bandwidthMeter);
setUpSamples(player);
setUpInspector();
onDrop((inputs) => (byId('inspect').hidden ? addMedia(player, inputs) : inspect(inputs[0])));
