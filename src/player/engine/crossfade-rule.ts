import { msToUs } from '../../model/time.js';
import type { PeriodHolder } from './period-holder.js';
import type { EngineSettings } from './protocol.js';
import { isSpan, type Sequel } from './span.js';

/** The fade that is wanted after a span: only from the content of one window straight into that of the next. */
export function crossfadeUsAfter(
  holder: PeriodHolder,
  next: PeriodHolder | undefined,
  { settings, sequelOf }: { settings: EngineSettings; sequelOf(holder: PeriodHolder): Sequel },
): number {
  if (settings.crossfadeMs === 0 || settings.pauseAtEndOfMediaItems || holder.hasPausedAtEnd) return 0;
  // An item with pictures or without sound is there to be seen, and a fade would cut its pictures short.
  const canFade = ({ span, audioStream, pacingStream }: PeriodHolder): boolean =>
    !span?.id.ad && audioStream !== undefined && !pacingStream;
  if (!canFade(holder) || (next && !canFade(next))) return 0;
  const sequel = sequelOf(holder);
  return typeof sequel === 'string' || isSpan(sequel) ? 0 : msToUs(settings.crossfadeMs);
}
