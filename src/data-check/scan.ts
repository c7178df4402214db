import { clauses, cypher, join, list, ordinal, type Cypher } from "../cypher/text.js";
import { coordinate } from "../model/navigate.js";
import { EXAMPLES, about, counted, type DataFinding } from "./finding.js";
import type { Branch, Pass } from "./passes.js";
import { VALUE, type Probe, type Subject } from "./probe.js";

/** Runs a statement that reads, and gives its rows as JSON. */
export type Read = <Row>(statement: Cypher, parameters?: object) => Promise<Row[]>;

interface Tally {
  readonly probe: number;
  /** Which case of the probe's triage took these matches, if one did. */
  readonly taken: number | null;
  readonly count: number;
  readonly ids: string[];
  readonly details: (string | null)[];
}

/**
 * Collecting the ids of all matches would take memory for each. So the matches are grouped by the last character of
 * their id, and each of those few groups keeps only its least and greatest.
 */
const TALLY = cypher`WITH probe, verdict[0] AS taken, right(id, 1) AS bucket, count(*) AS count,
[min(id), max(id)] AS ids, [min(verdict[1]), max(verdict[1])] AS details
RETURN probe, taken, count, ids, details`;

/** A row for each match of each probe, with the probe's place in `probes`. */
function matchesOf({ subject, step, probes: own }: Branch, probes: readonly Probe[]): Cypher {
  const hits = own.map(
    (probe) =>
      cypher`CASE WHEN ${probe.condition} THEN { probe: ${ordinal(probes.indexOf(probe))}, value: ${probe.triage?.value ?? cypher`null`} } END`,
  );
  return clauses(
    step && cypher`MATCH ${step}`,
    cypher`UNWIND [each IN [${join(hits, cypher`,\n`)}] WHERE each IS NOT NULL] AS hit`,
    cypher`RETURN hit.probe AS probe, hit.value AS ${VALUE}, elementId(${subject.variable}) AS id`,
  );
}

/** For a match, the case that takes it and its detail. */
function verdict(probes: readonly Probe[]): Cypher {
  const sharers = new Map<Cypher, Cypher[]>();
  for (const [index, { triage }] of probes.entries()) {
    if (!triage) continue;
    const cases = triage.cases.map(({ when }, taken) => cypher`WHEN ${when} THEN ${ordinal(taken)}`);
    const text = cypher`[CASE ${join(cases, cypher` `)} END, ${triage.detail}]`;
    sharers.set(text, [...(sharers.get(text) ?? []), ordinal(index)]);
  }
  const arms = [...sharers].map(([text, indexes]) => cypher`WHEN probe IN ${list(indexes)} THEN ${text}`);
  return arms.length > 0 ? clauses(cypher`CASE`, ...arms, cypher`END`) : cypher`[]`;
}

const few = (texts: readonly (string | null)[]): string[] =>
  [...new Set(texts)]
    .filter((text) => text !== null)
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .slice(0, EXAMPLES);

function findingsOf(probe: Probe, { noun }: Subject, tallies: readonly Tally[]): DataFinding[] {
  const { kind, severity = "error", field } = probe;
  const cases = probe.triage?.cases ?? [];
  return [...cases, probe].flatMap(({ fix, statement }, index): DataFinding[] => {
    const own = tallies.filter(({ taken }) => (taken ?? cases.length) === index);
    const count = own.reduce((sum, tally) => sum + tally.count, 0);
    if (count === 0) return [];
    const message = `${coordinate(field)} ${probe.message(counted(count, noun), few(own.flatMap(({ details }) => details)))}`;
    const elementIds = few(own.flatMap(({ ids }) => ids));
    return [{ severity, kind, ...about(field), message, count, elementIds, fix, ...(statement && { statement }) }];
  });
}

/** Asks all of a pass's probes in one statement. `nodes` is the clause that binds `n`. */
export async function scan({ branches }: Pass, nodes: Cypher, read: Read): Promise<DataFinding[]> {
  const probes = branches.flatMap((branch) => branch.probes);
  if (probes.length === 0) return [];
  const tallies = await read<Tally>(
    clauses(
      nodes,
      cypher`CALL (n) {`,
      join(
        branches.map((branch) => matchesOf(branch, probes)),
        cypher`\nUNION ALL\n`,
      ),
      cypher`}`,
      cypher`WITH probe, id, ${verdict(probes)} AS verdict`,
      TALLY,
    ),
  );
  const talliesOf = (probe: Probe): Tally[] => tallies.filter((tally) => probes[tally.probe] === probe);
  return branches.flatMap(({ subject, probes: own }) =>
    own.flatMap((probe) => findingsOf(probe, subject, talliesOf(probe))),
  );
}
