/** Characters waiting their turn on a serial link. Taking one costs the same however many wait. */

export class ByteQueue {
  private items: number[] = [];
  private taken = 0;

  get length(): number {
    return this.items.length - this.taken;
  }

  push(bytes: Iterable<number>): void {
    if (this.taken > this.length) {
      this.items = this.items.slice(this.taken);
      this.taken = 0;
    }
    for (const byte of bytes) this.items.push(byte);
  }

  shift(): number | undefined {
    return this.length > 0 ? this.items[this.taken++] : undefined;
  }
}
