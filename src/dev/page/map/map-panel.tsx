import { useSchemaContext, type GraphiQLPlugin } from "@graphiql/react";
import { useEffect, useState, type ReactNode } from "react";
import type { SchemaMap } from "../../protocol.js";
import { Frame } from "../drawing/canvas.js";
import { Legend } from "../drawing/legend.js";
import { classes, counted } from "../format.js";
import { Icon } from "../icons.js";
import { useOpenQuery } from "../open-query.js";
import { countsStore, mapStore, refreshCounts } from "../project.js";
import { queryOn } from "../queries.js";
import { Store, useStore } from "../store.js";
import { tint } from "../tint.js";
import { fieldAt, requiredBy, type Choice } from "./choice.js";
import { MapDrawing, isLarge } from "./map-drawing.js";

const choiceStore = new Store<Choice | undefined>(undefined);

/** The chosen field's requirement in words, by the subgraph that each part comes from. */
function Requirement({ map, choice }: { map: SchemaMap; choice: Choice }): ReactNode {
  const required = [...requiredBy(map, choice)];
  // A relationship's properties come from wherever the relationship does.
  const subgraphOf = (coordinate: string): string | undefined => {
    const edge = map.edges.find(
      ({ properties, fields }) => properties.includes(coordinate) && fields.some((field) => required.includes(field)),
    );
    return fieldAt(map, edge?.fields.find((field) => required.includes(field)) ?? coordinate)?.subgraph;
  };
  return (
    <p>
      <strong>{`${choice.type}.${choice.field}`}</strong> requires{required.length === 0 && " nothing."}
      {[...map.subgraphs, undefined].map((subgraph) => {
        const fields = required.filter((coordinate) => subgraphOf(coordinate) === subgraph);
        return (
          fields.length > 0 && (
            <span key={subgraph ?? ""} className="requirement" style={tint(subgraph ?? "", map.subgraphs)}>
              {fields.join(", ")} from <strong>{subgraph ?? "hidden fields"}</strong>
            </span>
          )
        );
      })}
    </p>
  );
}

function LoadedMap({ map }: { map: SchemaMap }): ReactNode {
  const { schema } = useSchemaContext({ nonNull: true });
  const openQuery = useOpenQuery();
  const [search, setSearch] = useState("");
  const [isWide, setIsWide] = useState(false);
  const [isUnreachable, setIsUnreachable] = useState(false);
  const stored = useStore(choiceStore);
  // A reload may have removed what was chosen.
  const exists = stored?.field
    ? fieldAt(map, `${stored.type}.${stored.field}`)
    : map.types.some(({ name }) => name === stored?.type);
  const choice = exists ? stored : undefined;

  const choose = (chosen: Choice | undefined): void => {
    choiceStore.set(chosen);
    setSearch("");
    const type = chosen?.field ? undefined : map.types.find(({ name }) => name === chosen?.type);
    const query = type && schema && queryOn(type, schema, map);
    setIsUnreachable(Boolean(type && schema && !query));
    if (query) openQuery(query);
  };
  const found = map.types
    .map(({ name }) => name)
    .filter((name) => name.toLowerCase().includes(search.trim().toLowerCase()))
    .sort((a, b) => a.length - b.length);
  const hasComputed = map.types.some(({ fields }) => fields.some(({ kind }) => kind === "computed"));

  return (
    <section className={classes("panel map", isWide && "wide")} aria-label="Map">
      <div className="row">
        <h2>Map</h2>
        {isLarge(map) && choice && (
          <button className="button" onClick={() => choose(undefined)}>
            All {counted(map.types.length, "type")}
          </button>
        )}
        <input
          type="search"
          aria-label="Find a type"
          placeholder="Find a type"
          value={search}
          onChange={({ target }) => {
            setSearch(target.value);
            choiceStore.set(undefined);
          }}
          onKeyDown={({ key }) => key === "Enter" && search && found[0] && choose({ type: found[0] })}
        />
        <button
          className="button"
          aria-label={isWide ? "Narrow the map" : "Widen the map"}
          onClick={() => setIsWide(!isWide)}
        >
          <Icon name={isWide ? "narrow" : "widen"} />
        </button>
      </div>
      <Legend of="subgraphs" names={map.subgraphs} />
      <Frame>
        {(frame) => (
          <MapDrawing
            map={map}
            frame={frame}
            choice={choice}
            found={search ? new Set(found) : undefined}
            onChoose={choose}
          />
        )}
      </Frame>
      <div className="map-caption hint" role="status">
        {choice?.field ? (
          <Requirement map={map} choice={choice} />
        ) : choice && isUnreachable ? (
          <p>No query at this endpoint leads to {choice.type} without arguments.</p>
        ) : (
          <p>Choose a type to query it{hasComputed && ", or a computed field (ƒ) to see what it requires"}.</p>
        )}
      </div>
    </section>
  );
}

function MapPanel(): ReactNode {
  const { map, error } = useStore(mapStore);
  // Another client may have written since the map was last shown.
  useEffect(() => void (countsStore.get() && refreshCounts()), []);
  if (map) return <LoadedMap map={map} />;
  return (
    <section className="panel map" aria-label="Map">
      <h2>Map</h2>
      {error && <p className="notice error">{error}</p>}
    </section>
  );
}

export const mapPlugin: GraphiQLPlugin = { title: "Map", icon: () => <Icon name="map" />, content: MapPanel };
