/** What is known, at one point, about which bytes hold equal values. */

import { FLAGS, Resource } from "../../../target/instructions.ts";
import { CORE, type File, type Literal } from "../machine/files.ts";

/** A literal's value, or an object that stands for some value by its identity. */
export type Known = Literal | symbol;

/** Forgetting the oldest facts keeps the cost of a function linear. */
const MOST_FACTS = 24;

export class KnownValues {
  private facts = new Map<File, Known>();
  /** The value that the Z and N flags describe. */
  flags?: Known;
  /** Set if W holds a value with some bits inverted, as after a test for equality. */
  inverted?: { value: Known; mask: number };

  get w(): Known | undefined {
    return this.facts.get(CORE.WREG);
  }

  get(file: File): Known | undefined {
    return this.facts.get(file);
  }

  set(file: File, value: Known): void {
    this.facts.delete(file);
    this.facts.set(file, value);
    if (this.facts.size <= MOST_FACTS) return;
    for (const oldest of this.facts.keys()) {
      if (oldest.resource !== 0) continue;
      this.facts.delete(oldest);
      break;
    }
  }

  forget(which: (file: File) => boolean): void {
    for (const file of this.facts.keys()) if (which(file)) this.facts.delete(file);
  }

  forgetRegisters(resources: number): void {
    if ((resources & ~FLAGS) === Resource.W) this.facts.delete(CORE.WREG);
    else this.forget((file) => (file.resource & resources) !== 0);
  }

  copy(): KnownValues {
    const copy = new KnownValues();
    copy.facts = new Map(this.facts);
    copy.flags = this.flags;
    copy.inverted = this.inverted;
    return copy;
  }

  /** Keeps the equalities that hold here and in `other`, even between values that differ. */
  meet(other: KnownValues): void {
    const pairs: [Known, Known, Known][] = [];
    const common = (ours?: Known, theirs?: Known): Known | undefined => {
      if (ours === undefined || theirs === undefined) return undefined;
      if (ours === theirs && typeof ours !== "symbol") return ours;
      let pair = pairs.find(([a, b]) => a === ours && b === theirs);
      if (!pair) pairs.push(pair = [ours, theirs, Symbol()]);
      return pair[2];
    };
    for (const [file, value] of this.facts) {
      const shared = common(value, other.facts.get(file));
      if (shared === undefined) this.facts.delete(file);
      else this.facts.set(file, shared);
    }
    this.flags = common(this.flags, other.flags);
    this.inverted = undefined;
  }
}
