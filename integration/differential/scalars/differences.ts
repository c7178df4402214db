import { isDeepStrictEqual } from "node:util";

const IMPOSSIBLE = /^(9223372036854775808|2031-02-30.*|09:30:00\+19:00)$/;
const ALSO_TAKEN = /\[\w+\/\w+\]$|^PT1,5S$/;
const NOT_FOR_NEO4J = /^2031-03-02 06|T24:00|GMT$/;

/** Whether the outcomes are the same once the rival's has this replacement made in its JSON. */
const sameBut = ({ ours, theirs }, pattern, replacement) =>
  isDeepStrictEqual(ours, JSON.parse(JSON.stringify(theirs).replace(pattern, replacement)));

/** Where we mean to differ. `docs/migration.md` and `docs/versions.md` explain each. */
const DIFFERENCES = {
  "we refuse an impossible value, which the rival rolls over or leaves to the database": ({ value, ours }) =>
    ours === "refused" && IMPOSSIBLE.test(value),
  "we take a named zone, and a comma in a Duration": ({ value, theirs }) =>
    theirs === "refused" && ALSO_TAKEN.test(value),
  "under 7 we still take all that JavaScript reads, where 7.6 stores only what Neo4j reads": ({ api, value, theirs }) =>
    api === 7 && theirs === "refused" && NOT_FOR_NEO4J.test(value),
  "before 7, a DateTime with no zone is in the zone of the process, which is not the same on both sides here": (run) =>
    run.api !== 7 &&
    run.value === "2031-03-02T06:00:00" &&
    run.type === "DateTime" &&
    sameBut(run, /T06:00(?=:00[.Z])/g, "T00:15"),
  "a BigInt from a statement keeps every digit": ({ type, use, value, ours }) =>
    type === "BigInt" && use === "statement's result" && ours.data?.echo === value,
  "a point with a null for its third axis has two, where the rival stores nothing": ({ value, ours }) =>
    (value.height === null || value.z === null) && /srid=(4326|7203)/.test(JSON.stringify(ours.stored)),
  "a callback's Int is stored as an integer, where 6.6 stores a float": (run) =>
    run.api === 6 &&
    run.type === "Int" &&
    sameBut(run, /"copy":(-?\d+)(?=.*"edges")(?!.*"given")/, '"copy":"Integer $1"'),
  "a statement gets a temporal value, where 7.6 gives it text": ({ api, type, use, ours }) =>
    api === 7 &&
    ((use === "statement" && /^ZONED/.test(ours.data?.inspect[0])) ||
      (use === "statement's result" && type === "Time" && ours !== "refused")),
};

export const isListedDifference = (run) => Object.values(DIFFERENCES).some((explains) => explains(run));
