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
 * The name under which Neo4j stores a zone, if it is a region's. Node ignores case and knows abbreviations, and Neo4j
 * does neither. Node would also turn `Asia/Kolkata` into its older name, so such a name stays as it was written.
 */
export function regionName(zone: string): string | undefined {
  const known = formatOf(zone)?.resolvedOptions().timeZone;
  if (!known || !zone.includes("/")) return undefined;
  if (known.toLowerCase() === zone.toLowerCase()) return known;
  return /^[A-Z][a-z]+(?:[/_][A-Z][a-z]+)+$/.test(zone) ? zone : undefined;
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
