import { cypher, type Cypher } from "../cypher/text.js";
import type { EdgeType, Field, Model, NodeType } from "../model/model.js";
import {
  fieldsOf,
  fixedLabels,
  nodeTypes,
  propertiesOf,
  shareNodes,
  singleStepsOf,
  storedAs,
} from "../model/navigate.js";
import type { Settings } from "../model/settings.js";
import { Patterns, directionOf } from "./patterns.js";
import { lookalikes, presenceProbes } from "./presence-probes.js";
import type { Probe, Subject } from "./probe.js";
import { relationshipProbes } from "./relationship-probes.js";
import { StoredValues } from "./stored-values.js";
import { valueProbes } from "./value-probes.js";

/** The probes for one subject. `step` leads from the node `n` to it, unless it is that node. */
export interface Branch {
  readonly subject: Subject;
  readonly step?: Cypher;
  readonly probes: readonly Probe[];
}

/** All that is asked in one reading of the nodes that have some labels. */
export interface Pass {
  /** Such as `Book`, or `Book:Rare`. */
  readonly label: string;
  readonly pattern: Cypher;
  readonly types: NodeType[];
  readonly branches: Branch[];
}

/** `propertyKeys` are all that the database has. Each of `types` must have a label that is fixed. */
export function planPasses(
  types: readonly NodeType[],
  { model, settings, propertyKeys }: { model: Model; settings: Settings; propertyKeys: readonly string[] },
): Pass[] {
  const patterns = new Patterns(settings);
  const values = new StoredValues(model, settings);
  /** A field that a resolver answers may be stored in any way, or not at all. */
  const isReadAsStored = ({ owner, name }: Field): boolean => !settings.resolvers[owner.name]?.[name];

  function propertyProbes(owner: NodeType | EdgeType, subject: Subject): Probe[] {
    const sharers = owner.kind === "node" ? nodeTypes(model).filter((other) => shareNodes(owner, other)) : [owner];
    const declared = new Set(sharers.flatMap(propertiesOf).map(({ key }) => key));
    const undeclared = propertyKeys.filter((key) => !declared.has(key));
    return fieldsOf(owner).flatMap((field) => {
      const property = storedAs(field);
      if (!property?.leaf || !isReadAsStored(field)) return [];
      const required =
        field.kind === "property" && field.required && !(settings.dialect.coalescesSelections && field.coalesce);
      const otherKeys = lookalikes(property, undeclared);
      return [
        ...presenceProbes(property, subject, { values, required, otherKeys }),
        ...valueProbes(property, subject, values),
      ];
    });
  }

  // Both ends of a relationship may have a field for it, and its properties are checked from the first.
  const seen = new Set<string>();
  function* edgeBranches(type: NodeType): Iterable<Branch> {
    for (const field of singleStepsOf(type)) {
      if (!field.properties) continue;
      const directions = directionOf(field) === "BOTH" ? (["OUT", "IN"] as const) : [field.direction];
      for (const far of field.target.members)
        for (const direction of directions) {
          const [from, to] = direction === "OUT" ? [type, far] : [far, type];
          const key = JSON.stringify([field.properties.name, from.labels, field.type, to.labels]);
          if (seen.has(key)) continue;
          seen.add(key);
          const onward = cypher`${patterns.arrow(field, direction, cypher`r`)}(${patterns.labels(far)})`;
          const subject = {
            variable: cypher`r`,
            pattern: cypher`(${patterns.labels(type)})${onward}`,
            noun: `${field.type} relationship`,
          };
          yield { subject, step: cypher`(n)${onward}`, probes: propertyProbes(field.properties, subject) };
        }
    }
  }

  const passes = new Map<string, Pass>();
  for (const type of types) {
    const label = fixedLabels(type).toSorted().join(":");
    const pattern = patterns.node(cypher`n`, [type]);
    const subject = { variable: cypher`n`, pattern, noun: "node" };
    const probes = [
      ...propertyProbes(type, subject),
      ...singleStepsOf(type)
        .filter(isReadAsStored)
        .flatMap((field) => relationshipProbes(field, type, model, patterns)),
    ];
    const pass = passes.get(label) ?? { label, pattern, types: [], branches: [] };
    pass.types.push(type);
    pass.branches.push(...[{ subject, probes }, ...edgeBranches(type)].filter((branch) => branch.probes.length > 0));
    passes.set(label, pass);
  }
  return [...passes.values()];
}
