// The names and formats of the current item, and the buttons that leave it.
import { byId, create, setText } from '../page/dom.js';
import { joinFacts, nameOfCodec } from '../page/format.js';

export function setUpNowPlaying(player) {
  function show() {
    const card = player.getCurrentMediaItem()?.tag;
    const { albumTitle, station } = player.getMediaMetadata();
    setText(byId('title'), card?.title ?? 'Nothing to play');
    setText(byId('byline'), card ? joinFacts(card.artist, albumTitle, station) : 'Drop a file, or paste a URL.');
    byId('formats').replaceChildren(...describeFormats(player).map((text) => create('li', {}, text)));
    byId('previous').disabled = !card;
    byId('next').disabled = !player.hasNextMediaItem();
    byId('screen').classList.toggle('blank', !card || Boolean(card.error));
    byId('screen').style.setProperty(
      '--artwork',
      card?.artworkUrl ? `url("${new URL(card.artworkUrl, location)}")` : null,
    );
    byId('screen').classList.toggle('sound', !player.getCurrentTracks().groups.some(({ type }) => type === 'video'));
  }

  byId('previous').onclick = () => player.seekToPrevious();
  byId('next').onclick = () => player.seekToNextMediaItem();
  player.subscribe(show);
}

function describeFormats(player) {
  return player.getCurrentTracks().groups.flatMap(({ type, formats, selected }) => {
    const format = formats[selected.indexOf(true)];
    if (!format || (type !== 'video' && type !== 'audio')) return [];
    const { height } = player.getVideoSize();
    const detail = type === 'video' ? height && `${height}p` : format.sampleRate && `${format.sampleRate / 1000} kHz`;
    return joinFacts(nameOfCodec(format), detail) || [];
  });
}
