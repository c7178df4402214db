import type { GraphQLInputObjectType, GraphQLSchema } from "graphql";
import type { ClaimsType, NodeType } from "../model/model.js";
import type { ResolverMap } from "../model/settings.js";
import type { SubscriptionsEvent } from "../options.js";
import type { LibraryContext } from "./library.js";
import type { RequestContext } from "./request.js";

/** The generated types with nothing hidden, against which requirements and access rules are read. */
export interface InternalView {
  schema(): GraphQLSchema;
  where(type: NodeType | ClaimsType): GraphQLInputObjectType;
  /** Why a requirement cannot be planned, by the field's coordinate. Filled only when the build's checks are off. */
  readonly faults: ReadonlyMap<string, string>;
}

/** What lasts as long as one built schema: a plain one, a subgraph, or the OGM's. */
export interface SchemaContext {
  readonly library: LibraryContext;
  /** The schema as it was built. The one that runs may be a transformed copy. */
  readonly built: GraphQLSchema;
  readonly internal: InternalView;
  /** The user's resolvers that this schema calls. */
  readonly resolvers: ResolverMap;
  /** `all` skips access rules, as the OGM does. */
  readonly rights: "caller" | "all";
  /** Is given the events of each write that has succeeded. */
  readonly publish: (events: readonly SubscriptionsEvent[], request: RequestContext) => Promise<void>;
}
