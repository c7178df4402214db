// Reads a database's constraints and indexes, and creates those that are missing.
import type { Session } from "neo4j-driver";
import type { Model } from "../model/model.js";
import { missingIndexes, type Existing, type MissingIndex } from "./missing-indexes.js";

export async function findMissingIndexes(
  session: Session,
  model: Model,
  { creating = false } = {},
): Promise<MissingIndex[]> {
  const show = async (what: "CONSTRAINTS" | "INDEXES"): Promise<Existing[]> => {
    const { records } = await session.run<Existing>(
      `SHOW ${what} YIELD name, type, entityType, labelsOrTypes, properties`,
    );
    return records.map((record) => record.toObject());
  };
  return missingIndexes(model, { constraints: await show("CONSTRAINTS"), indexes: await show("INDEXES"), creating });
}

export async function assertIndexes(session: Session, model: Model, { create }: { create: boolean }): Promise<void> {
  const find = (): Promise<MissingIndex[]> => findMissingIndexes(session, model, { creating: create });
  const missing = await find();
  const statements = create ? missing.flatMap((index) => index.create ?? []) : [];
  for (const statement of statements) await session.run(statement);
  if (statements.length > 0) await session.run("CALL db.awaitIndexes()");
  // `IF NOT EXISTS` does nothing where another has the name, so what was made is looked for again.
  const remaining = statements.length > 0 ? await find() : missing;
  const left = remaining.filter(({ optional }) => !optional);
  if (left.length > 0) throw new Error(left.map(({ message }) => message).join("\n"));
}
