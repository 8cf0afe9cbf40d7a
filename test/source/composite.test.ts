import { CompositeMediaSource, createMediaSource, MaskingMediaSource } from 'exowasm';
import { FakeMediaSource, FakeTimeline } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { clip, fake, heard, oneWindow, start } from './sources.js';

/** The example in docs/playlists/sources.md. */
class FallbackMediaSource extends CompositeMediaSource {
  #key = 'first';

  constructor(first, second) {
    super();
    this.addChild('first', first);
    this.addChild('second', second);
  }

  buildTimeline() {
    return this.getChild(this.#key).getTimeline();
  }

  async prepareWindow(windowUid, cancellation) {
    try {
      await this.getChild(this.#key).prepareWindow(windowUid, cancellation);
    } catch (error) {
      if (this.#key === 'second' || cancellation.isCancelled) throw error;
      this.#key = 'second';
      this.invalidateTimeline();
      await this.prepareWindow(windowUid, cancellation);
    }
  }

  createPeriod(id) {
    return this.getChild(this.#key).createPeriod(id);
  }
}

describe("a user's composite source", () => {
  it('nests among ours', async () => {
    const fallback = new FallbackMediaSource(createMediaSource('x'), createMediaSource('b'));
    expect(await heard(clip(oneWindow(fake('a'), fallback), 990, 1010))).toEqual(['a 990-1000', 'b 0-10']);
  });

  it('prepares and releases its children with itself, and follows their timelines', async () => {
    const [first, second] = [fake('a'), fake('b')];
    const source = new FallbackMediaSource(first, second);
    const rig = await start(source);
    expect(second.isPrepared).toBe(true);
    first.setTimeline(new FakeTimeline(['a', 'c']));
    await rig.settle();
    expect(rig.player.getMediaItemCount()).toBe(2);
    rig.player.release();
    expect([first.isPrepared, second.isPrepared]).toEqual([false, false]);
    first.setTimeline(new FakeTimeline(['d']));
    expect(source.getTimeline().getWindowCount()).toBe(1);
  });

  it('keeps one timeline object until something changes', async () => {
    const source = clip(oneWindow(createMediaSource('a'), fake('b')), 10);
    const { player } = await start(source);
    const timeline = source.getTimeline();
    player.stop();
    expect(source.getTimeline()).toBe(timeline);
  });
});

describe('a masking source', () => {
  it("passes the placeholder's uid to the first real window", async () => {
    const source = new MaskingMediaSource(
      { mediaId: 'album' },
      async () => new FakeMediaSource(new FakeTimeline(['a', 'b'])),
    );
    const { uid, isPlaceholder } = source.getTimeline().getWindow(0);
    expect(await heard(source)).toEqual(['a 0-1000', 'b 0-1000']);
    expect([isPlaceholder, source.getTimeline().getIndexOfWindow(uid)]).toEqual([true, 0]);
  });

  it('asks again after a source that was empty, and does not keep that', async () => {
    const empty = new FakeMediaSource(new FakeTimeline([]));
    const sources = [empty, fake('a')];
    const rig = await start(new MaskingMediaSource({ mediaId: 'album' }, () => sources.shift()));
    expect(rig.player.getPlayerError().message).toMatch(/^album: .*empty/);
    rig.player.prepare();
    expect(await rig.hear()).toEqual(['a 0-1000']);
    expect(empty.isPrepared).toBe(false);
  });
});
