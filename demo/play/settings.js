// Loop, speed, pitch and crossfade.
import { Player } from 'exowasm';
import { byId, showSlider } from '../page/dom.js';

const SEMITONES_PER_OCTAVE = 12;

export function setUpSettings(player) {
  const [speed, pitch, crossfade] = ['speed', 'pitch', 'crossfade'].map(byId);
  const loopChoices = [...byId('loop').querySelectorAll('input')];
  const repeatModeOf = ({ value }) => Player[`REPEAT_MODE_${value}`];

  function show() {
    const parameters = player.getPlaybackParameters();
    const semitones = Math.round(SEMITONES_PER_OCTAVE * Math.log2(parameters.pitch));
    const crossfadeMs = player.getCrossfadeMs();
    showSlider(speed, parameters.speed, `${parameters.speed.toFixed(2)}×`);
    showSlider(pitch, semitones, `${semitones.toLocaleString('en', { signDisplay: 'exceptZero' })} st`);
    showSlider(crossfade, crossfadeMs, crossfadeMs ? `${(crossfadeMs / 1000).toFixed(1)} s` : 'Gapless');
    for (const choice of loopChoices) choice.checked = repeatModeOf(choice) === player.getRepeatMode();
  }

  speed.oninput = pitch.oninput = () => {
    player.setPlaybackParameters({ speed: speed.valueAsNumber, pitch: 2 ** (pitch.value / SEMITONES_PER_OCTAVE) });
  };
  crossfade.oninput = () => {
    player.setCrossfadeMs(crossfade.valueAsNumber);
    show();
  };
  byId('loop').onchange = ({ target }) => player.setRepeatMode(repeatModeOf(target));
  byId('reset').addEventListener('click', () => {
    player.setPlaybackParameters({ speed: 1, pitch: 1 });
    player.setCrossfadeMs(0);
    player.setRepeatMode(Player.REPEAT_MODE_OFF);
    show();
  });
  player.subscribe(show, [Player.EVENT_PLAYBACK_PARAMETERS_CHANGED, Player.EVENT_REPEAT_MODE_CHANGED]);
  show();
}
