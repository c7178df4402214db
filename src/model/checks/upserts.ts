import { identitiesOf } from "../identities.js";
import { nodeTypes } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

export const upserts: Check = (model) =>
  nodeTypes(model)
    .filter((node) => node.explicitOperations.has("upsert") && identitiesOf(node).length === 0)
    .map((node) =>
      problem(`UPSERT on ${node.name} needs a @unique field or a @key to find a node by.`, node.definition.name),
    );
