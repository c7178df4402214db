import { provideServers, startPeerNeo4j } from "./servers.js";

export default (project) => provideServers(project, "TEST_PEER_NEO4J_URI", startPeerNeo4j);
