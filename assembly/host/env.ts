// The compiler imports these from a module that is named after this file.

/**
 * Tells the host of something that happens per file, not per sample, such as a new format. The host may call back into
 * the instance before it returns. Each parser numbers its own events, and says what `subject` and the result mean.
 */
export declare function emit(event: i32, subject: i32, data: usize, sizeBytes: i32): i32;
