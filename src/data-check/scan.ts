import { clauses, cypher, join, ordinal, type Cypher } from "../cypher/text.js";
import { coordinate } from "../model/navigate.js";
import { EXAMPLES, about, counted, type DataFinding } from "./finding.js";
import type { Pass } from "./passes.js";

/** Runs a statement that reads, and gives its rows as JSON. */
export type Read = <Row>(statement: Cypher, parameters?: object) => Promise<Row[]>;

interface Tally {
  readonly probe: number;
  readonly count: number;
  readonly ids: string[];
  readonly details: (string | null)[];
}

/**
 * Collecting the ids of all matches would take memory for each. So the matches are grouped by the last character of
 * their id, and each of those few groups keeps only its least and greatest.
 */
const TALLY = cypher`WITH hit[0] AS probe, right(id, 1) AS bucket, count(*) AS count,
[min(id), max(id)] AS ids, [min(hit[1]), max(hit[1])] AS details
RETURN probe, count, ids, details`;

const few = (texts: readonly (string | null)[]): string[] =>
  [...new Set(texts)]
    .filter((text) => text !== null)
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .slice(0, EXAMPLES);

/** Asks all of a pass's probes in one statement. `nodes` is the clause that binds `n`. */
export async function scan({ branches }: Pass, nodes: Cypher, read: Read): Promise<DataFinding[]> {
  const asked = branches.flatMap(({ subject, probes }) => probes.map((probe) => ({ subject, probe })));
  if (asked.length === 0) return [];
  let next = 0;
  const parts = branches.map(({ subject, step, probes }) => {
    const hits = probes.map(
      ({ condition, detail = cypher`null` }) => cypher`CASE WHEN ${condition} THEN [${ordinal(next++)}, ${detail}] END`,
    );
    return clauses(
      step && cypher`MATCH ${step}`,
      cypher`UNWIND [each IN [${join(hits, cypher`,\n`)}] WHERE each IS NOT NULL] AS hit`,
      cypher`RETURN hit, elementId(${subject.variable}) AS id`,
    );
  });
  const tallies = await read<Tally>(
    clauses(nodes, cypher`CALL (n) {`, join(parts, cypher`\nUNION ALL\n`), cypher`}`, TALLY),
  );

  return asked.flatMap(({ subject, probe }, index): DataFinding[] => {
    const own = tallies.filter((tally) => tally.probe === index);
    const count = own.reduce((sum, tally) => sum + tally.count, 0);
    if (count === 0) return [];
    const { kind, severity = "error", field, fix, statement } = probe;
    const said = probe.message(counted(count, subject.noun), few(own.flatMap(({ details }) => details)));
    const message = `${coordinate(field)} ${said}`;
    const elementIds = few(own.flatMap(({ ids }) => ids));
    return [{ severity, kind, ...about(field), message, count, elementIds, fix, ...(statement && { statement }) }];
  });
}
