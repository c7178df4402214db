export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const formatNumber = (value: number): string => value.toLocaleString("en");

/** `1 row`, `1,200 rows` */
export const counted = (count: number, noun: string): string =>
  `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

export function formatDuration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

export function truncate(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

/** A value of a result, as text. */
export const textOf = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const classes = (...names: (string | false | undefined)[]): string => names.filter(Boolean).join(" ");
