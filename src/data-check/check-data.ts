import { int, type Session } from "neo4j-driver";
import { cypher, type Cypher } from "../cypher/text.js";
import { findMissingIndexes } from "../database/indexes.js";
import type { MissingIndex } from "../database/missing-indexes.js";
import { positionOf } from "../model/diagnostic.js";
import type { Model, NodeType } from "../model/model.js";
import { fixedLabels, nodeTypes, relationshipsOf } from "../model/navigate.js";
import { suggest } from "../model/problems.js";
import type { Settings } from "../model/settings.js";
import { toJson } from "../scalars/json.js";
import { about, type DataFinding } from "./finding.js";
import { planPasses } from "./passes.js";
import { Patterns } from "./patterns.js";
import { findRepeats, flatKey, nestedKeys } from "./repeated-keys.js";
import { scan, type Read } from "./scan.js";

/** Where a check has got to, as it begins on a label. */
export interface DataCheckProgress {
  readonly label: string;
  /** How many nodes of the label it will read. */
  readonly nodes: number;
  /** How many labels are done, and how many there are. */
  readonly done: number;
  readonly total: number;
}

/** The options of `checkData`. */
export interface DataCheckOptions {
  /** The most nodes to read of each label. Counts are then of those nodes alone. */
  sample?: number;
  /** The types to check, by name. The default is all. */
  types?: readonly string[];
  onProgress?: (progress: DataCheckProgress) => void;
}

/** The stored types that the names stand for. The properties of a relationship are read from its nodes. */
function chosenTypes(model: Model, names: readonly string[] | undefined): NodeType[] {
  const stored = nodeTypes(model).filter(({ isStored }) => isStored);
  if (!names) return stored;
  const known = model.definitions.types;
  const unknown = names.find((name) => !known.has(name));
  if (unknown !== undefined) throw new Error(`There is no type "${unknown}".${suggest(unknown, known.keys())}`);
  return stored.filter((type) =>
    names.some(
      (name) =>
        model.entities.get(name)?.members.includes(type) ??
        relationshipsOf(type).some(({ properties }) => properties?.name === name),
    ),
  );
}

function indexFinding({ node, identity, property, message, create, optional }: MissingIndex): DataFinding {
  const field = identity?.[0] ?? property;
  const fix = create
    ? `Create it, with this statement or with \`subgraph-kit indexes --create\`.${identity ? " That fails while a value is repeated." : ""}`
    : "Create it as the type definitions describe it. If an index has its name or is in its way, drop that first.";
  return {
    severity: optional ? "warning" : "error",
    kind: "missing-index",
    ...(field ? about(field) : { type: node.name, ...positionOf(node.definition) }),
    message: `${message}.`,
    elementIds: [],
    fix,
    ...(create && { statement: create }),
  };
}

function notChecked({ name, definition }: NodeType): DataFinding {
  const message = `${name} is not checked, because all its labels come from the request.`;
  const fix = "Give it a fixed label as well.";
  return {
    severity: "warning",
    kind: "not-checked",
    type: name,
    ...positionOf(definition),
    message,
    elementIds: [],
    fix,
  };
}

/** Compares the stored graph with the model. It only reads. */
export async function checkData(
  session: Session,
  { model, settings }: { model: Model; settings: Settings },
  { sample, types: names, onProgress }: DataCheckOptions,
): Promise<DataFinding[]> {
  if (sample !== undefined && !(Number.isSafeInteger(sample) && sample > 0))
    throw new Error(`sample must be a whole number from 1 up, and is ${sample}.`);
  const chosen = chosenTypes(model, names);
  const read: Read = async <Row>(statement: Cypher, parameters = {}) => {
    const { records } = await session.run(`CYPHER 5\n${statement}`, {
      ...parameters,
      sample: sample ? int(sample) : null,
    });
    return records.map((record) => toJson(record.toObject()) as Row);
  };

  const keys = await read<{ propertyKey: string }>(cypher`CALL db.propertyKeys()`);
  const labelled = chosen.filter((type) => fixedLabels(type).length > 0);
  const passes = planPasses(labelled, { model, settings, propertyKeys: keys.map((row) => row.propertyKey) });
  const missing = await findMissingIndexes(session, model);
  const findings = chosen.filter((type) => !labelled.includes(type)).map(notChecked);

  for (const [done, pass] of passes.entries()) {
    const nodes = cypher`MATCH ${pass.pattern}${sample ? cypher` WITH n LIMIT $sample` : cypher``}`;
    const [{ size } = { size: 0 }] = await read<{ size: number }>(cypher`${nodes} RETURN count(n) AS size`);
    onProgress?.({ label: pass.label, nodes: size, done, total: passes.length });
    const lacking = missing.filter(({ node }) => pass.types.includes(node));
    if (size > 0) {
      findings.push(...(await scan(pass, nodes, read)));
      const unguarded = [
        ...lacking.flatMap(({ identity = [] }) => flatKey(identity)),
        ...pass.types.flatMap((type) => nestedKeys(type, new Patterns(settings))),
      ];
      for (const key of unguarded) findings.push(...(await findRepeats(key, { nodes, size, read })));
    }
    findings.push(...lacking.map(indexFinding));
  }
  return findings;
}
