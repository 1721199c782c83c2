/** Gathers similar parts into families, so that a fact that they share is written once. */

export interface PartFacts {
  name: string;
  processor: number;
  facts: string[];
}

/** Parts are kin if they share this much of the register text that either has. */
const KINSHIP = 0.5;

function similarity(a: PartFacts, b: PartFacts): number {
  const length = (facts: Set<string>): number => [...facts].join("").length;
  const [ofA, ofB] = [a, b].map(({ facts }) =>
    new Set(facts.filter((fact) => fact.startsWith("register")))
  );
  return length(ofA.intersection(ofB)) / length(ofA.union(ofB));
}

/** Each part joins the family whose first member is most like it. */
export function groupIntoFamilies(parts: readonly PartFacts[]): PartFacts[][] {
  const families: PartFacts[][] = [];
  for (const part of parts) {
    const scores = families.map(([first]) => similarity(first, part));
    const best = Math.max(...scores);
    if (best >= KINSHIP) families[scores.indexOf(best)].push(part);
    else families.push([part]);
  }
  return families;
}

/** The sections that `parseFamily` reads, the most widely shared first. */
export function formatFamily(family: readonly PartFacts[]): string {
  const owners = new Map<string, string[]>();
  for (const { name, facts } of family) {
    for (const fact of facts) owners.set(fact, [...owners.get(fact) ?? [], name]);
  }
  return [...Map.groupBy(owners.keys(), (fact) => owners.get(fact)!.join(" "))]
    .sort(([a], [b]) => b.split(" ").length - a.split(" ").length)
    .map(([parts, facts]) => `\n[${parts}]\n${facts.join("\n")}\n`).join("");
}
