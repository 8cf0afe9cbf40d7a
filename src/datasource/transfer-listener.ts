/** Hears of transfers over a network. A source tells it nothing of bytes from a file, from memory or from a cache. */
export interface TransferListener {
  /** A request is about to be sent. */
  onTransferStart(): TransferProgress;
}

/** Follows one request. Calls after `onEnd` are ignored. */
export interface TransferProgress {
  /** The response has begun, and the source now waits for more of its body: call it at the start of each `read`. */
  onRead(): void;
  /** That wait is over. */
  onBytes(sizeBytes: number): void;
  /** The transfer has finished, failed or been closed. */
  onEnd(): void;
}
