/** The changes that can be made to a library. Member names ignore letter case, as on Windows. */

import { InputError } from "../base/diagnostics.ts";
import { locationIn } from "../base/source.ts";
import { didYouMean } from "../base/suggest.ts";
import { readObject } from "../target/coff/mod.ts";
import type { LibraryMember } from "../target/library.ts";
import { linkageOf } from "./linkage.ts";

/** The name without any folder or drive: all that is compared, and all that is extracted to. */
export function memberFileName(name: string): string {
  return name.slice(Math.max(...[..."/\\:"].map((separator) => name.lastIndexOf(separator))) + 1);
}

function keyOf(name: string): string {
  return memberFileName(name).toLowerCase();
}

/** Adds objects, each named by its path. One that has the name of a member takes its place. */
export function withMembers(
  members: readonly LibraryMember[],
  objects: readonly LibraryMember[],
): LibraryMember[] {
  const added = new Map<string, LibraryMember>();
  for (const object of objects) {
    const twin = added.get(keyOf(object.name));
    if (twin) {
      throw new InputError(`'${twin.name}' and '${object.name}' would be members of the same name`);
    }
    added.set(keyOf(object.name), object);
  }
  const replaced = members.map((member) => added.get(keyOf(member.name)) ?? member);
  const all = [...new Set([...replaced, ...objects])];
  checkDefinitions(all);
  return all.map(({ name, data }) => ({ name: memberFileName(name), data }));
}

/** The members with these names, all of which must exist. */
export function findMembers(
  library: string,
  members: readonly LibraryMember[],
  names: readonly string[],
): LibraryMember[] {
  return names.map((name) => {
    const member = members.find((member) => keyOf(member.name) === keyOf(name));
    if (member) return member;
    throw new InputError(`the library has no member '${name}'`, {
      location: locationIn(library),
      hint: didYouMean(name, members.map(({ name }) => name)),
    });
  });
}

function checkDefinitions(members: readonly LibraryMember[]): void {
  const definers = new Map<string, string>();
  for (const { name, data } of members) {
    const location = locationIn(name);
    const object = readObject(name, data);
    if (object.linked) {
      throw new InputError("this is a linked program, not an object", { location });
    }
    for (const symbol of new Set(linkageOf(object).defines)) {
      const other = definers.get(symbol);
      if (other) {
        throw new InputError(`symbol '${symbol}' is defined in ${other} too`, { location });
      }
      definers.set(symbol, name);
    }
  }
}
