/** The bytes of an initial value, as far as they are known before the program runs. */

import { bitsOf } from "./fold.ts";
import type { Expression, InitialPart, Reference, StaticImage } from "./tree.ts";
import { isBool, sizeOf } from "./types.ts";

export type ValuePart = Extract<InitialPart, { value: Expression }>;

/** `rest` holds the parts that only running code can compute. */
export function staticImage(
  parts: readonly InitialPart[],
  size: number,
): { image: StaticImage; rest: ValuePart[] } {
  const image: StaticImage = { bytes: new Uint8Array(size), addresses: [] };
  const rest: ValuePart[] = [];
  for (const part of parts) {
    if ("bytes" in part) {
      image.bytes.set(part.bytes, part.offset);
      continue;
    }
    const { offset, value, bits } = part;
    const size = sizeOf(value.type);
    if (value.kind === "constant") {
      const start = offset * 8 + (bits?.shift ?? 0);
      writeBits(image.bytes, start, bits?.width ?? size * 8, bitsOf(value));
      continue;
    }
    const target = bits ? undefined : fixedAddress(value, size);
    if (target) image.addresses.push({ offset, size: Math.min(size, 3), target });
    else rest.push(part);
  }
  return { image, rest };
}

function writeBits(bytes: Uint8Array, start: number, width: number, value: number): void {
  for (let done = 0; done < width;) {
    const [index, shift] = [start + done >> 3, start + done & 7];
    const count = Math.min(8 - shift, width - done);
    const mask = (1 << count) - 1 << shift;
    bytes[index] = bytes[index] & ~mask | value >>> done << shift & mask;
    done += count;
  }
}

/** The static object or function plus a constant that the low `size` bytes of `value` equal. */
function fixedAddress(value: Expression, size: number): Reference | undefined {
  let offset = 0;
  for (let node = value;;) {
    const { type } = node;
    if (type.kind === "float" || isBool(type) || sizeOf(type) < Math.min(size, 2)) return undefined;
    if (node.kind === "address") {
      const { entity } = node;
      const isFixed = entity.kind === "function" || entity.storage === "static";
      return isFixed ? { entity, offset: offset + node.offset } : undefined;
    }
    if (node.kind === "convert") {
      node = node.operand;
    } else if (node.kind === "binary" && ["add", "offset", "sub"].includes(node.op)) {
      const swap: boolean = node.op === "add" && node.left.kind === "constant";
      const [base, step]: Expression[] = swap ? [node.right, node.left] : [node.left, node.right];
      if (step.kind !== "constant") return undefined;
      offset += node.op === "sub" ? -step.value : step.value;
      node = base;
    } else {
      return undefined;
    }
  }
}
