import { provideServer, startPeerNeo4j } from "./servers.js";

export default (project) => provideServer(project, "TEST_PEER_NEO4J_URI", startPeerNeo4j);
