// The compiler imports these from a module that is named after this file.

export declare function emit(event: i32, subject: i32, data: usize, sizeBytes: i32): i32;
