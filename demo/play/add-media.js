// Puts files and URLs into the playlist.
import { SelectionFlag } from 'exowasm';
import { byId } from '../page/dom.js';
import { onChoose } from '../page/drop.js';
import { nameOfInput } from '../page/format.js';
import { showNotice } from '../page/notice.js';
import { ItemCard } from './item-card.js';
import { playEntry } from './playlist.js';

const isSubtitles = (input) => /\.(srt|vtt|ass|ssa|ttml|dfxp)$/i.test(nameOfInput(input));
const toSubtitles = (uri) => ({ uri, label: nameOfInput(uri), selectionFlags: SelectionFlag.DEFAULT });
const stemOf = (input) => nameOfInput(input).replace(/[^.]*$/, '');

export function setUpAdding(player) {
  onChoose(byId('choose'), byId('files'), (files) => addMedia(player, files));
  byId('url-form').onsubmit = (event) => {
    event.preventDefault();
    const url = byId('url').value.trim();
    if (url) addMedia(player, [url]);
    event.target.reset();
  };
}

/**
 * New media plays at once, unless something is playing. Subtitles go with the media of the same name that comes with
 * them, or else with the first. Alone, they join the current item.
 */
export function addMedia(player, inputs) {
  const subtitles = inputs.filter(isSubtitles);
  const media = inputs.filter((input) => !isSubtitles(input));
  if (!media.length) return joinCurrentItem(player, subtitles.map(toSubtitles));

  const ownerOf = (file) => media.find((input) => stemOf(input) && stemOf(file).startsWith(stemOf(input))) ?? media[0];
  const items = media.map((uri) => ({
    uri,
    subtitles: subtitles.filter((file) => ownerOf(file) === uri).map(toSubtitles),
    tag: new ItemCard(uri),
  }));
  const isBusy = player.getPlayWhenReady() && player.getMediaItemCount() && !player.getPlayerError();
  const [firstId] = player.addMediaItems(items);
  if (!isBusy) playEntry(player, firstId);
  showNotice(`Added ${items.length > 1 ? `${items.length} items` : items[0].tag.title} to the playlist`);
}

function joinCurrentItem(player, added) {
  const item = player.getCurrentMediaItem();
  if (!item) return showNotice('Subtitles need something to go with. Add the media first.');
  const subtitles = [...(item.subtitles ?? []), ...added];
  player.replaceMediaItem(player.getCurrentMediaItemIndex(), { ...item, subtitles });
  // The new file is to show, whatever was chosen in the menu before.
  const { overrides, disabledTrackTypes } = player.getTrackSelectionParameters();
  player.setTrackSelectionParameters({
    preferredTextLabels: [added[0].label],
    overrides: overrides.filter(({ group }) => group.type !== 'text'),
    disabledTrackTypes: disabledTrackTypes.filter((type) => type !== 'text'),
  });
  showNotice(`Added ${added.map(({ label }) => label).join(', ')} to ${item.tag.title}`);
}
