/** Hears of transfers over a network. A source tells it nothing of bytes from a file, from memory or from a cache. */
export interface TransferListener {
  /** A request is about to be sent. */
  onTransferStart(): TransferProgress;
}

/** Follows one request. Calls after `onEnd` are ignored. */
export interface TransferProgress {
  /** The source begins to wait for more of the body. Time between reads shows a reader that has paused. */
  onRead(): void;
  /** That wait is over. Call it with zero when the response begins. */
  onBytes(sizeBytes: number): void;
  /** The transfer has finished, failed or been closed. */
  onEnd(): void;
}
