/** mplib's libraries. They start like Unix archives, but have other headers and no index. */

import { InputError } from "../base/diagnostics.ts";
import { hex } from "../base/hex_digits.ts";
import { byteString, locationIn, stringBytes } from "../base/source.ts";
import { readObject } from "./coff/mod.ts";
import { concatenate } from "./image.ts";
import { decodeName, encodeName } from "./names.ts";
import type { ObjectFile } from "./object.ts";

export interface LibraryMember {
  /** As the library has it, so possibly a path: never use it as one unchecked. */
  name: string;
  data: Uint8Array;
}

const MAGIC = "!<arch>\n";
/** Offsets in a member's header, which starts with the name. */
const [TIME, SIZE, MARK, HEADER_SIZE] = [256, 268, 278, 280];
const HEADER_MARK = "`\n";

export function isLibrary(bytes: Uint8Array): boolean {
  return byteString(bytes.subarray(0, MAGIC.length)) === MAGIC;
}

export function readLibrary(name: string, bytes: Uint8Array): LibraryMember[] {
  const location = locationIn(name);
  if (!isLibrary(bytes)) throw new InputError("not a library", { location });
  const members: LibraryMember[] = [];
  for (let at = MAGIC.length; at < bytes.length;) {
    const fail = (text: string): never => {
      throw new InputError(`damaged library: ${text} (at offset ${hex(at)})`, { location });
    };
    const header = byteString(bytes.subarray(at, at + HEADER_SIZE));
    const nameLength = header.lastIndexOf("/", TIME - 1);
    const size = /^\d+/.exec(header.slice(SIZE, MARK));
    if (header.slice(MARK) !== HEADER_MARK || nameLength < 1 || !size) fail("bad member header");
    const member = decodeName(bytes.subarray(at, at + nameLength));
    const end = at + HEADER_SIZE + Number(size);
    if (end > bytes.length) fail(`the file ends inside member '${member}'`);
    members.push({ name: member, data: bytes.subarray(at + HEADER_SIZE, end) });
    at = end;
  }
  return members;
}

/** The members as objects, each named like `tools.lib(crc.o)`. */
export function readLibraryObjects(name: string, bytes: Uint8Array): ObjectFile[] {
  return readLibrary(name, bytes).map((member) =>
    readObject(`${name}(${member.name})`, member.data)
  );
}

/** Every member's time is written as 0, so that builds repeat. */
export function writeLibrary(members: readonly LibraryMember[]): Uint8Array {
  const chunks = members.flatMap(({ name, data }) => {
    const field = `${byteString(encodeName(name))}/`;
    if (field.length > TIME) {
      throw new InputError(`the member name '${name}' is longer than ${TIME - 1} bytes`);
    }
    const header = field.padEnd(TIME) + "0l".padEnd(SIZE - TIME, "\0") +
      `${data.length}l`.padEnd(MARK - SIZE, "\0") + HEADER_MARK;
    return [stringBytes(header), data];
  });
  return concatenate([stringBytes(MAGIC), ...chunks]);
}
