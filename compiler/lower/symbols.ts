/** A module's names: one for each entity, and a definition or an external for each that is used. */

import type { Location } from "../../base/source.ts";
import type { Entity, ObjectEntity, StaticImage, Unit } from "../check/tree.ts";
import {
  arrayOf,
  CONST,
  isComplete,
  isVolatile,
  NEAR,
  qualified,
  ROM,
  sizeOf,
  spaceOf,
  UNSIGNED_CHAR,
} from "../check/types.ts";
import type { External, Func, Module } from "../ir/ir.ts";
import { symbolAddress, widthOf } from "../ir/values.ts";
import { ISO_VARIANTS } from "../library_names.ts";
import type { CompileOptions } from "../options.ts";
import { DebugTypes } from "./debug_types.ts";

export class Symbols {
  readonly debugTypes = new DebugTypes();
  private readonly names = new Map<Entity, string>();
  private readonly entities = new Map<string, Entity>();
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly unit: Unit,
    private readonly module: Module,
    readonly options: CompileOptions,
  ) {}

  nameOf(entity: Entity): string {
    let name = this.names.get(entity);
    if (name === undefined) {
      name = this.chooseName(entity);
      this.names.set(entity, name);
      // A register that assembly named undeclared may have been declared since.
      this.entities.set(
        name,
        entity.linkage !== "none" && this.unit.globals.get(entity.name) || entity,
      );
    }
    return name;
  }

  private chooseName(entity: Entity): string {
    const { name, linkage } = entity;
    if (entity.kind === "function") {
      const hasVariant = this.options.iso && linkage === "external" && ISO_VARIANTS.has(name);
      return hasVariant ? `__iso_${name}` : name;
    }
    if (linkage !== "none") return name;
    const stem = name
      ? `__${entity.owner}_${name}`
      : entity.definition?.literal
      ? "__string"
      : "__data";
    for (let count = this.counts.get(stem) ?? 0;; count++) {
      const candidate = name && count === 0 ? stem : `${stem}_${count}`;
      if (this.entities.has(candidate) || this.unit.globals.has(candidate)) continue;
      this.counts.set(stem, count + 1);
      return candidate;
    }
  }

  /** What definitions of both kinds have in common. */
  describe(entity: Entity): Pick<Func, "name" | "sourceName" | "linkage" | "location" | "type"> {
    const name = this.nameOf(entity);
    const isPrivate = entity.linkage !== "external" ||
      entity.kind === "function" && entity.inlineOnly;
    return {
      name,
      ...(entity.name && entity.name !== name && { sourceName: entity.name }),
      linkage: isPrivate ? "internal" : this.options.runtime ? "weak" : "external",
      location: entity.location,
      type: this.debugTypes.of(entity.type),
    };
  }

  defineVariable(object: ObjectEntity): void {
    const { type, location } = object;
    const { section, size, image, near, literal = false } = object.definition!;
    const addresses = (image?.addresses ?? []).map(({ offset, size, target }) => ({
      offset,
      value: symbolAddress(widthOf(size), this.nameOf(target.entity), target.offset),
    }));
    // A local that is static only by default is initialised by code, even if it is constant.
    const constant = literal
      ? spaceOf(type) === "rom"
      : (type.qualifiers & CONST) !== 0 && image !== undefined && !object.exposed;
    this.module.variables.set(this.nameOf(object), {
      ...this.describe(object),
      section,
      space: spaceOf(type),
      size,
      ...(image && { initial: { bytes: image.bytes, addresses } }),
      constant,
      volatile: isVolatile(type),
      near,
      literal,
    });
    for (const { value } of addresses) this.use(value.name, location);
  }

  /** An unnamed constant in program memory, from which a local is initialised. */
  template(image: StaticImage, location: Location): ObjectEntity {
    const size = image.bytes.length;
    const type = arrayOf(qualified(UNSIGNED_CHAR, CONST | ROM), size);
    const near = !this.options.largeModel;
    const definition = { section: this.unit.stringTable, size, image, near, literal: true };
    return {
      kind: "object",
      name: "",
      type,
      location,
      storage: "static",
      linkage: "none",
      definition,
    };
  }

  /** Notes that code or data refers to a name. */
  use(name: string, location: Location | undefined): void {
    const { variables, externals } = this.module;
    const entity = this.entities.get(name)!;
    if (!entity.definition) {
      if (!externals.has(name)) externals.set(name, this.external(entity, location));
    } else if (entity.kind === "object" && entity.definition.literal && !variables.has(name)) {
      this.defineVariable(entity);
    }
  }

  private external({ kind, name, type }: Entity, location: Location | undefined): External {
    const external: External = {
      kind: kind === "function" ? kind : spaceOf(type),
      near: (type.qualifiers & NEAR) !== 0,
      location,
    };
    if (isComplete(type)) external.size = sizeOf(type);
    if (this.unit.banks.has(name)) external.bank = this.unit.banks.get(name);
    return external;
  }
}
