import { useState, type ReactNode } from "react";
import { counted, isRecord, textOf } from "../format.js";

const ROWS_AT_A_TIME = 100;

type Row = Record<string, unknown>;

const isRows = (value: unknown): value is unknown[] => Array.isArray(value) && value.some(isRecord);

/** Each nested object's fields become cells of the row, named by their path. */
function cellsOf(row: Row, prefix = ""): [string, unknown][] {
  return Object.entries(row).flatMap(([key, value]): [string, unknown][] =>
    isRecord(value) ? cellsOf(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );
}

function Cell({ value }: { value: unknown }): ReactNode {
  if (value === undefined || value === null) return <td className="null">{value === null && "null"}</td>;
  if (isRows(value))
    return (
      <td className="nested">
        <Table rows={value} />
      </td>
    );
  return <td className={typeof value}>{Array.isArray(value) ? value.map(textOf).join(", ") : textOf(value)}</td>;
}

function Table({ rows }: { rows: readonly unknown[] }): ReactNode {
  const [limit, setLimit] = useState(ROWS_AT_A_TIME);
  const shown = rows.slice(0, limit).map((row) => new Map(cellsOf(isRecord(row) ? row : {})));
  const paths = [...new Set(shown.flatMap((cells) => [...cells.keys()]))];
  // Where an object is null in some rows, its fields' columns say all that there is.
  const columns = paths.filter(
    (path) =>
      !paths.some((other) => other.startsWith(`${path}.`)) || shown.some((cells) => (cells.get(path) ?? null) !== null),
  );
  const isNumeric = (column: string): boolean => shown.some((cells) => typeof cells.get(column) === "number");
  return (
    <>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} className={isNumeric(column) ? "number" : undefined}>
                <span className="path">{column.replace(/\w+$/, "")}</span>
                {column.replace(/^.*\./, "")}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((cells, index) => (
            <tr key={index}>
              {columns.map((column) => (
                <Cell key={column} value={cells.get(column)} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > limit && (
        <button className="button" onClick={() => setLimit(limit + ROWS_AT_A_TIME)}>
          Show more of the {counted(rows.length, "row")}
        </button>
      )}
    </>
  );
}

/** A table for each list that is not within another, and one for the values that are left of each root field. */
function tablesOf(name: string, value: unknown): { name: string; rows: readonly unknown[] }[] {
  if (isRows(value) || (Array.isArray(value) && value.length === 0)) return [{ name, rows: value }];
  if (!isRecord(value)) return [{ name, rows: [{ [name]: value }] }];
  const cells = cellsOf(value);
  const rest = cells.filter(([, cell]) => !isRows(cell));
  return [
    ...(rest.length > 0 ? [{ name, rows: [Object.fromEntries(rest)] }] : []),
    ...cells.flatMap(([path, cell]) => (isRows(cell) ? { name: `${name}.${path}`, rows: cell } : [])),
  ];
}

export function TableView({ data }: { data: Row }): ReactNode {
  const tables = Object.entries(data).flatMap(([name, value]) => tablesOf(name, value));
  return (
    <div className="tables">
      {tables.map(({ name, rows }) => (
        <section key={name}>
          <h3>
            {name} <span className="hint">{counted(rows.length, "row")}</span>
          </h3>
          {rows.length > 0 && <Table rows={rows} />}
        </section>
      ))}
    </div>
  );
}
