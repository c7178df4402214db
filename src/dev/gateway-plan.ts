import type { GatewayObserver } from "../server/gateway.js";

type QueryPlan = Parameters<GatewayObserver["onPlan"]>[0]["queryPlan"];
type PlanNode = NonNullable<QueryPlan["node"]>;

function linesOf(node: PlanNode | undefined): string[] {
  const group = (title: string, nodes: readonly (PlanNode | undefined)[]): string[] =>
    nodes.some(Boolean) ? [title, ...nodes.flatMap(linesOf).map((line) => `  ${line}`)] : [];
  switch (node?.kind) {
    case undefined:
      return [];
    case "Fetch":
      return [`Fetch from ${node.serviceName}`];
    case "Flatten":
      return linesOf(node.node).map((line) => `${line} for ${node.path.filter((key) => key !== "@").join(".")}`);
    case "Sequence":
      return group("In sequence", node.nodes);
    case "Parallel":
      return group("In parallel", node.nodes);
    case "Condition":
      return [
        ...group(`If $${node.condition}`, [node.ifClause]),
        ...group(`Unless $${node.condition}`, [node.elseClause]),
      ];
    case "Defer":
      return group("With deferred parts", [node.primary.node, ...node.deferred.map((part) => part.node)]);
    case "Subscription":
      return group("On each event", [node.primary, node.rest]);
  }
}

/** The outline of a gateway's plan. The operations are left out, since the timeline has each beside its call. */
export function printGatewayPlan({ node }: QueryPlan): string {
  return linesOf(node).join("\n") || "The gateway answers by itself.";
}
