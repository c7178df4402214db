export { checkLimit } from "./limits/check-limit.js";
