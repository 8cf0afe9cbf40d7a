import { existsSync, readdirSync } from 'node:fs';

/**
 * Whether the system shows any way to make sound. Only Linux is asked, where servers and containers have none and
 * ALSA would fill the terminal with complaints. It looks for a sound server, a card or a user's own ALSA set-up.
 */
export function hasSoundSystem(): boolean {
  // An import of node:process would set up all three standard streams, at a cost of over a megabyte.
  const { env, platform } = process;
  if (platform !== 'linux' || env.PULSE_SERVER || env.ALSA_CONFIG_PATH) return true;
  const runtimeFolder = env.XDG_RUNTIME_DIR ?? `/run/user/${process.getuid?.()}`;
  const signs = [
    `${runtimeFolder}/pulse/native`,
    `${runtimeFolder}/pipewire-0`,
    '/run/pulse/native',
    `${env.HOME}/.asoundrc`,
    '/etc/asound.conf',
  ];
  return signs.some((path) => existsSync(path)) || hasPlaybackCard();
}

function hasPlaybackCard(): boolean {
  try {
    return readdirSync('/dev/snd').some((name) => /^pcmC\d+D\d+p$/.test(name));
  } catch {
    return false;
  }
}
