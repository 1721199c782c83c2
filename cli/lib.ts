/** `pic18 lib`, which stands in for `mplib`. */

import { InputError } from "../base/diagnostics.ts";
import { locationIn } from "../base/source.ts";
import { parseCommandLine } from "../driver/command_line.ts";
import { disk } from "../driver/disk.ts";
import { FileFinder } from "../driver/file_finder.ts";
import { printable } from "../driver/format_diagnostic.ts";
import { findMembers, memberFileName, withMembers } from "../linker/mod.ts";
import { type LibraryMember, readLibrary, writeLibrary } from "../target/library.ts";
import { type Command, helpText, usageError } from "./command.ts";
import { print, printJson } from "./terminal.ts";

const OPTIONS = {
  create: { names: ["-c"], help: "create the library with these objects" },
  replace: { names: ["-r"], help: "add objects, or replace the members of their names" },
  delete: { names: ["-d"], help: "delete members" },
  list: { names: ["-t"], help: "list the members" },
  extract: { names: ["-x"], help: "copy members, or all, into the working folder" },
  quiet: { names: ["-q"], help: "accepted; only -t prints anything" },
  json: { names: ["--json"], help: "with -t, print names and sizes as JSON" },
} as const;

const ACTIONS = ["create", "replace", "delete", "list", "extract"] as const;

export const command: Command = {
  summary: "create, change, list or unpack a library",
  help: helpText({
    usage: ["lib -c|-r|-d|-t|-x LIBRARY [MEMBER...]"],
    description: "Options are mplib's, and may start with / or -.",
    options: OPTIONS,
    examples: ["lib /c tools.lib crc.o queue.o", "lib -t tools.lib", "lib -x tools.lib crc.o"],
  }),
  run: (args) => Promise.resolve(run(args)),
};

function run(args: readonly string[]): number {
  const line = parseCommandLine(args, OPTIONS, disk);
  const actions = ACTIONS.filter((action) => line.has(action));
  const [library, ...names] = line.operands;
  if (actions.length !== 1 || library === undefined) {
    throw usageError("lib", "lib takes one of -c, -r, -d, -t and -x, and a library");
  }
  const [action] = actions;
  const finder = new FileFinder(disk);
  const path = finder.find(library) ?? library;
  if (action === "create" && /\.o$/i.test(path)) {
    throw new InputError(`'${path}' is the name of an object`, { hint: "name the library first" });
  }
  const isNew = action === "create" || action === "replace" && !finder.find(path);
  const members = isNew ? [] : readLibrary(path, finder.read(path));
  const named = (): LibraryMember[] => findMembers(path, members, names);

  if (action === "create" || action === "replace") {
    const objects = names.map((name) => ({ name, data: finder.read(name) }));
    disk.write([[path, writeLibrary(withMembers(members, objects))]]);
  } else if (action === "delete") {
    const doomed = named();
    const kept = members.filter((member) => !doomed.includes(member));
    if (doomed.length > 0) disk.write([[path, writeLibrary(kept)]]);
  } else {
    const chosen = names.length > 0 ? named() : members;
    if (action === "extract") disk.write(extraction(path, chosen));
    else if (line.has("json")) {
      printJson(chosen.map(({ name, data }) => ({ name, size: data.length })));
    } else for (const { name } of chosen) print(printable(name));
  }
  return 0;
}

/** Whatever a member calls itself, it is written only into the working folder. */
function extraction(library: string, members: readonly LibraryMember[]): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  for (const { name, data } of new Set(members)) {
    const file = memberFileName(name);
    if (/^\.|^$|\p{Cc}/u.test(file) || files.has(file)) {
      const reason = files.has(file) ? "another member has its name" : "its name is not safe";
      throw new InputError(`cannot extract member '${name}': ${reason}`, {
        location: locationIn(library),
      });
    }
    files.set(file, data);
  }
  return files;
}
