import { CanvasVideoOutput, createPlayer, Player, SelectionFlag, SubtitleView, WebAudioOutput } from 'exowasm';

const SUBTITLE_FILE = /\.(srt|vtt|ass|ssa|ttml)$/i;

const ui = Object.fromEntries([...document.querySelectorAll('[id]')].map((element) => [element.id, element]));
const videoOutput = new CanvasVideoOutput({ canvas: ui.picture });
const player = createPlayer({ audioOutput: new WebAudioOutput(), videoOutput });
new SubtitleView({ container: ui.screen, player });
/** Why the video or the subtitles of this item are missing, while its sound plays on. */
let trackError;
let names = [];
let isDragging = false;

/** Subtitle files that are chosen along with media go with the first item. */
function open(inputs) {
  const subtitleFiles = inputs.filter(({ name = '' }) => SUBTITLE_FILE.test(name));
  const media =
    subtitleFiles.length < inputs.length ? inputs.filter((input) => !subtitleFiles.includes(input)) : inputs;
  const subtitles = subtitleFiles.map((uri) => ({ uri, selectionFlags: SelectionFlag.DEFAULT }));
  names = media.map((input) => input.name ?? input);
  trackError = undefined;
  videoOutput.clear();
  player.setMediaItems(media.map((uri, index) => (index ? uri : { uri, subtitles })));
  player.prepare();
  player.play();
}

function isMeantToPlay() {
  const state = player.getPlaybackState();
  return player.getPlayWhenReady() && state !== Player.STATE_IDLE && state !== Player.STATE_ENDED;
}

function toggle() {
  if (isMeantToPlay()) return player.pause();
  if (player.getPlaybackState() === Player.STATE_IDLE) player.prepare();
  else if (player.getPlaybackState() === Player.STATE_ENDED) player.seekTo(0, 0);
  player.play();
}

function describeState() {
  const state = player.getPlaybackState();
  if (player.getPlayerError()) return 'Failed';
  if (state === Player.STATE_IDLE) return 'Idle';
  if (state === Player.STATE_BUFFERING) return 'Buffering';
  if (state === Player.STATE_ENDED) return 'Ended';
  if (player.isPlaying()) return 'Playing';
  return player.getPlayWhenReady() ? 'Click to allow sound' : 'Paused';
}

function formatTime(timeMs) {
  if (timeMs === undefined) return '–:––';
  const seconds = Math.floor(timeMs / 1000);
  const pad = (value) => String(value % 60).padStart(2, '0');
  const minutes = Math.floor(seconds / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${pad(minutes)}`}:${pad(seconds)}`;
}

/** Writes only what has changed, so that a screen reader does not repeat itself. */
function show(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function showState() {
  const error = player.getPlayerError() ?? trackError;
  const index = player.getCurrentMediaItemIndex();
  if (names.length) show(ui.title, names.length > 1 ? `${index + 1} of ${names.length}: ${names[index]}` : names[0]);
  show(ui.state, describeState());
  show(ui.toggle, isMeantToPlay() ? 'Pause' : 'Play');
  show(ui.error, error ? `${error.message} (${error.errorCodeName})` : '');
  ui.error.hidden = !error;
  ui.screen.hidden = player.getVideoSize().width === 0;
  ui.toggle.disabled = names.length === 0;
  ui.seek.disabled = !player.isCurrentMediaItemSeekable();
  showPosition();
}

function showPosition() {
  const durationMs = player.getDuration();
  ui.seek.max = durationMs ?? 0;
  if (!isDragging) ui.seek.value = player.getCurrentPosition();
  show(
    ui.time,
    `${formatTime(isDragging ? ui.seek.valueAsNumber : player.getCurrentPosition())} / ${formatTime(durationMs)}`,
  );
  ui.seek.ariaValueText = ui.time.textContent;
}

player.addListener({
  onEvents: showState,
  onMediaItemTransition: () => (trackError = undefined),
  onTrackError(error) {
    trackError = error;
    showState();
  },
});
setInterval(showPosition, 50);

ui.choose.onclick = () => ui.files.click();
ui.files.onchange = () => {
  if (ui.files.files.length) open([...ui.files.files]);
  ui.files.value = ''; // So that the same file can be chosen again.
};
ui.sample.onclick = () => open(['media/sample.m4a']);
ui['url-form'].onsubmit = (event) => {
  event.preventDefault();
  if (ui.url.value.trim()) open([ui.url.value.trim()]);
};
ui.toggle.onclick = toggle;
ui.volume.oninput = () => player.setVolume(ui.volume.valueAsNumber);
ui.seek.oninput = () => (isDragging = true);
ui.seek.onchange = () => {
  isDragging = false;
  player.seekTo(Math.round(ui.seek.valueAsNumber));
};
// A drag that ends where it began fires no `change`, and one that does fires it after this event.
ui.seek.onpointerup = ui.seek.onpointercancel = () => setTimeout(() => (isDragging = false));
