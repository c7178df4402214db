// Hands an engine's events to the subscribers of each type.
import type { EventEmitter } from "node:events";
import type { SubscriptionsEvent } from "../options.js";

type Listener = (event: SubscriptionsEvent) => void;

interface Channel {
  readonly byType: Map<string, Set<Listener>>;
  readonly forward: Listener;
}

const channels = new WeakMap<EventEmitter, Map<string, Channel>>();

function openChannel(emitter: EventEmitter, name: string): Channel {
  const byType = new Map<string, Set<Listener>>();
  const forward: Listener = (event) => {
    const types = "typename" in event ? [event.typename] : new Set([event.fromTypename, event.toTypename]);
    for (const type of types) for (const listener of byType.get(type) ?? []) listener(event);
  };
  emitter.on(name, forward);
  return { byType, forward };
}

/** An engine has one listener for each kind of event, however many subscribe, and each hears only of their own type. */
export function listen(emitter: EventEmitter, name: string, typeName: string, listener: Listener): () => void {
  const open = channels.get(emitter) ?? new Map<string, Channel>();
  const channel = open.get(name) ?? openChannel(emitter, name);
  const listeners = channel.byType.get(typeName) ?? new Set();
  channels.set(emitter, open.set(name, channel));
  channel.byType.set(typeName, listeners.add(listener));
  return () => {
    listeners.delete(listener);
    if (listeners.size === 0) channel.byType.delete(typeName);
    if (channel.byType.size > 0) return;
    emitter.off(name, channel.forward);
    open.delete(name);
  };
}
