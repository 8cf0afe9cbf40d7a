// What there is to play from the start. `npm run fixtures -- demo-film demo-songs` makes the files.
import { Player } from 'exowasm';
import { byId } from '../page/dom.js';
import { ItemCard, itemsOf } from './item-card.js';

const FOLDER = 'media/demo/';
const FILM = { title: 'Sunrise', artist: 'Adaptive HLS with subtitles', artworkUrl: `${FOLDER}sunrise/cover.jpg` };
const SONGS = ['night-walk.mp3', 'no-seam-1.opus', 'no-seam-2.opus'];

export function setUpSamples(player) {
  const createItem = (name, facts) => ({ uri: FOLDER + name, mediaId: 'sample', tag: new ItemCard(name, facts) });

  function addSamples() {
    const film = { ...createItem('sunrise/index.m3u8', FILM), metadata: { title: FILM.title } };
    player.addMediaItems([film, ...SONGS.map((name) => createItem(name, { isCheapToOpen: true }))]);
    player.prepare();
  }

  byId('add-samples').onclick = () => {
    addSamples();
    byId('choose').focus();
  };
  player.subscribe(
    () => (byId('add-samples').hidden = itemsOf(player).some(({ mediaId }) => mediaId === 'sample')),
    [Player.EVENT_TIMELINE_CHANGED],
  );
  addSamples();
}
