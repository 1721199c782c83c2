/** Finds and reads what a link names: objects, libraries, scripts, and the files that scripts add. */

import { InputError } from "../base/diagnostics.ts";
import type { Location, SourceFile } from "../base/source.ts";
import { linkageOf, type LinkerScript, parseScript } from "../linker/mod.ts";
import { type RuntimeUnit, startupUnit } from "../runtime/mod.ts";
import { readObject } from "../target/coff/mod.ts";
import { type Device, findDeviceName, findStockFile, loadDevice } from "../target/devices/mod.ts";
import { readLibraryObjects } from "../target/library.ts";
import type { ObjectFile } from "../target/object.ts";
import type { Unit } from "./compile.ts";
import { fold } from "./file_finder.ts";
import { isInInstallation, isStockLibrary } from "./installation.ts";
import { basename, dirname, extension } from "./paths.ts";
import type { Workspace } from "./workspace.ts";

export class LinkInputs {
  readonly units: Unit[] = [];
  readonly objects: ObjectFile[] = [];
  /** Of all the user's libraries, in order of search. */
  readonly members: ObjectFile[] = [];
  readonly scripts: SourceFile[] = [];
  /** The built-in start-up module that was asked for. */
  startup?: RuntimeUnit;
  /** The part that a processor library was named after. */
  libraryPart?: string;
  private readonly libraryPath: string[] = [];
  private readonly scriptPath: string[] = [];
  private readonly seen = new Set<string>();
  /** Copies of Microchip's libraries that the project carries, read only if ours falls short. */
  private readonly stockCopies: string[] = [];
  private stockMembers?: ObjectFile[];

  constructor(
    private readonly workspace: Workspace,
    libraryPath: readonly string[],
    scriptPath: readonly string[],
  ) {
    this.libraryPath.push(".", ...this.usable(libraryPath));
    this.scriptPath.push(...this.usable(scriptPath));
  }

  async add(input: string | Unit | ObjectFile): Promise<void> {
    if (typeof input !== "string") {
      if ("module" in input) this.units.push(input);
      else this.objects.push(input);
    } else if (extension(input) === ".lkr") {
      this.scripts.push(await this.script(input));
    } else {
      this.addBinary(input);
    }
  }

  /** A script that merely lies in the working folder is not taken, as it is not by MPLINK. */
  async addDefaultScript(device: Device): Promise<void> {
    const { finder } = this.workspace;
    const name = `${device.name.toLowerCase()}_g.lkr`;
    const own = finder.search(name, this.scriptPath);
    this.scripts.push(own === undefined ? (await stockScript(name))! : finder.readSource(own));
  }

  /** Parses the scripts, and adds the files that they name. */
  async readScripts(macros: ReadonlyMap<string, number>): Promise<LinkerScript> {
    const { finder, diagnostics } = this.workspace;
    // A script may include a stock one, which must be loaded before the parser asks for it.
    const stock = new Map<string, SourceFile | undefined>();
    for (const [name] of this.scripts.flatMap(({ text }) => [...text.matchAll(/\b18\w+\.lkr/gi)])) {
      stock.set(fold(name), await stockScript(name));
    }
    const include = (
      name: string,
      path: readonly string[],
      from: Location,
    ): SourceFile | undefined => {
      const folders = [".", ...this.scriptPath, ...this.usable(path), dirname(from.file.path)];
      const found = finder.search(name, folders);
      return found === undefined ? stock.get(fold(basename(name))) : finder.readSource(found);
    };
    const script = parseScript(this.scripts, { macros, include }, diagnostics);
    this.libraryPath.push(...this.usable(script.libraryPath));
    const given = new Set([...this.units, ...this.objects].map(({ name }) => fold(basename(name))));
    for (const { name, location } of script.files) {
      if (!given.has(fold(basename(name)))) this.addBinary(name, location);
    }
    return script;
  }

  /** The member of a copy of Microchip's libraries that defines `symbol`. */
  stockMember(symbol: string): ObjectFile | undefined {
    this.stockMembers ??= this.stockCopies.flatMap((path) => this.readLibrary(path));
    return this.stockMembers.find((member) => linkageOf(member).defines.includes(symbol));
  }

  private addBinary(name: string, location?: Location): void {
    const { finder } = this.workspace;
    const file = basename(name);
    const builtIn = isStockLibrary(file) || startupUnit(file) !== undefined;
    const found = builtIn && isInInstallation(name)
      ? undefined
      : finder.search(name, this.libraryPath);
    if (isStockLibrary(file)) {
      this.libraryPart ??= findDeviceName(file.replace(/(?:_e)?\.lib$/i, ""));
      if (found !== undefined) this.stockCopies.push(found);
      return;
    }
    if (found === undefined && builtIn) {
      this.startup ??= startupUnit(file);
      return;
    }
    const path = found ?? this.workspace.relocate(name, location) ?? this.missing(name, location);
    if (this.seen.has(path)) return;
    this.seen.add(path);
    if (extension(path) === ".lib") this.members.push(...this.readLibrary(path));
    else this.objects.push(readObject(path, finder.read(path)));
  }

  private readLibrary(path: string): ObjectFile[] {
    return readLibraryObjects(path, this.workspace.finder.read(path));
  }

  private async script(name: string): Promise<SourceFile> {
    const { workspace } = this;
    const own = isInInstallation(name)
      ? undefined
      : workspace.finder.search(name, [".", ...this.scriptPath]) ??
        (name === basename(name) && findStockFile(name) ? undefined : workspace.relocate(name));
    if (own !== undefined) return workspace.finder.readSource(own);
    return await stockScript(basename(name)) ??
      workspace.finder.readSource(workspace.relocate(name) ?? name);
  }

  private missing(name: string, location: Location | undefined): string {
    if (!location) return this.workspace.finder.require(name);
    throw new InputError(`cannot find '${name}'`, {
      location,
      hint: `looked in ${this.libraryPath.map((folder) => `'${folder}'`).join(", ")}`,
    });
  }

  private usable(folders: readonly string[]): string[] {
    return folders.filter((folder) => !isInInstallation(folder))
      .flatMap((folder) => this.workspace.locateFolder(folder) ?? []);
  }
}

async function stockScript(name: string): Promise<SourceFile | undefined> {
  const stock = findStockFile(name);
  return stock && {
    path: `<built-in>/${name.toLowerCase()}`,
    text: stock.render(await loadDevice(stock.deviceName)),
  };
}
