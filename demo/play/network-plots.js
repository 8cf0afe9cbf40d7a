// Plots what adaptive selection sees, and what it chooses.
import { byId } from '../page/dom.js';
import { formatBitrate } from '../page/format.js';
import { Plot } from '../page/plot.js';

const INTERVAL_MS = 250;
/** Half a minute. */
const SLOT_COUNT = 120;
const LOWEST_BITRATE = 20_000;

/** Loopback is thousands of times as fast as the limits, which would all lie on the axis of a linear scale. */
const toLogScale = (bitrate) => Math.max(0, Math.log(bitrate / LOWEST_BITRATE));

export function setUpNetworkPlots(player, bandwidthMeter) {
  const series = [
    { name: 'Buffer', read: () => player.getTotalBufferedDuration(), format: (ms) => `${(ms / 1000).toFixed(1)} s` },
    {
      name: 'Bandwidth (log)',
      read: () => bandwidthMeter.getBitrateEstimate(),
      format: formatBitrate,
      scale: toLogScale,
    },
    { name: 'Chosen bitrate', read: followChosenBitrate(player), format: formatBitrate },
  ].map((one) => ({ ...one, plot: new Plot(one.name), values: [] }));
  byId('plots').append(...series.map(({ plot }) => plot.element));

  setInterval(() => {
    const isMoving = (player.getPlayWhenReady() && !player.getPlayerError()) || player.isLoading();
    for (const { read, format, scale = Number, plot, values } of series) {
      const value = read();
      if (isMoving) values.push(scale(value ?? 0));
      if (values.length > SLOT_COUNT) values.shift();
      plot.show(values, format(value), SLOT_COUNT);
    }
  }, INTERVAL_MS);
}

/** Returns a getter. Of a stream it gives the bitrate of the newest chunk's variant, and of a file what its tracks state. */
function followChosenBitrate(player) {
  const newest = new Map();
  player.addAnalyticsListener({
    onLoadStarted({ entryId, trackType, format }) {
      if (format?.bitrate) newest.set(`${entryId} ${trackType}`, format.bitrate);
    },
  });
  return () => {
    const bitrates = player.getCurrentTracks().groups.map(({ type, formats, selected }) => {
      const stated = formats[selected.indexOf(true)]?.bitrate;
      return newest.get(`${player.getCurrentEntryId()} ${type}`) ?? stated ?? 0;
    });
    return Math.max(0, ...bitrates) || undefined;
  };
}
