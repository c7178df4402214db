import { startNeo4j } from "../../src/launcher/start.js";
import { provideServers } from "./servers.js";

export default (project) => provideServers(project, "TEST_NEO4J_URI", () => startNeo4j({ onProgress: console.log }));
