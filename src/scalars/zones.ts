// The offsets of named time zones, from the rules that Node carries.

const DAY = 86_400_000;
const formats = new Map<string, Intl.DateTimeFormat>();

function formatOf(zone: string): Intl.DateTimeFormat | undefined {
  const key = zone.toLowerCase();
  try {
    if (!formats.has(key))
      formats.set(key, new Intl.DateTimeFormat("en", { timeZone: key, timeZoneName: "longOffset" }));
    return formats.get(key);
  } catch {
    return undefined;
  }
}

/** The zone's offset in seconds at an instant, or `NaN` if there is no such zone or instant. */
export function offsetAt(zone: string, millis: number): number {
  const format = formatOf(zone);
  if (!format || Number.isNaN(+new Date(millis))) return NaN;
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT(\D)(\d\d):(\d\d)(?::(\d\d))?/.exec(format.format(millis)) ?? [];
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return sign === "+" ? size : 0 - size;
}

/**
 * The instant at which the zone's clocks show a time, which is given as if it were in UTC. As in Neo4j, a time that
 * occurs twice is the earlier one, and one that the clocks skip is moved on by the length of the gap.
 */
export function instantOfWallTime(zone: string, wallMillis: number): number {
  const [before, after] = [offsetAt(zone, wallMillis - DAY), offsetAt(zone, wallMillis + DAY)];
  const offset = [before, after].find((each) => offsetAt(zone, wallMillis - each * 1000) === each) ?? before;
  return wallMillis - offset * 1000;
}
