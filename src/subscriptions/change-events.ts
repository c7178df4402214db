// Turns a change to a node into the events of the types that the node has.
import { isDeepStrictEqual } from "node:util";
import type { NodeChange, NodeState } from "../database/change-log.js";
import type { SubscribedType, SubscriptionsEvent } from "../options.js";

/**
 * A node is of each type whose labels it has, as it is for a query. So one that gains a type's labels is created as
 * far as that type goes, and one that loses them is deleted.
 */
export function eventsOfChange(
  { elementId: id, timestamp, before, after }: NodeChange,
  types: readonly SubscribedType[],
): SubscriptionsEvent[] {
  return types.flatMap(({ name: typename, labels }): SubscriptionsEvent[] => {
    const asType = (state: NodeState | undefined): NodeState["properties"] | undefined =>
      state && labels.every((label) => state.labels.includes(label)) ? state.properties : undefined;
    const [old, current] = [asType(before), asType(after)];
    const common = { id, timestamp, typename };
    if (!old) return current ? [{ ...common, event: "create", properties: { old, new: current } }] : [];
    if (!current) return [{ ...common, event: "delete", properties: { old, new: current } }];
    return isDeepStrictEqual(old, current) ? [] : [{ ...common, event: "update", properties: { old, new: current } }];
  });
}
