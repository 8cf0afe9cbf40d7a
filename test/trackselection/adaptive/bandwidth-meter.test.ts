import { createDataSourceFactory, DefaultBandwidthMeter } from 'exowasm';
import { FakeClock } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { sourceOf } from '../../support/data-sources.js';
import { PlayerRig } from '../../support/player-rig.js';
import { songWav } from '../../support/songs.js';

const INITIAL_BITRATE = 1e6;

function setUp(options = {}) {
  const clock = new FakeClock();
  const meter = new DefaultBandwidthMeter({ clock, ...options });
  function read(transfer, sizeBytes, waitUs) {
    transfer.onRead();
    clock.advanceUs(waitUs);
    transfer.onBytes(sizeBytes);
  }
  return { clock, meter, read, start: () => meter.transferListener.onTransferStart() };
}

describe('samples', () => {
  it('give the rate without the wait for the response, and the usual wait', () => {
    const { meter } = setUp();
    expect([meter.getBitrateEstimate(), meter.getTimeToFirstByteEstimateUs()]).toEqual([INITIAL_BITRATE, undefined]);
    for (const timeToFirstByteUs of [1e5, 9e5, 1e5]) {
      meter.addSample({ sizeBytes: 500_000, durationUs: 1e6 + timeToFirstByteUs, timeToFirstByteUs });
    }
    expect(meter.getBitrateEstimate()).toBeCloseTo(4e6);
    expect(meter.getTimeToFirstByteEstimateUs()).toBe(1e5);
  });

  it('are not believed while tiny, and stay finite when they take no time', () => {
    const { meter } = setUp();
    meter.addSample({ sizeBytes: 0, durationUs: 0 });
    meter.addSample({ sizeBytes: 800, durationUs: 40_000, timeToFirstByteUs: 40_000 });
    expect(meter.getBitrateEstimate()).toBe(INITIAL_BITRATE);

    const { meter: other } = setUp();
    other.addSample({ sizeBytes: 50_000, durationUs: 40_000, timeToFirstByteUs: 40_000 });
    expect(other.getBitrateEstimate()).toBeCloseTo(1e7);
  });

  it('follow a fall from a very fast link within seconds', () => {
    const { meter } = setUp();
    meter.addSample({ sizeBytes: 1e9, durationUs: 8e6 });
    for (let count = 0; count < 4; count++) meter.addSample({ sizeBytes: 250_000, durationUs: 2e6 });
    expect(meter.getBitrateEstimate()).toBeLessThan(2e6);
  });

  it("give ExoPlayer's median of the newest 2000 in weight", () => {
    const { meter } = setUp({ estimator: 'exoplayer' });
    const after = (durationUs) => (meter.addSample({ sizeBytes: 250_000, durationUs }), meter.getBitrateEstimate());
    expect([5e5, 5e5, 5e5, 1e6, 1e6].map(after)).toEqual([INITIAL_BITRATE, INITIAL_BITRATE, 4e6, 4e6, 2e6]);
  });

  it('are checked', () => {
    const { meter } = setUp();
    expect(() => meter.addSample({ sizeBytes: NaN, durationUs: 1 })).toThrow(/sizeBytes/);
    expect(() => meter.addSample({ sizeBytes: 1, durationUs: -1 })).toThrow(/durationUs/);
    expect(() => setUp({ estimator: 'mean' })).toThrow(/estimator/);
  });
});

describe('the transfer listener', () => {
  it('adds up transfers that overlap', () => {
    const { clock, meter, start } = setUp();
    const transfers = [start(), start()];
    clock.advanceUs(80_000);
    for (const transfer of transfers) transfer.onRead();
    clock.advanceUs(1e6);
    for (const transfer of transfers) transfer.onBytes(250_000);
    for (const transfer of transfers) transfer.onEnd();
    expect(meter.getBitrateEstimate()).toBeCloseTo(4e6);
    expect(meter.getTimeToFirstByteEstimateUs()).toBe(80_000);
  });

  it('counts neither a pause nor what piled up in it', () => {
    const { clock, meter, start, read } = setUp();
    const transfer = start();
    read(transfer, 500_000, 1e6);
    clock.advanceUs(30e6);
    read(transfer, 4e6, 1000);
    transfer.onEnd();
    expect(meter.getBitrateEstimate()).toBeCloseTo(4e6);
  });

  it('stops measuring a reader that is slower than the network', () => {
    const { clock, meter, start, read } = setUp();
    const transfer = start();
    read(transfer, 1e6, 1e6);
    for (let count = 0; count < 300; count++) {
      clock.advanceUs(100_000);
      read(transfer, 2000, 0);
    }
    transfer.onEnd();
    expect(meter.getBitrateEstimate()).toBeGreaterThan(6e6);
  });

  it('counts the wait of a cancelled transfer, and nothing of one that was never answered', () => {
    const { clock, meter, start, read } = setUp();
    const unanswered = start();
    clock.advanceUs(8e6);
    unanswered.onEnd();
    expect(meter.getBitrateEstimate()).toBe(INITIAL_BITRATE);

    const transfer = start();
    read(transfer, 500_000, 1e6);
    transfer.onRead();
    clock.advanceUs(1e6);
    transfer.onEnd();
    expect(meter.getBitrateEstimate()).toBeCloseTo(2e6);
  });
});

describe('loads', () => {
  const URI = 'http://127.0.0.1/song.wav';
  const song = songWav('a', 20_000);

  /** Answers after 50 ms, at 4 Mbit/s. */
  function fetchOn(clock, headers) {
    return async () => {
      let position = 0;
      const pull = (controller) => {
        const piece = song.subarray(position, (position += 20_000));
        clock.advanceUs(piece.length * 2);
        if (piece.length) controller.enqueue(piece);
        else controller.close();
      };
      clock.advanceUs(50_000);
      return new Response(new ReadableStream({ pull }, { highWaterMark: 0 }), { headers });
    };
  }

  async function estimateAfterPlaying(uri, headers) {
    const { clock, meter } = setUp();
    const dataSourceFactory = createDataSourceFactory({ fetch: fetchOn(clock, headers) });
    const rig = await new PlayerRig({ bandwidthMeter: meter, dataSourceFactory }).start([uri]);
    rig.player.release();
    return meter.getBitrateEstimate();
  }

  it('over HTTP are measured through their spec', async () => {
    const { clock, meter } = setUp();
    const { open, readRest } = sourceOf(URI, { fetch: fetchOn(clock, { 'content-length': song.length }) });
    await open({ transferListener: meter.transferListener });
    await readRest();
    expect(meter.getBitrateEstimate()).toBeCloseTo(4e6);
    expect(meter.getTimeToFirstByteEstimateUs()).toBe(50_000);
  });

  it('that are opened and then left for a while are not', async () => {
    const { clock, meter } = setUp();
    const { open, readRest } = sourceOf(URI, { fetch: fetchOn(clock, { 'content-length': song.length }) });
    await open({ transferListener: meter.transferListener });
    clock.advanceUs(5e6);
    await readRest();
    expect([meter.getBitrateEstimate(), meter.getTimeToFirstByteEstimateUs()]).toEqual([INITIAL_BITRATE, 50_000]);
  });

  it("of a progressive file feed the player's meter", async () => {
    expect(await estimateAfterPlaying(URI, { 'content-length': song.length })).toBeGreaterThan(3e6);
  });

  it('of a live stream or of local data do not', async () => {
    expect(await estimateAfterPlaying(URI, {})).toBe(INITIAL_BITRATE);
    expect(await estimateAfterPlaying(`data:;base64,${Buffer.from(song).toString('base64')}`)).toBe(INITIAL_BITRATE);
  });
});
