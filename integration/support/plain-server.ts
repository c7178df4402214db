import { startNeo4j } from "../../src/launcher/start.js";
import { provideServer } from "./servers.js";

export default (project) => provideServer(project, "TEST_NEO4J_URI", () => startNeo4j({ onProgress: console.log }));
