import { emit } from '../../../host/env';
import { SampleQueue } from '../../../queue/sample-queue';
import { writeCaptions } from './caption-data';

/** Its subject is the queue of a caption track that has data and no format. */
const CAPTIONS_EVENT = -1;

/** The caption tracks of a video stream. Each gets all the data, from which a decoder picks its channel. */
export class CaptionTracks {
  private readonly queues: SampleQueue[] = [];

  get isWanted(): bool {
    for (let i = 0; i < this.queues.length; i++) if (this.queues[i].isEnabled) return true;
    return false;
  }

  add(queue: SampleQueue): void {
    this.queues.push(queue);
  }

  write(timeUs: f64, ccData: usize): void {
    for (let i = 0; i < this.queues.length; i++) {
      const queue = this.queues[i];
      if (!queue.isEnabled) continue;
      if (queue.formatId == 0) emit(CAPTIONS_EVENT, changetype<i32>(queue), 0, 0);
      writeCaptions(queue, timeUs, ccData);
    }
  }
}
