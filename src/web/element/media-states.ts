// The numbers of HTML's media elements.

export const NetworkState = { EMPTY: 0, IDLE: 1, LOADING: 2, NO_SOURCE: 3 } as const;

export const ReadyState = { NOTHING: 0, METADATA: 1, CURRENT_DATA: 2, FUTURE_DATA: 3, ENOUGH_DATA: 4 } as const;
