/** A `Worker` or a `MessagePort`, the web's or Node's, or anything of that shape. It needs one of the ways to listen. */
export interface Endpoint {
  postMessage(message: unknown, transfer: never[]): void;
  addEventListener?(type: string, listener: (event: object) => void): void;
  removeEventListener?(type: string, listener: (event: object) => void): void;
  on?(type: string, listener: (value: unknown) => void): unknown;
  off?(type: string, listener: (value: unknown) => void): unknown;
  start?(): void;
  terminate?(): unknown;
  close?(): void;
}

export interface EndpointListener<Message> {
  onMessage(message: Message): void;
  /** The other side is gone, or can no longer be trusted. */
  onLost?(reason: string, cause?: unknown): void;
}

export function checkEndpoint(name: string, endpoint: Endpoint | undefined): Endpoint {
  if (typeof endpoint?.postMessage === 'function' && (endpoint.addEventListener ?? endpoint.on)) return endpoint;
  throw new TypeError(`${name} must be a Worker or a MessagePort`);
}

export function postTo(endpoint: Endpoint, message: unknown, transfer: object[] = []): void {
  endpoint.postMessage(message, transfer as never[]);
}

/** Returns a function that stops listening. */
export function listenTo<Message>(endpoint: Endpoint, { onMessage, onLost }: EndpointListener<Message>): () => void {
  const isEmitter = !endpoint.addEventListener;
  const listeners = Object.entries<(event: unknown) => void>({
    message(event) {
      const message = (isEmitter ? event : (event as { data: unknown }).data) as Message;
      // The application may have messages of its own.
      if (typeof message === 'object' && message !== null) onMessage(message);
    },
    messageerror: (event) => onLost?.('sent a message that could not be read', event),
    error(event) {
      const { message, error } = Object(event) as { message?: string; error?: unknown };
      onLost?.(message ? `threw: ${message}` : 'did not load; check its URL and worker-src', error ?? event);
    },
    close: () => onLost?.('closed its port'),
    exit: (code) => onLost?.(`exited with code ${String(code)}`),
  });
  for (const [type, listener] of listeners) endpoint[isEmitter ? 'on' : 'addEventListener']?.(type, listener);
  endpoint.start?.();
  return () => {
    for (const [type, listener] of listeners) endpoint[isEmitter ? 'off' : 'removeEventListener']?.(type, listener);
  };
}
