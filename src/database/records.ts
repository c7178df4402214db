import type { QueryResult, Result } from "neo4j-driver";
import type { Budget } from "../limits/budget.js";
import { valuesIn } from "../limits/values.js";

/** Gathers a statement's records, and counts each as it arrives. Past the budget it rejects at once, and keeps none. */
export function receive(result: Result, budget: Pick<Budget, "spend"> | undefined): Promise<QueryResult> {
  if (!budget) return result;
  // A wrapper around the driver may hand back a plain promise.
  if (typeof result.subscribe !== "function")
    return result.then((whole) => {
      for (const record of whole.records) budget.spend(valuesIn(record.get(0)));
      return whole;
    });
  return new Promise((resolve, reject: (error: Error) => void) => {
    let records: QueryResult["records"] | undefined = [];
    result.subscribe({
      onNext(record) {
        if (!records) return;
        try {
          budget.spend(valuesIn(record.get(0)));
          records.push(record);
        } catch (error) {
          records = undefined;
          reject(error as Error);
        }
      },
      onCompleted: (summary) => records && resolve({ records, summary }),
      onError: reject,
    });
  });
}
