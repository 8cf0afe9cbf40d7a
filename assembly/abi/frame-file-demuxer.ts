import { SyncFrameReader } from '../extractors/elementary/audio/sync-frame-reader';
import { FrameFileParser } from '../extractors/frame-file/frame-file-parser';
import { Demuxer } from './demuxer';
import { Track } from './track';

/** A stream that is nothing but the frames of one track. */
export class FrameFileDemuxer extends Demuxer {
  /** Precondition: the track is one of sound. */
  constructor(track: Track) {
    super(new FrameFileParser(changetype<SyncFrameReader>(track.reader), i64.MAX_VALUE));
    changetype<SyncFrameReader>(track.reader).restart(0, false);
    this.tracks.push(track);
  }
}
