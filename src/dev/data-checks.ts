import { print } from "graphql";
import type { DataFinding } from "../data-check/finding.js";
import type { Model } from "../model/model.js";
import { printDiagnostic } from "../project/diagnostics.js";
import { messageOf } from "../project/error-message.js";
import type { Part } from "../project/part.js";

/** So that a save never starts a long read of a large database. */
const SAMPLE = 100_000;

/** For each type, a text that changes when it does, or when a type that it names does, such as its enum. */
function fingerprints({ definitions }: Model): Map<string, string> {
  const texts = new Map([...definitions.types].map(([name, definition]) => [name, print(definition)]));
  const withNamed = (text: string): string => [...new Set(text.match(/\w+/g))].map((word) => texts.get(word)).join("");
  return new Map([...texts].map(([name, text]) => [name, withNamed(text)]));
}

/** Checks the stored graph against the types that have changed since it last looked. */
export class DataChecks {
  #known = new Map<string, { fingerprints: Map<string, string>; findings: readonly DataFinding[] }>();
  #queue = Promise.resolve();
  #closed = false;

  /** `onFindings` is given all that hold, and the terminal only those that are news. */
  run(parts: readonly Part[], onFindings: (findings: DataFinding[]) => void): void {
    this.#queue = this.#queue.then(async () => {
      try {
        const findings: DataFinding[] = [];
        for (const part of parts) if (!this.#closed) findings.push(...(await this.#check(part)));
        onFindings(findings);
      } catch (error) {
        if (!this.#closed) console.error(`The data could not be checked: ${messageOf(error)}`);
      }
    });
  }

  close(): void {
    this.#closed = true;
  }

  async #check({ name, library }: Part): Promise<DataFinding[]> {
    if (!library) return [];
    const before = this.#known.get(name);
    const now = fingerprints(library.context.model);
    const changed = [...now.keys()].filter((type) => before?.fingerprints.get(type) !== now.get(type));
    // An earlier finding is looked at again, since its data may have been mended or its line moved.
    const troubled = (before?.findings ?? []).map(({ type }) => type).filter((type) => now.has(type));
    const types = [...changed, ...troubled];
    const findings = types.length > 0 ? await library.checkData({ types, sample: SAMPLE }) : [];
    this.#known.set(name, { fingerprints: now, findings });

    const isNews = ({ type, message }: DataFinding): boolean =>
      changed.includes(type) || !before?.findings.some((earlier) => earlier.message === message);
    // `dev` creates or reports the indexes before it serves.
    for (const finding of findings) if (finding.kind !== "missing-index" && isNews(finding)) printDiagnostic(finding);
    return findings;
  }
}
