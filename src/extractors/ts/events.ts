/** As in assembly/extractors/ts/events.ts. */
export const TsEvent = { TABLE: 1, FIRST_STAMP: 2 } as const;
