const UNITS = ['hour', 'minute', 'second'];

/** Such as `1:02:03` or `0:07`. */
export function clockText(seconds: number): string {
  const [hours, minutes, rest] = split(seconds);
  const pad = (count: number): string => String(count).padStart(2, '0');
  return hours ? `${hours}:${pad(minutes)}:${pad(rest)}` : `${minutes}:${pad(rest)}`;
}

/** Such as `1 minute 5 seconds`. A screen reader would take `1:05` for a time of day. */
export function spokenText(seconds: number): string {
  const words = split(seconds).map((count, index) => count && `${count} ${UNITS[index]}${count === 1 ? '' : 's'}`);
  return words.filter(Boolean).join(' ') || '0 seconds';
}

function split(seconds: number): number[] {
  const whole = Math.max(0, Math.floor(seconds));
  return [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
}
