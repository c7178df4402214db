export { GraphQLBigInt } from "./big-int.js";
export { GraphQLLocalDateTime, GraphQLLocalTime, GraphQLTime } from "./clock.js";
export { GraphQLDuration } from "./duration.js";
export { GraphQLDate, GraphQLDateTime } from "./instant.js";
