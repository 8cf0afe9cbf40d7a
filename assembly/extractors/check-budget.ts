const MAX_CREDIT_BYTES: i64 = 16 * 1024 * 1024;
const CREDIT_PER_BYTE: i64 = 16;

/**
 * Bounds the work that checks of false headers cost. Each may claim a long unit, so input that is made of them would be
 * gone over thousands of times. Real damage never comes near the bound.
 */
export class CheckBudget {
  private creditBytes: i64 = MAX_CREDIT_BYTES;
  private position: i64 = 0;

  /** Whether the unit at `position` may be checked. Going back, as a seek does, renews the credit. */
  allows(position: i64): bool {
    const earnedBytes = position < this.position ? MAX_CREDIT_BYTES : CREDIT_PER_BYTE * (position - this.position);
    this.creditBytes = min(this.creditBytes + earnedBytes, MAX_CREDIT_BYTES);
    this.position = position;
    return this.creditBytes > 0;
  }

  spend(sizeBytes: i32): void {
    this.creditBytes -= sizeBytes;
  }
}
