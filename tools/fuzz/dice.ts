/** Seeded choices for the generators. */

import { Random } from "../../tests/support/random.ts";

export class Dice extends Random {
  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  between(lowest: number, highest: number): number {
    return lowest + this.below(highest - lowest + 1);
  }

  /** One of the choices, each as likely as its weight. */
  weighted<T>(choices: readonly (readonly [weight: number, choice: T])[]): T {
    let left = this.below(choices.reduce((sum, [weight]) => sum + weight, 0));
    return choices.find(([weight]) => (left -= weight) < 0)![1];
  }

  several<T>(fewest: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(fewest, most) }, (_, index) => make(index));
  }
}
