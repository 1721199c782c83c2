/**
 * Gives every section an address, in MPLINK's order: absolute sections, the stack, assigned
 * sections, then the rest, largest first, each into the smallest gap that holds it.
 *
 * Where we ask for more than MPLINK does (small data within one bank, 16-bit addresses below 64 KB),
 * a list of policies is tried in turn. The last is MPLINK's own, so what it links, we link.
 */

import type { Diagnostic, Diagnostics } from "../base/diagnostics.ts";
import { hex } from "../base/hex_digits.ts";
import { byBank, contains, joined, lengthOf, without } from "../target/address_ranges.ts";
import { BANK_SIZE } from "../target/core_registers.ts";
import type { AddressRange } from "../target/object.ts";
import { placeAbsolute } from "./absolute.ts";
import { explainMisfit } from "./explain_misfit.ts";
import { type Group, isCompiled, locate, SCRATCH_SECTIONS } from "./groups.ts";
import { isOpen, Memory } from "./memory.ts";
import { type Assignment, type LinkerScript, type Region, type Space, spaceOf } from "./script.ts";
import { SHORT_ADDRESS_END } from "./short_addresses.ts";
import { CINIT_SECTION, STACK_SECTION } from "./startup_data.ts";

/** Lists of ranges that a section may lie in, the preferred list first. */
type Choices = readonly (readonly AddressRange[])[];

interface Policy {
  /** Lower ranks are placed first. Assigned sections have rank 0. */
  rank(group: Group): number;
  choices(group: Group, gaps: Memory["gaps"], assigned: string | undefined): Choices;
  /** How far into the section addresses should stay below 64 KB, if at all. */
  reach?(group: Group): number | undefined;
}

export interface DataConstraints {
  /** Addresses that a trial layout promised, by section name. */
  readonly planned?: ReadonlyMap<string, number>;
  /** Addresses of registers, which no relocatable section may take. */
  readonly registers?: readonly number[];
}

const NULL_ADDRESS: AddressRange = { start: 0, end: 1 };
const MAX_MISFITS_REPORTED = 5;

export function placeData(
  groups: readonly Group[],
  script: LinkerScript,
  { planned, registers = [] }: DataConstraints,
  diagnostics: Diagnostics,
): Memory {
  const placer = new Placer(groups, script, "data", diagnostics, planned);
  const rank = (stackRank: number) => (group: Group): number =>
    group.name === STACK_SECTION ? stackRank : group.access ? 2 : group.size > BANK_SIZE ? 3 : 5;
  const open = script.regions.filter((region) => region.space === "data" && isOpen(region));
  placer.reserved = [...new Set(registers)].map((start) => ({ start, end: start + 1 }))
    .filter((range) => open.some((region) => contains(region, range)));
  const memory = placer.place([
    { rank: rank(1), choices: dataChoices(false) },
    { rank: rank(4), choices: dataChoices(false) },
    { rank: rank(1), choices: dataChoices(true) },
  ]);
  for (const [group, start] of memory.addresses) {
    const straddles = byBank([{ start, end: start + group.size }]).length > 1;
    if (!straddles || group.size > BANK_SIZE || group.address !== undefined) continue;
    diagnostics.warning(`section '${group.name}' at ${hex(start)} fits only across two banks`, {
      location: locate(group.parts[0]),
      hint: group.name === STACK_SECTION
        ? "compile with -ls, or make room for it in one bank"
        : "code that selects its bank once will miss the rest; make room for it in one bank",
    });
  }
  return memory;
}

function dataChoices(mayStraddle: boolean): Policy["choices"] {
  return (group, gaps, assigned) => {
    const fit = (ranges: readonly AddressRange[]): readonly AddressRange[] =>
      mayStraddle || group.size > BANK_SIZE ? ranges : byBank(ranges);
    if (assigned !== undefined) return [fit(gaps(({ name }) => name === assigned))];
    const access = gaps((region) => isOpen(region) && region.access);
    const banked = gaps((region) => isOpen(region) && !region.access);
    const all = joined(gaps(isOpen));
    const choices = group.access
      ? [access]
      : group.size > BANK_SIZE
      ? [banked, joined(banked), all]
      : [fit(banked), access, byBank(all)];
    if (!mayBePointedAt(group)) return choices;
    return [
      ...choices.map((ranges) => ranges.flatMap((range) => without(range, NULL_ADDRESS))),
      ...choices,
    ];
  };
}

/** Whether C may point at the section's first byte, and would take address 0 for a null pointer. */
function mayBePointedAt({ name, parts: [{ object }] }: Group): boolean {
  const isAssembly = object.symbols.length > 0 && !isCompiled(object);
  return name === STACK_SECTION || !isAssembly && !SCRATCH_SECTIONS.includes(name);
}

/** `shortReach` says how far into each section a 16-bit address points. */
export function placeProgram(
  groups: readonly Group[],
  script: LinkerScript,
  shortReach: ReadonlyMap<Group, number>,
  images: ReadonlySet<Group>,
  diagnostics: Diagnostics,
): Memory {
  const choices: Policy["choices"] = (_group, gaps, assigned) =>
    assigned === undefined
      ? [gaps(isOpen), joined(gaps(isOpen))]
      : [gaps(({ name }) => name === assigned)];
  const ranked = (imageRank: number, rank: Policy["rank"]): Policy["rank"] => (group) =>
    group.name === CINIT_SECTION ? 1 : images.has(group) ? imageRank : rank(group);
  const plain: Policy = { rank: ranked(9, () => 5), choices };
  // Images and other romdata are better low too, since small-model code expects TBLPTRU to stay zero.
  const lowFirst = (romdataRank: number): Policy => ({
    choices,
    rank: ranked(2, (group) => {
      const reach = shortReach.get(group);
      if (group.kind === "romdata") return reach === undefined ? romdataRank : 2;
      // Of the code that must start low, that with the most to spare goes last.
      return reach === undefined ? 8 : 4 + Math.max(0, group.size - reach) / 2 ** 24;
    }),
    reach: (group) => group.kind === "romdata" ? group.size - 1 : shortReach.get(group),
  });
  const isLarge = (region: Region): boolean =>
    region.space === "program" && isOpen(region) && region.end > SHORT_ADDRESS_END;
  return new Placer(groups, script, "program", diagnostics).place(
    script.regions.some(isLarge) ? [lowFirst(3), lowFirst(7), plain] : [plain],
    ({ addresses }) =>
      [...shortReach].filter(([group, reach]) => addresses.get(group)! + reach >= SHORT_ADDRESS_END)
        .length,
  );
}

interface Attempt {
  readonly memory: Memory;
  readonly misfits: Diagnostic[];
}

class Placer {
  reserved: readonly AddressRange[] = [];
  private readonly absolute: ReadonlyMap<Group, number>;
  private readonly relocatable: readonly Group[];
  /** In the order in which they are placed. */
  private readonly assignments = new Map<Group, Assignment>();

  constructor(
    groups: readonly Group[],
    private readonly script: LinkerScript,
    private readonly space: Space,
    private readonly diagnostics: Diagnostics,
    private readonly planned?: ReadonlyMap<string, number>,
  ) {
    const own = groups.filter((group) => spaceOf(group) === space);
    this.absolute = placeAbsolute(own, new Memory(script, space), diagnostics);
    this.relocatable = own.filter(({ address }) => address === undefined);
    const byName = new Map(this.relocatable.map((group) => [group.name, group]));
    const { stack } = script;
    const ofStack: Assignment[] = stack?.region === undefined
      ? []
      : [{ section: STACK_SECTION, region: stack.region, space: "data", location: stack.location }];
    for (const assignment of [...ofStack, ...script.assignments]) {
      const group = byName.get(assignment.section);
      if (group && this.isValid(assignment, group)) this.assignments.set(group, assignment);
    }
  }

  /** The layout of the first policy that places everything with the fewest `flaws`. */
  place(policies: readonly Policy[], flaws: (memory: Memory) => number = () => 0): Memory {
    const attempts: Attempt[] = [];
    for (const policy of policies) {
      const attempt = this.attempt(policy);
      if (attempt.misfits.length === 0 && flaws(attempt.memory) === 0) return attempt.memory;
      attempts.push(attempt);
    }
    const { memory, misfits } = attempts.filter(({ misfits }) => misfits.length === 0)
      .sort((a, b) => flaws(a.memory) - flaws(b.memory))[0] ?? attempts[0];
    for (const misfit of misfits) this.diagnostics.add(misfit);
    return memory;
  }

  private isValid({ region, space, location }: Assignment, group: Group): boolean {
    const isAccess = this.script.regions.some(({ name, access }) => name === region && access);
    const complaint = space !== this.space
      ? `is ${group.kind}, so it cannot go in ${space} memory`
      : group.access && !isAccess
      ? `needs access RAM, but region '${region}' is not an ACCESSBANK`
      : undefined;
    if (complaint && group.size > 0) {
      this.diagnostics.error(`section '${group.name}' ${complaint}`, { location });
    }
    return complaint === undefined;
  }

  private attempt(policy: Policy): Attempt {
    const memory = new Memory(this.script, this.space);
    const misfits: Diagnostic[] = [];
    for (const [group, address] of this.absolute) memory.put(group, address);
    for (const range of this.reserved) memory.occupy(range);
    const choicesOf = (group: Group): Choices =>
      policy.choices(group, (wanted) => memory.gaps(wanted), this.assignments.get(group)?.region);

    for (const group of this.relocatable) {
      const start = this.planned?.get(group.name);
      if (start === undefined) continue;
      const promised = { start, end: start + group.size };
      if (choicesOf(group).flat().some((gap) => contains(gap, promised))) memory.put(group, start);
    }
    const unassigned = this.relocatable.filter((group) => !this.assignments.has(group))
      .sort((a, b) => policy.rank(a) - policy.rank(b) || b.size - a.size);
    for (const group of [...this.assignments.keys(), ...unassigned]) {
      if (memory.addresses.has(group)) continue;
      const choices = choicesOf(group);
      const address = group.size === 0
        ? this.addressOfEmpty(group, memory, choices)
        : bestFit(group, lowerFirst(choices, policy.reach?.(group)));
      if (address !== undefined) memory.put(group, address);
      else if (misfits.length < MAX_MISFITS_REPORTED) {
        misfits.push(explainMisfit(group, memory, choices.flat(), this.assignments.get(group)));
      }
    }
    return { memory, misfits };
  }

  private addressOfEmpty(group: Group, memory: Memory, choices: Choices): number {
    const region = this.assignments.get(group)?.region;
    return bestFit(group, choices) ?? memory.regions.find(({ name }) => name === region)?.start ??
      0;
  }
}

function lowerFirst(choices: Choices, reach: number | undefined): Choices {
  if (reach === undefined) return choices;
  const isLow = ({ start }: AddressRange): boolean => start + start % 2 + reach < SHORT_ADDRESS_END;
  return [...choices.map((gaps) => gaps.filter(isLow)), ...choices];
}

function bestFit({ kind, size }: Group, choices: Choices): number | undefined {
  const startIn = ({ start }: AddressRange): number => start + (kind === "code" ? start % 2 : 0);
  for (const gaps of choices) {
    const [best] = gaps.filter((gap) => startIn(gap) + size <= gap.end)
      .sort((a, b) => lengthOf(a) - lengthOf(b));
    if (best) return startIn(best);
  }
  return undefined;
}
